// The plain controls: start, due date, flexibility, whole days, and which schedule to show.

import { byId } from "../dom.js";
import { withField } from "../plan/edits.js";
import { changePlan } from "../state/actions.js";
import { state, update, watch } from "../state/store.js";
import { pointOf } from "../table/cells.js";

const [start, ideal, latest, flex, whole] = [
  "start",
  "due-ideal",
  "due-latest",
  "flex",
  "whole",
].map(byId);

export function startSettings() {
  watch(["plan"], ({ plan }) => plan && show(plan));
  watch(["faults"], ({ faults }) => {
    const mark = (field, prefix) =>
      field.setAttribute(
        "aria-invalid",
        faults.some(({ pointer }) => pointer.startsWith(prefix)),
      );
    mark(start, "/calendar/start");
    for (const field of [ideal, latest]) mark(field, "/due");
  });
  watch(["ordering"], ({ ordering }) => {
    byId("ordering").querySelector(`[value=${ordering}]`).checked = true;
  });
  onSettled(start, () => setProject("calendar", startingOn(start.value)));
  for (const field of [ideal, latest]) onSettled(field, () => setProject("due", due(field)));
  onSettled(flex, () => changePlan({ flex: Math.min(Math.max(Number(flex.value), 0), 100) }));
  whole.addEventListener("change", () => changePlan({ whole: whole.checked }));
  byId("ordering").addEventListener("change", ({ target }) =>
    update({ ordering: target.value, chain: null }),
  );
}

const pointsOf = (limit) => (Array.isArray(limit) ? limit.slice(-2) : [limit, limit]);

function show({ project: { calendar, due: limit }, flex: share, whole: isWhole }) {
  const points = pointsOf(limit);
  const asDates = calendar && points.every((point) => point == null || /^\d{4}-/.test(point));
  set(start, calendar?.start.slice(0, 10));
  for (const [index, field] of [ideal, latest].entries()) {
    field.type = asDates ? "date" : "text";
    field.placeholder = calendar ? "" : "a number";
    set(field, asDates ? points[index]?.slice(0, 10) : points[index]);
  }
  set(flex, share);
  whole.checked = isWhole;
  byId("whole-name").textContent = calendar?.unit === "hour" ? "Whole hours" : "Whole days";
}

// Setting a date field's value, even to the same, would cut short the typing in it.
function set(field, value) {
  if (field.value !== String(value ?? "")) field.value = value ?? "";
}

/** One date alone is a fixed limit, and clearing either one of a fixed limit removes it. */
function due(changed) {
  const old = state.plan.project.due;
  const typed = changed.value.trim();
  if (!typed && !Array.isArray(old)) return undefined;
  // The other point is kept as written, since its field does not show a time of day.
  const both = pointsOf(old).with(changed === ideal ? 0 : 1, typed ? pointOf(typed) : null);
  const points = both.filter((point) => point != null);
  return points.length === 2 && points[0] !== points[1] ? points : points[0];
}

/** Clearing the start goes back to numbers, unless the calendar holds more than that. */
function startingOn(day) {
  const { calendar = {} } = state.plan.project;
  if (day) return { ...calendar, start: day };
  return Object.keys(calendar).length > 1 ? calendar : undefined;
}

function setProject(field, value) {
  changePlan({ project: withField(state.plan.project, field, value) });
}

// A date field reports each digit of a year as a change: 0002, 0020, 0202, 2027.
function onSettled(field, react) {
  field.addEventListener("change", () => {
    const isUnfinished =
      field.validity.badInput || (field.type === "date" && field.value.startsWith("0"));
    if (state.plan && !isUnfinished) react();
  });
}
