// Reading files, and the flexibility that the reader can give to fixed durations.

import { post } from "./api.js";

/** A file's project and warnings, and the ids of the tasks whose durations must not shrink. */
export async function readFile(file, options, signal) {
  const [read, flexed] = await Promise.all([
    post("v1/imports", file, options, signal),
    post("v1/imports", file, { ...options, flex: "50%" }, signal),
  ]);
  // A project does not say which work has started, but that is what `flex` leaves fixed.
  const started = flexed.project.tasks.filter(
    ({ duration }) => !Array.isArray(duration) && Number.parseFloat(duration) > 0,
  );
  return { ...read, started: started.map((task) => task.id) };
}

/** The plan's project, with its flexibility written into the durations. */
export async function withFlex({ project, flex, started }, signal) {
  if (!flex) return project;
  const flexed = await post("v1/imports", project, { flex: `${flex}%` }, signal);
  const fixed = new Set(started);
  const tasks = project.tasks.map((task, index) =>
    fixed.has(task.id) ? task : flexed.project.tasks[index],
  );
  return { ...project, tasks };
}
