import { Tinypool } from "tinypool";
import type { FitJob, FitSummary } from "./job.ts";

/** Fits satellites 0 to `count` − 1 on worker threads, each of which reads the job for itself. */
export async function fitInThreads(
  job: FitJob,
  count: number,
  threads: number,
  onDone: () => void,
): Promise<FitSummary[]> {
  // Threads need the build, which puts every module in one folder: a worker cannot load TypeScript.
  const filename = new URL("./fit-worker.js", import.meta.url).href;
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, workerData: job });
  try {
    return await Promise.all(Array.from({ length: count }, (_, index) => pool.run(index).finally(onDone)));
  } finally {
    await pool.destroy();
  }
}
