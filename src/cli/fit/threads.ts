import { Tinypool } from "tinypool";
import type { FitJob, FitSummary } from "./job.ts";

/** Fits satellites 0 to `count` − 1 on worker threads, each of which reads the job for itself. */
export async function fitInThreads(
  job: FitJob,
  count: number,
  threads: number,
  onDone: () => void,
): Promise<FitSummary[]> {
  // The build puts every module in one folder.
  const worker = import.meta.url.endsWith(".ts") ? "../fit-worker.ts" : "./fit-worker.js";
  const filename = new URL(worker, import.meta.url).href;
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, workerData: job });
  try {
    return await Promise.all(Array.from({ length: count }, (_, index) => pool.run(index).finally(onDone)));
  } finally {
    await pool.destroy();
  }
}
