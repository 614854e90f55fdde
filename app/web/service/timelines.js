// The project in numbers, and the dates of those numbers.

import { post } from "./api.js";

const LARGEST = 1e15;

/** A timeline that reaches well past the schedule and its curve: `known`, if that one does. */
export async function timelineFor(project, schedule, known, signal) {
  const first = schedule.start ?? 0;
  const last = Math.max(schedule.finish ?? 0, schedule.finish_curve?.at(-1)?.[1] ?? 0);
  const length = Math.max(last - first, 1);
  if (known && known.start <= first - length / 2 && known.finish >= last + length / 2) return known;
  const start = Math.max(first - length, -LARGEST);
  const finish = Math.min(last + length + 10, LARGEST);
  return {
    start,
    finish,
    marks: [],
    ...(await post("v1/timelines", project, { start, finish }, signal)),
  };
}
