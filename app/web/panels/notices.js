// Failures, errors and warnings, above the chart.

import { readingOptions } from "../controls/files.js";
import { button, byId, fill, html } from "../dom.js";
import { counted } from "../plan/time.js";
import { changePlan, goToCell } from "../state/actions.js";
import { update, watch } from "../state/store.js";
import { cellAt, cellName } from "../table/sheets.js";

const MOST_LINES = 50;

let warningsOpen = true;

export function startNotices() {
  const box = byId("notices");
  // A notice is rebuilt only when its words change, so that a screen reader says it once.
  const slot = (keys, make) => {
    const place = box.appendChild(html("div", {}));
    watch(keys, (state) => {
      const made = make(state);
      if ((made?.textContent ?? "") !== place.textContent || keys.includes("failure"))
        fill(place, made);
    });
  };
  slot(["failure"], failureNotice);
  slot(["faults"], faultNotice);
  slot(["result"], relaxedNotice);
  slot(["plan", "result", "unsaved"], warningNotice);
}

function failureNotice({ failure }) {
  if (!failure) return null;
  const { title, details, action } = failure;
  const buttons = [
    action && button(action.label, action.run),
    button("Dismiss", () => update({ failure: null })),
  ];
  return notice("error", html("div", {}, html("strong", {}, title), lines(details)), buttons);
}

function faultNotice({ faults, plan, result }) {
  if (!faults.length) return null;
  const line = ({ pointer, detail }) => {
    const cell = cellAt(pointer, plan.project);
    return [
      cell && [
        button(cellName(cell, plan.project), () => goToCell(cell), { class: "plain" }),
        ": ",
      ],
      detail,
    ];
  };
  const title = `${counted(faults.length, "error")} to mend${result ? ". The chart shows the last valid plan." : ""}`;
  return notice(
    "error",
    html("div", {}, html("strong", {}, title), lines(faults.slice(0, MOST_LINES).map(line))),
  );
}

function relaxedNotice({ result }) {
  const moved = result?.schedule.constraints.filter((row) => row.violation > 0) ?? [];
  if (!moved.length) return null;
  const text = ` It misses ${counted(moved.length, "date")} that cannot be met, by as little as it can.`;
  const back = button("Keep the dates", () => changePlan({ relax: false }));
  return notice(
    "warning",
    html("div", {}, html("strong", {}, "This is the relaxed schedule."), text),
    back,
  );
}

function warningNotice({ plan, result, unsaved }) {
  const unstored =
    "This browser would not store the plan, so a reload loses it. Download the project to keep it.";
  const warnings = [
    ...(unsaved ? [unstored] : []),
    ...(plan?.warnings ?? []),
    ...(result?.schedule.warnings ?? []),
  ];
  if (!warnings.length) return null;
  const ontoggle = ({ target }) => {
    warningsOpen = target.open;
  };
  const list = html(
    "details",
    { open: warningsOpen, ontoggle },
    html("summary", {}, counted(warnings.length, "warning")),
    lines(warnings),
  );
  const action = readingOptions(plan);
  return notice("warning", list, action && button(action.label, action.run));
}

const notice = (kind, ...content) => html("div", { class: `notice ${kind}` }, content);

const lines = (items) =>
  html(
    "ul",
    { tabindex: items.length > 3 && "0" },
    items.map((item) => html("li", {}, item)),
  );
