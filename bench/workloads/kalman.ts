import type { Timing } from "../programs/timer.ts";
import type { Bench } from "../support/bench.ts";
import { largestDifference } from "../support/report.ts";

const SIZES = [
  [60, 40],
  [500, 200],
];

const numbersOf = ({ answers }: Timing): number[] => [...answers.state, ...answers.covariance];

export function kalman(bench: Bench): void {
  const { report } = bench;
  for (const [states, measurements] of SIZES) {
    const label = `${states} states, ${measurements} measurements`;
    const eigen = bench.timeEigen(states, measurements);
    const mlMatrix = bench.time("kalmanMlMatrix", states, measurements);
    const [ours, screened] = [0, 1].map((checks) => bench.time("kalmanFilter", states, measurements, checks));
    report.speed(label, ours.seconds, "ml-matrix", mlMatrix.seconds, 10);
    if (eigen !== undefined) report.speed(label, ours.seconds, "Eigen", eigen.seconds);
    report.speed("the same with the default outlier checks", screened.seconds, "ml-matrix", mlMatrix.seconds);
    report.agree("x and P against ml-matrix", largestDifference(numbersOf(ours), numbersOf(mlMatrix)), 1e-10);
    if (eigen !== undefined) {
      report.agree("x and P against Eigen", largestDifference(numbersOf(ours), numbersOf(eigen)), 1e-10);
    }
  }
}
