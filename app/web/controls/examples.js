// The plans that come with the page.

import { button, byId, fill, html } from "../dom.js";
import { call } from "../service/api.js";
import { openFrom } from "./files.js";

const EXAMPLES = [
  ["library", "Library refit", "Dates, phases and a shared crew"],
  ["release", "App release", "Three-point estimates"],
  ["stand", "Trade fair stand", "A date that cannot be met"],
  ["three-tasks", "The paper's example 1", "Three tasks, from Dubois and Fortemps"],
  ["job-shop", "The paper's job shop", "Five jobs on three machines"],
];

export function startExamples() {
  const entry = ([file, name, about]) =>
    button([name, html("small", {}, about)], () => open(file, name));
  fill(byId("examples"), EXAMPLES.map(entry));
}

export const openFirstExample = () => open(...EXAMPLES[0]);

function open(file, name) {
  return openFrom(name, async (signal) => ({
    project: await call("GET", `web/examples/${file}.json`, { signal }),
  }));
}
