// The pointer, the keyboard and the search field of the Gantt chart.

import { byId } from "../dom.js";
import { goToCell } from "../state/actions.js";
import { state, update } from "../state/store.js";
import { box, chart, rowAt, setZoom } from "./viewport.js";

const MOVES = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 20,
  PageUp: -20,
  End: Infinity,
  Home: -Infinity,
};

export function listen(fold) {
  const edit = (row) =>
    row &&
    goToCell({
      sheet: "tasks",
      index: row.index,
      field: row.isSummary ? "name" : row.task.estimate ? "estimate" : "duration",
    });

  box.addEventListener("click", (event) => {
    const row = rowAt(event);
    if (row && event.target.matches(".fold")) fold(row, !chart.folded.has(row.id));
    else update({ task: row?.id ?? null });
  });
  box.addEventListener("dblclick", (event) => event.target.matches(".fold") || edit(rowAt(event)));

  box.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !chart.rows.length) return;
    const place = chart.rows.findIndex((row) => row.id === state.task);
    const row = chart.rows[place];
    const move = () => {
      const next = Math.min(Math.max(place + MOVES[event.key], 0), chart.rows.length - 1);
      update({ task: chart.rows[next].id });
    };
    const action =
      event.key in MOVES
        ? move
        : {
            ArrowLeft: row?.isSummary && (() => fold(row, true)),
            ArrowRight: row?.isSummary && (() => fold(row, false)),
            Enter: () => edit(row),
            Escape: () => update({ task: null, chain: null }),
            "+": () => setZoom(chart.zoom * 2),
            "-": () => setZoom(chart.zoom / 2),
          }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });

  const field = byId("find");
  field.addEventListener("input", () => find(field, chart.view, null));
  field.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && find(field, chart.view, state.task),
  );
}

/** Select the next task after `from` whose name or id holds the field's text. */
function find(field, view, from) {
  const wanted = field.value.trim().toLowerCase();
  const rows = wanted && view ? view.rows : [];
  const found = rows.filter(({ id, name }) => `${id}\n${name}`.toLowerCase().includes(wanted));
  const next = found[(found.findIndex((row) => row.id === from) + 1) % found.length];
  field.setAttribute("aria-invalid", Boolean(wanted) && !next);
  update({ chain: null, task: next?.id ?? null });
}
