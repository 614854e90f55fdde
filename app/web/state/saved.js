// Keeps the plan in the browser, so that edits survive a reload.

import { update, watch } from "./store.js";

const KEY = "fuzzy-scheduling/plan/1";

/** Whether there was a plan to go back to. */
export function restore() {
  let saved;
  try {
    saved = JSON.parse(localStorage.getItem(KEY));
  } catch {
    return false;
  }
  if (!Array.isArray(saved?.plan?.project?.tasks)) return false;
  update({ plan: saved.plan, sheet: saved.sheet });
  return true;
}

export function startSaving() {
  watch(["plan", "sheet"], ({ plan, sheet }) => {
    if (plan) update({ unsaved: !save(JSON.stringify({ plan, sheet })) });
  });
}

function save(text) {
  try {
    // If the new plan does not fit, a reload must not pass an older one off as it.
    localStorage.removeItem(KEY);
    localStorage.setItem(KEY, text);
    return true;
  } catch {
    return false;
  }
}
