// The API key, asked for when the server wants one and kept until the tab is closed.

import { byId } from "../dom.js";

const NAME = "fuzzy-scheduling/key";

let key = stored((storage) => storage.getItem(NAME));
let asking = null;

export const currentKey = () => key;

/** Whether there is a key to try again with, after `refused` did not do. */
export async function askForKey(refused) {
  if (key !== refused) return true;
  asking ??= ask(refused).finally(() => {
    asking = null;
  });
  return await asking;
}

async function ask(refused) {
  const dialog = byId("key-dialog");
  byId("key-note").textContent = refused
    ? "That key was not accepted."
    : "It is kept in this tab only, until you close it.";
  byId("key").value = "";
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (!dialog.returnValue) return false;
  key = byId("key").value.trim();
  stored((storage) => storage.setItem(NAME, key));
  return true;
}

// A browser that blocks storage throws on the mere mention of it.
function stored(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}
