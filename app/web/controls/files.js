// Opening a file: by the button, by dropping it, or again with other options.

import { byId } from "../dom.js";
import { detailsOf } from "../service/api.js";
import { readFile } from "../service/imports.js";
import { openProject } from "../state/actions.js";
import { update } from "../state/store.js";

const OPTIONS = { label: "Reading options", run: showOptions };

let opening = null;
let lastFile = null;
let lastWarnings = null;

export function startFiles() {
  const picker = byId("file");
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    openNew(picker.files[0]);
    picker.value = "";
  });
  acceptDrops(byId("drop"));
  const dialog = byId("read-dialog");
  dialog.addEventListener("close", () => {
    if (dialog.returnValue)
      open(lastFile, Object.fromEntries(new FormData(dialog.firstElementChild)));
  });
}

/** The action that reads the plan's file again, if the page still has that file. */
export const readingOptions = (plan) => (plan.warnings === lastWarnings ? OPTIONS : null);

/** Replace the plan by what `load` gives, unless something else is opened in the meantime. */
export async function openFrom(name, load, action) {
  opening?.abort();
  opening = new AbortController();
  const { signal } = opening;
  update({ opening: name, failure: null });
  try {
    const { project, ...more } = await load(signal);
    openProject(project, more);
  } catch (error) {
    if (signal.aborted) return;
    update({
      failure: { title: `“${name}” could not be opened`, details: detailsOf(error), action },
    });
  }
  update({ opening: null });
}

function openNew(file) {
  if (!file) return;
  byId("read-dialog").firstElementChild.reset();
  open(file, {});
}

function open(file, options) {
  [lastFile, lastWarnings] = [file, null];
  const load = async (signal) => {
    const { project, warnings = [], started } = await readFile(file, options, signal);
    lastWarnings = warnings;
    return {
      project: { ...project, name: project.name || file.name.replace(/\.\w+$/, "") },
      warnings,
      started,
    };
  };
  openFrom(file.name, load, OPTIONS);
}

function showOptions() {
  byId("read-dialog").returnValue = "";
  byId("read-dialog").showModal();
}

function acceptDrops(veil) {
  const withFiles = (react) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = event.type !== "dragover";
    react?.(event.dataTransfer.files[0]);
  };
  addEventListener("dragover", withFiles());
  veil.addEventListener("dragleave", withFiles());
  addEventListener("drop", withFiles(openNew));
}
