// Solves the plan whenever it changes. A newer plan aborts all that an older one has begun.

import { isBetter } from "../plan/levels.js";
import { state, update, watch } from "../state/store.js";
import { detailsOf, post } from "./api.js";
import { comparisons } from "./comparisons.js";
import { withFlex } from "./imports.js";
import { search } from "./jobs.js";
import { timelineFor } from "./timelines.js";

// Most plans with resources are settled in this many seconds, and then need no job.
const FIRST_LOOK = 1;

let running = null;

export function startSolver() {
  watch(["plan"], solvePlan);
  addEventListener("pagehide", () => running?.abort());
  addEventListener("pageshow", (event) => event.persisted && solvePlan());
}

async function solvePlan() {
  if (!state.plan) return;
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  update({ busy: { label: "Solving" }, failure: null });
  try {
    await solve(state.plan, signal);
  } catch (error) {
    if (signal.aborted) return;
    const action = { label: "Try again", run: solvePlan };
    const failure = { title: "The plan was not solved", details: detailsOf(error), action };
    update(error.status === 422 ? { faults: error.errors } : { failure, faults: [] });
  }
  if (!signal.aborted) update({ busy: null });
}

async function solve(plan, signal) {
  const project = await withFlex(plan, signal);
  const options = { step: plan.whole ? 1 : null, on_conflict: plan.relax ? "relax" : null };
  let result = null;
  const compare = async () => {
    if (!result.basic) result = { ...result, ...(await comparisons(result, signal)) };
    update({ result });
  };
  const offer = async (schedule) => {
    if (result && isBetter(result.schedule, schedule)) return;
    const timeline = await timelineFor(project, schedule, result?.timeline, signal);
    result = { plan, project, options, schedule, timeline };
    // Whoever looks at the basic schedule must not get a glimpse of the other.
    if (state.ordering === "min") result = { ...result, ...(await comparisons(result, signal)) };
    update({ result, faults: [], chain: null });
  };

  await offer(await post("v1/schedules", project, { ...options, time_limit: FIRST_LOOK }, signal));
  await compare();
  if (project.resources?.length && !["optimal", "infeasible"].includes(result.schedule.status)) {
    await search(project, options, offer, signal);
    await compare();
  }
}
