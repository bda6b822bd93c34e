import type { Timing } from "../programs/timer.ts";
import type { Bench } from "../support/bench.ts";
import { duration, largestDifference, ratio } from "../support/report.ts";

type Tolerances = Readonly<Record<string, readonly [tolerance: number, unit: string]>>;

interface Race {
  readonly label: string;
  readonly name: string;
  readonly sizes?: readonly number[];
  /** The least speed, in times Orekit's. */
  readonly target?: number;
  readonly tolerances: Tolerances;
}

/** Times a case on both sides, and compares the answers that have a tolerance. */
function race(bench: Bench, { label, name, sizes = [], target, tolerances }: Race): Timing {
  // Orekit's process is the longer, so ours runs before and after it, to have a like chance of a quiet spell.
  const before = bench.time(name, ...sizes);
  const theirs = bench.timeOrekit(name, ...sizes);
  const after = theirs === undefined ? before : bench.time(name, ...sizes);
  const ours = after.seconds < before.seconds ? after : before;
  bench.report.speed(label, ours.seconds, "Orekit", theirs?.seconds, target);
  if (theirs === undefined) return ours;
  for (const [answer, [tolerance, unit]] of Object.entries(tolerances)) {
    bench.report.agree(answer, largestDifference(ours.answers[answer], theirs.answers[answer]), tolerance, unit);
  }
  return ours;
}

export function week(bench: Bench): void {
  race(bench, { label: "week to date to week", name: "week", target: 2, tolerances: { seconds: [0, "s"] } });
}

export function tracking(bench: Bench): void {
  const tolerances: Tolerances = { angles: [1e-9, "rad"], range: [0.005, "m"] };
  race(bench, { label: "azimuth, elevation and range from GCRF", name: "tracking", target: 4, tolerances });
}

export function troposphere(bench: Bench): void {
  const spans = (count: number, target?: number): number =>
    race(bench, {
      label: `${count} spans`,
      name: "troposphere",
      sizes: [count],
      target,
      tolerances: { delay: [0.001, "m"] },
    }).seconds;
  const few = spans(24, 5);
  spans(240);
  bench.report.atMost("cost at 2400 spans over that at 24", spans(2400) / few, 1.5, ratio);
}

export function ssrVtec(bench: Bench): void {
  // Orekit stands the site on a sphere at its geodetic latitude, which moves the obliquity a little.
  race(bench, { label: "degree and order 12", name: "ssrVtec", target: 20, tolerances: { delay: [0.01, "m"] } });
}

export function knocke(bench: Bench): void {
  // Orekit's value is not the model's, so the check is against a fine sum instead.
  const { answers } = race(bench, {
    label: "at 800 km; Orekit with 5° cells",
    name: "knocke",
    target: 10,
    tolerances: {},
  });
  bench.report.agree("against a sum over 180,000 cells", 100 * Math.max(...answers.error), 0.1, "%");
}

export function range(bench: Bench): void {
  // The partials compared are those by position: Orekit leaves the troposphere out of those by velocity.
  const tolerances: Tolerances = { range: [0.005, "m"], partials: [1e-9, ""] };
  race(bench, { label: "two-way, with troposphere and partials", name: "range", target: 10, tolerances });
}

export function arrays(bench: Bench): void {
  const count = 1000;
  for (const [label, name] of [
    ["GNSSDate.toWeeks, each date", "manyWeeks"],
    ["pathDelays with SSR VTEC, each direction", "manyDelays"],
  ]) {
    const [array, loop] = [1, 0].map((asArray) => bench.time(name, count, asArray));
    bench.report.note(
      label,
      `${duration(array.seconds / count).padEnd(9)} one by one ${duration(loop.seconds / count)}`,
    );
    bench.report.agree("against the single form", largestDifference(array.answers.values, loop.answers.values), 0);
  }
}
