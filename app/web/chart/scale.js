// The time axis. It is linear in working time, so a bar's length is its duration.

import { rampsOf } from "../plan/limits.js";

/** Maps the times from `first` to `last` onto the pixels from `left` to `right`. */
export function scaleOf([first, last], left, right) {
  const perUnit = (right - left) / (last - first);
  return {
    first,
    last,
    perUnit,
    x: (time) => left + (time - first) * perUnit,
    time: (x) => first + (x - left) / perUnit,
  };
}

/** From `first` to `last` and any of `times` that are near: a distant one would squash the rest. */
export function spanOf(first, last, times) {
  const length = Math.max(last - first, Math.abs(last) * 1e-9) || 1;
  const near = times.filter((time) => time >= first - length / 2 && time <= last + length / 2);
  const extreme = (pick, from) => near.reduce((best, time) => pick(best, time), from);
  return [extreme(Math.min, first), extreme(Math.max, first + length)];
}

/** The times that the Gantt chart covers. */
export function chartSpan({ project, schedule, rows }) {
  const ramps = [...rampsOf(project), ...rows.flatMap((row) => row.ramps)];
  const corners = ramps.flatMap(({ zero, one }) => [zero, one]);
  const wishes = rows.map((row) => row.start + row.preferred);
  return spanOf(schedule.start, schedule.finish, [...corners, ...wishes]);
}
