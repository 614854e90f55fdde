// Changes to the plan, each of which can be undone.

import { state, update } from "./store.js";

const UNDO_STEPS = 100;
const CLEAN_SLATE = { result: null, faults: [], failure: null, chain: null, task: null };

export function openProject(project, more = {}) {
  const plan = { project, flex: 0, whole: false, relax: false, started: [], warnings: [], ...more };
  update({ ...CLEAN_SLATE, plan, history: remembered(true), ordering: "leximin" });
}

export function changePlan(changes) {
  update({ plan: { ...state.plan, ...changes }, history: remembered(false) });
}

export function undo() {
  const last = state.history.at(-1);
  if (!last) return;
  update({
    ...(last.replaced && CLEAN_SLATE),
    plan: last.plan,
    history: state.history.slice(0, -1),
  });
}

/** Select a chain of tasks, or let go of it if it is selected already. */
export function toggleChain(key, tasks) {
  update({ chain: state.chain?.key === key ? null : { key, tasks: new Set(tasks) }, task: null });
}

export function goToCell(cell) {
  update({ sheet: cell.sheet, cell: { ...cell } });
}

function remembered(replaced) {
  return state.plan ? [...state.history, { plan: state.plan, replaced }].slice(-UNDO_STEPS) : [];
}
