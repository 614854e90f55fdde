// The project's name, Undo, and the closing of menus.

import { byId } from "../dom.js";
import { undo } from "../state/actions.js";
import { watch } from "../state/store.js";

export function startHeader() {
  watch(["plan", "history"], ({ plan, history }) => {
    const name = plan?.project.name;
    byId("project-name").textContent = name || "Fuzzy scheduling";
    document.title = name ? `${name} · Fuzzy scheduling` : "Fuzzy scheduling";
    byId("undo").disabled = !history.length;
  });
  byId("undo").addEventListener("click", undo);
  addEventListener("keydown", ({ key, ctrlKey, metaKey, shiftKey, target }) => {
    if (key === "z" && (ctrlKey || metaKey) && !shiftKey && !target.matches("input")) undo();
  });
  for (const menu of document.querySelectorAll(".menu")) closesItself(menu);
}

function closesItself(menu) {
  const close = () => {
    if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
    menu.open = false;
  };
  for (const type of ["click", "focusin"]) {
    addEventListener(type, ({ target }) => menu.contains(target) || close());
  }
  menu.addEventListener("click", ({ target }) => target.closest("button") && close());
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && close());
}
