// Edits of a project. Each gives a new project and keeps the references in it whole.

/** The object with a field set, or without it if the value is undefined. */
export function withField(owner, field, value) {
  const { [field]: _, ...rest } = owner;
  return value === undefined ? rest : { ...owner, [field]: value };
}

export function withCell(project, { sheet, index, field }, value) {
  const old = project[sheet][index];
  let item = withField(old, field, value);
  // A task has a duration or an estimate, so the one that is typed replaces the other.
  const rival = { duration: "estimate", estimate: "duration" }[field];
  if (rival && value !== undefined) item = withField(item, rival, undefined);
  const edited = { ...project, [sheet]: project[sheet].with(index, item) };
  return field === "id" ? REPOINT[sheet](edited, old.id, value) : edited;
}

export function withoutItem(project, sheet, index) {
  const { id, parent } = project[sheet][index];
  const rest = { ...project, [sheet]: project[sheet].toSpliced(index, 1) };
  return REPOINT[sheet]?.(rest, id, undefined, parent) ?? rest;
}

export function withNewItem(project, sheet) {
  const items = project[sheet] ?? [];
  const taken = new Set(items.map(({ id }) => id));
  let number = items.length + 1;
  while (taken.has(sheet[0] + number)) number += 1;
  const id = sheet[0] + number;
  const item = {
    tasks: { id, duration: 1 },
    links: { from: "", to: "" },
    resources: { id, capacity: 1 },
  }[sheet];
  return { ...project, [sheet]: [...items, item] };
}

// Each makes what named `old` name `id` instead, or nothing if `id` is undefined.
const REPOINT = {
  tasks(project, old, id, heir = id) {
    const swap = (name) => (name === old ? id : name);
    const tasks = project.tasks.map((task) => {
      const moved = task.parent === old ? withField(task, "parent", heir ?? undefined) : task;
      return task.after?.includes(old)
        ? { ...moved, after: task.after.map(swap).filter(Boolean) }
        : moved;
    });
    const links = project.links
      ?.map((link) => ({ ...link, from: swap(link.from), to: swap(link.to) }))
      .filter((link) => link.from !== undefined && link.to !== undefined);
    return withField({ ...project, tasks }, "links", links);
  },
  resources(project, old, id) {
    const tasks = project.tasks.map((task) => {
      if (!Object.hasOwn(task.uses ?? {}, old)) return task;
      const kept = Object.entries(task.uses)
        .map(([name, units]) => [name === old ? id : name, units])
        .filter(([name]) => name);
      return withField(task, "uses", kept.length ? Object.fromEntries(kept) : undefined);
    });
    return { ...project, tasks };
  },
};
