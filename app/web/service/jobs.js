// A long search as a job, which reports each better schedule and can be stopped.

import { update } from "../state/store.js";
import { call, post, send } from "./api.js";

const SECONDS = 20;
const POLL_MILLISECONDS = 400;

export async function search(project, options, offer, signal) {
  // No signal here: a job that is made must be known, or it could not be cancelled.
  let job = await post("v1/jobs", project, { ...options, time_limit: SECONDS });
  const path = `v1/jobs/${job.id}`;
  // A job that cannot be cancelled still ends at its time limit.
  const cancel = () => send("DELETE", path, { keepalive: true }).catch(() => null);
  let [stopped, since, seen] = [false, null, null];
  const stop = () => {
    stopped = true;
    update({ busy: { label: "Stopping" } });
  };
  signal.addEventListener("abort", cancel);
  if (signal.aborted) cancel();
  try {
    while (["queued", "running"].includes(job.state) && !signal.aborted) {
      if (job.state === "running") since ??= Date.now();
      const label = since ? "Looking for a better order" : "Waiting for a worker";
      if (stopped) await cancel();
      else update({ busy: { label, stop, since, seconds: SECONDS } });
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      job = await call("GET", path, { signal }).catch((error) =>
        error.status === 503 ? job : Promise.reject(error),
      );
      const text = JSON.stringify(job.schedule);
      if (job.schedule && text !== seen) await offer(job.schedule);
      seen = text;
    }
  } finally {
    signal.removeEventListener("abort", cancel);
  }
  signal.throwIfAborted();
  if (job.state === "failed") throw new Error(job.error.detail);
}
