// Everything that the page knows. Values are replaced, never changed in place.

export const state = {
  // What the planner has set: { project, flex, whole, relax, started, warnings }.
  plan: null,
  // Earlier plans, for Undo.
  history: [],
  // The last answer: { project, options, schedule, timeline }, and later { basic, extended }.
  result: null,
  // The errors of the plan, each with a pointer.
  faults: [],
  // Anything else that went wrong: { title, details, action }.
  failure: null,
  // While solving: { label }, and for a search that can be stopped { stop, since, seconds }.
  busy: null,
  // The name of a file that is being read.
  opening: null,
  // Whether the browser refused to store the plan.
  unsaved: false,
  ordering: "leximin",
  // The selected chain, as { key, tasks }, and the id of the selected task.
  chain: null,
  task: null,
  // The table that is open for editing, and a cell to go to as { sheet, index, field }.
  sheet: null,
  cell: null,
};

const watchers = [];

export function update(changes) {
  const changed = Object.keys(changes).filter((key) => state[key] !== changes[key]);
  Object.assign(state, changes);
  for (const { keys, react } of watchers) {
    if (keys.some((key) => changed.includes(key))) react(state);
  }
}

/** Call `react` now, and whenever one of these keys changes. */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react(state);
}
