import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Bench } from "../support/bench.ts";
import { CACHE, type Cost, measureInTurn } from "../support/process.ts";
import { duration, ratio, size } from "../support/report.ts";
import { simulateRinex } from "../support/rinex.ts";
import { fitCommand, hasFitFiles } from "./fits.ts";

/** Ten times the job may cost ten times as much; the rest allows for the noise of two timings. */
const GROWTH_LIMIT = 11;
/** Satellites, days, and positions of each satellite a day. */
const BASE_FIT = [2, 1, 288];
const LARGER_FITS: Readonly<Record<string, readonly number[]>> = {
  "ten times the measurements": [2, 1, 2880],
  "ten times the arc": [2, 10, 288],
  "ten times the satellites, in one estimator": [20, 1, 288],
};

function growth(bench: Bench, label: string, small: number, large: number): void {
  bench.report.atMost(label, large / small, GROWTH_LIMIT, ratio, `${duration(small)} to ${duration(large)}`);
}

const effort = ({ cpu, wall }: Cost): number => cpu ?? wall;

export function scaling(bench: Bench): void {
  const base = bench.time("batchFit", ...BASE_FIT);
  for (const [label, sizes] of Object.entries(LARGER_FITS)) {
    const { seconds, answers } = bench.time("batchFit", ...sizes);
    // How many passes a fit needs depends on the guess and the noise, so the growth is that of one pass.
    const [basePasses, passes] = [base.answers.evaluations[0], answers.evaluations[0]];
    growth(bench, label, base.seconds / basePasses, seconds / passes);
    bench.report.note("whole fits", `${ratio(seconds / base.seconds).padEnd(9)} ${basePasses} and ${passes} passes`);
    bench.report.agree("reduced chi-square, against 1", Math.abs(answers.reducedChiSquare[0] - 1), 0.05);
  }
  if (!hasFitFiles(bench)) return;
  const first = (count: number): string => Array.from({ length: count }, (_, i) => `G${`0${i + 1}`.slice(-2)}`).join();
  const [few, many] = measureInTurn([fitCommand(bench, first(3)), fitCommand(bench, first(30))], bench.runs(3));
  growth(bench, "gnsskit fit, 3 to 30 real satellites", effort(few), effort(many));
}

/** A simulated day at 30 s, and at 3 s. */
export function observations(bench: Bench): void {
  const { report } = bench;
  const path = join(CACHE, "simulated.obs");
  const [usual, large] = [2880, 28_800].map((epochs) => {
    try {
      const values = simulateRinex(path, epochs);
      const [cost] = measureInTurn([bench.cli("inspect", path, "--json")], bench.runs(3));
      const memory = cost.memory === undefined ? "" : `, peak memory ${size(cost.memory)}`;
      report.note(`gnsskit inspect, ${size(statSync(path).size)}`, `${duration(effort(cost))}${memory}`);
      report.agree("values read, against those written", Math.abs(JSON.parse(cost.output).observations - values), 0);
      return cost;
    } finally {
      rmSync(path, { force: true });
    }
  });
  growth(bench, "time for ten times the file", effort(usual), effort(large));
  if (usual.memory !== undefined && large.memory !== undefined) {
    report.atMost("memory for ten times the file", large.memory / usual.memory, 1.5, ratio);
  }
}
