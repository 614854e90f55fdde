// Pieces that several panels use.

import { html } from "../dom.js";
import { band, percent } from "../plan/levels.js";

export const levelChip = (level) => html("span", { class: `chip ${band(level)}` }, percent(level));

export const note = (...content) => html("p", { class: "note" }, content);
