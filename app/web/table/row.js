// One row of the editing table.

import { button, html } from "../dom.js";
import { withCell, withoutItem } from "../plan/edits.js";
import { changePlan } from "../state/actions.js";
import { state } from "../state/store.js";
import { cellName, SHEETS } from "./sheets.js";

/** An empty row, which `refreshRow` makes that of any item. */
export function newRow(sheet) {
  const index = () => Number(row.dataset.index);
  const cell = ({ field, kind, width, otherwise }) => {
    const onchange = ({ target }) => commit({ sheet, index: index(), field }, kind, target);
    const input = html("input", {
      name: field,
      placeholder: otherwise,
      autocomplete: "off",
      spellcheck: "false",
      dir: "auto",
      onchange,
    });
    return html("td", { style: { width: `${width}px` } }, input, html("span", { class: "fault" }));
  };
  const remove = () => changePlan({ project: withoutItem(state.plan.project, sheet, index()) });
  const row = html(
    "tr",
    {},
    html("td", { class: "remove" }, button("×", remove)),
    SHEETS[sheet].columns.map(cell),
  );
  return row;
}

/** Bring a row up to date, without touching what is being typed. `faults` is by index and field. */
export function refreshRow(row, sheet, index, faults) {
  const { project } = state.plan;
  const { noun, columns } = SHEETS[sheet];
  const remove = row.cells[0].firstChild;
  row.dataset.index = index;
  row.ariaRowIndex = index + 2;
  remove.title = remove.ariaLabel = `Remove ${noun} ${index + 1}`;
  for (const [place, { field, kind }] of columns.entries()) {
    const [input, message] = row.cells[place + 1].children;
    const value = project[sheet][index][field];
    const written = value == null ? "" : kind.write(value);
    const isAbandoned = input !== document.activeElement && input.value !== written;
    if (isAbandoned || input.defaultValue !== written) {
      input.value = input.defaultValue = written;
      input.setCustomValidity("");
    }
    if (field === "name") input.placeholder = project[sheet][index].id;
    message.id = `fault-${index}-${field}`;
    message.textContent = faults.get(`${index}/${field}`) ?? "";
    input.ariaLabel = cellName({ sheet, index, field }, project);
    input.ariaInvalid = Boolean(message.textContent);
    input.setAttribute("aria-describedby", `${message.id} hint`);
  }
}

function commit(cell, kind, input) {
  const typed = input.value.trim();
  const { project } = state.plan;
  // Two items with one id could not be told apart again by the links that name them.
  const isTaken = project[cell.sheet].some(({ id }, index) => id === typed && index !== cell.index);
  const refusal =
    cell.field === "id" && (isTaken ? "That id is in use." : !typed && "An id is needed.");
  input.setCustomValidity(refusal || "");
  if (refusal) return input.reportValidity();
  input.defaultValue = input.value;
  changePlan({ project: withCell(project, cell, typed ? kind.read(typed) : undefined) });
}
