// The bar above the editing table: opening it, choosing a table, adding a row.

import { byId } from "../dom.js";
import { withNewItem } from "../plan/edits.js";
import { changePlan, goToCell } from "../state/actions.js";
import { state, update, watch } from "../state/store.js";
import { startGrid } from "./grid.js";
import { SHEETS } from "./sheets.js";

export function startEditor() {
  watch(["sheet"], ({ sheet }) => {
    byId("editor").classList.toggle("open", Boolean(sheet));
    byId("edit").setAttribute("aria-expanded", Boolean(sheet));
    byId("hint").textContent = sheet ? "" : "Durations, dates, links and resources";
    if (!sheet) return;
    byId("sheets").querySelector(`[value=${sheet}]`).checked = true;
    byId("add").textContent = `Add a ${SHEETS[sheet].noun}`;
  });
  startGrid();
  byId("edit").addEventListener("click", () => update({ sheet: state.sheet ? null : "tasks" }));
  byId("sheets").addEventListener("change", ({ target }) => update({ sheet: target.value }));
  byId("add").addEventListener("click", add);
  byId("grid").addEventListener("focusin", follow);
}

function add() {
  const { sheet, plan } = state;
  const project = withNewItem(plan.project, sheet);
  changePlan({ project });
  goToCell({ sheet, index: project[sheet].length - 1, field: SHEETS[sheet].columns[0].field });
}

/** Explain the cell with the focus, and show its task in the chart. */
function follow({ target }) {
  const column = SHEETS[state.sheet].columns.find(({ field }) => field === target.name);
  byId("hint").textContent = column?.hint ?? "";
  if (column && state.sheet === "tasks") {
    update({ task: state.plan.project.tasks[target.closest("tr").dataset.index].id });
  }
}
