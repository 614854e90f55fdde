// What the schedule is compared with: the basic one, and the one that a later due date allows.

import { inChosenOrder } from "../plan/order.js";
import { extension } from "../plan/time.js";
import { post } from "./api.js";
import { timelineFor } from "./timelines.js";

/** `basic`, which has the finish curve; `extended`, if there is a due date; and their timeline. */
export async function comparisons({ project, options, schedule, timeline }, signal) {
  if (!schedule.tasks.length) return {};
  const solve = (document, more) =>
    post(
      "v1/schedules",
      inChosenOrder(document, schedule),
      { ...options, ordering: "min", ...more },
      signal,
    );
  const [basic, extended] = await Promise.all([
    // The windows of a very large plan can pass the server's limit.
    solve(project, { windows: true }).catch((error) =>
      error.status === 413 ? solve(project) : Promise.reject(error),
    ),
    project.due == null ? null : solve(withLaterDue(timeline.project, schedule)),
  ]);
  return { basic, extended, timeline: await timelineFor(project, basic, timeline, signal) };
}

function withLaterDue(project, schedule) {
  const { amount } = extension(project.calendar, schedule);
  const later = (point) => (point === null ? null : point + amount);
  return {
    ...project,
    due: Array.isArray(project.due) ? project.due.map(later) : later(project.due),
  };
}
