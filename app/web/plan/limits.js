// What the flexible values of a project in numbers stand for.

const UPPER_KINDS = ["due", "start_by", "max_lag"];

export const DATE_KINDS = ["ready", "finish_after", "start_by", "due"];
export const isUpper = (kind) => UPPER_KINDS.includes(kind);

/** The values at which a one-sided limit is met to degree 0 and 1; null if it has no such side. */
export function rampOf(owner, kind) {
  const value = owner?.[kind];
  const points = Array.isArray(value) ? value : [value, value];
  const [zero, one] = isUpper(kind) ? points.slice(-2).reverse() : points;
  return zero == null ? null : { kind, zero, one };
}

export const rampsOf = (owner) => DATE_KINDS.map((kind) => rampOf(owner, kind)).filter(Boolean);

/** The value nearest to `given` that would satisfy a limit fully. */
export function preferred(owner, kind, given) {
  if (kind === "duration" && owner.estimate) return owner.estimate[2];
  const ramp = rampOf(owner, kind);
  if (!ramp) return given;
  if (isUpper(kind)) return Math.min(given, ramp.one);
  const points = owner[kind];
  const capped = kind === "duration" && points.length > 2 && points.at(-2) !== null;
  const longest = kind === "duration" && !Array.isArray(points) ? points : Infinity;
  return Math.min(Math.max(given, ramp.one), capped ? points.at(-2) : longest);
}

export function shortestDuration(task) {
  return task.estimate ? task.estimate[1] : rampOf(task, "duration")?.zero;
}
