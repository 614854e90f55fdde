// Saving the project, and the schedule in each format.

import { button, byId, fill, html } from "../dom.js";
import { inChosenOrder } from "../plan/order.js";
import { viewOf } from "../plan/view.js";
import { detailsOf, send } from "../service/api.js";
import { state, update, watch } from "../state/store.js";

const FILES = [
  ["Project", "JSON, with your edits", ".json", projectFile],
  ["Excel workbook", "Tasks, constraints and bottlenecks", ".xlsx", () => exported("xlsx")],
  ["Task list", "CSV", ".csv", () => exported("csv")],
  ["MS Project", "XML", ".xml", () => exported("mspdi")],
  ["Chart", "SVG", ".svg", () => exported("svg")],
  ["Schedule", "JSON, as the API gives it", " schedule.json", () => json(viewOf(state).schedule)],
];

export function startDownloads() {
  const buttons = FILES.map(([name, about, ending, make]) =>
    button([name, html("small", {}, about)], () => download(ending, make)),
  );
  fill(byId("downloads"), buttons);
  watch(["plan", "result"], ({ plan, result }) => {
    const hasSchedule = result?.plan === plan && result.schedule.tasks.length > 0;
    for (const [index, entry] of buttons.entries()) entry.disabled = index ? !hasSchedule : !plan;
  });
}

async function download(ending, make) {
  const name = (state.plan.project.name || "project").slice(0, 100) + ending;
  try {
    const href = URL.createObjectURL(await make());
    html("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    update({ failure: { title: `“${name}” could not be made`, details: detailsOf(error) } });
  }
}

// A plan with errors can be saved too, though without its flexibility.
function projectFile() {
  return json(state.result?.plan === state.plan ? state.result.project : state.plan.project);
}

async function exported(format) {
  const { project, schedule, options } = state.result;
  const query = { ...options, ordering: state.ordering, format };
  return await (
    await send("POST", "v1/schedules", { body: inChosenOrder(project, schedule), query })
  ).blob();
}

function json(value) {
  return new Blob([JSON.stringify(value, null, 2)], { type: "application/json" });
}
