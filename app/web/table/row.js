// One row of the editing table.

import { button, html } from "../dom.js";
import { withCell, withoutItem } from "../plan/edits.js";
import { changePlan } from "../state/actions.js";
import { state } from "../state/store.js";
import { cellName, SHEETS } from "./sheets.js";

export function newRow(sheet, index) {
  const { columns, noun } = SHEETS[sheet];
  const cell = (column) => {
    const onchange = ({ target }) =>
      commit({ sheet, index, field: column.field }, column.kind, target);
    const input = html("input", {
      name: column.field,
      placeholder: column.otherwise,
      autocomplete: "off",
      spellcheck: "false",
      dir: "auto",
      onchange,
    });
    const fault = html("span", { class: "fault", id: `fault-${index}-${column.field}` });
    input.setAttribute("aria-describedby", `${fault.id} hint`);
    return html("td", { style: { width: `${column.width}px` } }, input, fault);
  };
  const remove = () => changePlan({ project: withoutItem(state.plan.project, sheet, index) });
  const label = `Remove ${noun} ${index + 1}`;
  return html(
    "tr",
    { "aria-rowindex": index + 2, "data-index": index },
    html("td", { class: "remove" }, button("×", remove, { "aria-label": label, title: label })),
    columns.map(cell),
  );
}

/** Bring a row up to date, without touching what is being typed. `faults` is by index and field. */
export function refreshRow(row, sheet, index, faults) {
  const { project } = state.plan;
  for (const [place, { field, kind }] of SHEETS[sheet].columns.entries()) {
    const [input, message] = row.cells[place + 1].children;
    const value = project[sheet][index][field];
    const written = value == null ? "" : kind.write(value);
    if (input.defaultValue !== written) input.value = input.defaultValue = written;
    if (field === "name") input.placeholder = project[sheet][index].id;
    const fault = faults.get(`${index}/${field}`) ?? "";
    input.setAttribute("aria-label", cellName({ sheet, index, field }, project));
    input.setAttribute("aria-invalid", Boolean(fault));
    message.textContent = fault;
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
