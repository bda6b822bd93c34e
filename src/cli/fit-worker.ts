import { workerData } from "node:worker_threads";
import type { FitPlan } from "../workflows/orbit-fit/fit-orbits.ts";
import { type FitJob, type FitSummary, fitOne, openJob } from "./fit/job.ts";

let plan: FitPlan | undefined;

/** Fits one satellite of the job that the pool was given. */
export default function fitInWorker(index: number): FitSummary {
  // The pool puts its own data first.
  const job: FitJob = workerData[1];
  plan ??= openJob(job);
  return fitOne(plan, index, job.withResiduals);
}
