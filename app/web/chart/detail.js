// The selected task in words, below the chart.

import { button, byId, fill, html } from "../dom.js";
import { levelChip } from "../panels/parts.js";
import { amountText, clockText, counted, dayIn, numberText } from "../plan/time.js";
import { viewOf } from "../plan/view.js";
import { limitText } from "../plan/words.js";
import { update, watch } from "../state/store.js";

export function startDetail() {
  watch(["result", "ordering", "task", "chain"], (state) => {
    const view = viewOf(state);
    const row = view?.rowOf.get(state.task);
    const chain = state.chain && [
      html("span", {}, `A chain of ${counted(state.chain.tasks.size, "task")} is selected.`),
      button("Show all tasks", () => update({ chain: null }), { class: "plain" }),
    ];
    fill(byId("detail"), row ? described(view, row) : view?.rows.length > 0 && chain);
  });
}

function described(view, row) {
  const amount = (value) => amountText(view.project.calendar, value);
  const when = (at, time) =>
    at ? `${dayIn(view.timeline, at)} ${clockText(at)}` : numberText(time);
  const [start, finish] = [when(row.start_at, row.start), when(row.finish_at, row.finish)];
  const wish = row.preferred !== row.duration && `prefers ${amount(row.preferred)}`;
  const limits = view.schedule.constraints.filter(
    ({ task, kind }) => task === row.id && kind !== "duration",
  );
  const facts = [
    start === finish ? `at ${start}` : `${start} to ${finish}`,
    (row.duration > 0 || wish) && [`gets ${amount(row.duration)}`, wish].filter(Boolean).join(", "),
    ...limits.map((limit) => limitText(view, limit)),
    row.total_float > 0 ? `float ${amount(row.total_float)}` : "no float",
  ];
  return [
    levelChip(row.satisfaction),
    html("strong", { dir: "auto" }, row.name),
    facts.map((fact) => fact && html("span", {}, fact)),
  ];
}
