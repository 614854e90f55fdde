// A schedule joined with its project, as the chart and the panels need it.

import { preferred, rampsOf } from "./limits.js";

const LONGEST_NAME = 60;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}]/u;

const views = new WeakMap();

/** The view of the schedule that the page shows; null before the first answer. */
export function viewOf({ result, ordering }) {
  if (!result) return null;
  const schedule = (ordering === "min" && result.basic) || result.schedule;
  if (views.get(schedule)?.timeline !== result.timeline)
    views.set(schedule, joined(result, schedule));
  return views.get(schedule);
}

function joined({ timeline, project: written, schedule: { precedences = [] } }, schedule) {
  const { project } = timeline;
  const tasks = new Map(project.tasks.map((task) => [task.id, task]));
  const rows = schedule.tasks.length ? outline(project, schedule) : [];
  const links = [
    ...project.tasks.flatMap(({ id, after = [] }) => after.map((from) => ({ from, to: id }))),
    ...(project.links ?? []),
    ...precedences.map(({ from, to }) => ({ from, to, added: true })),
  ];
  return {
    project,
    schedule,
    timeline,
    rows,
    links,
    rowOf: new Map(rows.map((row) => [row.id, row])),
    nameOf: (id) => inSentence(tasks.get(id).name || id),
    // The task, link or project that states a constraint.
    ownerOf: ({ task, link }) =>
      link === null ? (tasks.get(task) ?? project) : project.links[link],
    // The same for a limit on a date, with the dates as the planner wrote them.
    writerOf: ({ task }) => written.tasks.find(({ id }) => id === task) ?? written,
  };
}

/** A name that neither swamps the words around it nor turns their order round. */
function inSentence(name) {
  const short =
    name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME).toWellFormed()}…` : name;
  return RIGHT_TO_LEFT.test(short) ? `\u2068${short}\u2069` : short;
}

/** One row for each task, with each summary above its children. */
function outline(project, schedule) {
  const all = project.tasks.map((task, index) => ({
    ...schedule.tasks[index],
    index,
    task,
    name: task.name || task.id,
    preferred: preferred(task, "duration", schedule.tasks[index].duration),
    ramps: rampsOf(task),
    depth: 0,
  }));
  const children = Map.groupBy(all, (row) => row.task.parent ?? null);
  const rows = [];
  const pending = children.get(null).toReversed();
  while (pending.length) {
    const row = pending.pop();
    row.isSummary = children.has(row.id);
    rows.push(row);
    for (const child of children.get(row.id)?.toReversed() ?? []) {
      child.depth = row.depth + 1;
      pending.push(child);
    }
  }
  for (const row of rows.toReversed()) {
    const below = children.get(row.id) ?? [];
    row.lowest = below.reduce((level, child) => Math.min(level, child.lowest), row.satisfaction);
  }
  return rows;
}
