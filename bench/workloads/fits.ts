import { type Bench, EARTH_ORIENTATION } from "../support/bench.ts";
import { type Command, type Cost, measure, measureInTurn, median } from "../support/process.ts";
import { type CostTargets, digits, duration, largestDifference } from "../support/report.ts";

const ORBITS = "orbits/com19645.sp3.gz";
const FIT_FILES = [ORBITS, EARTH_ORIENTATION, "gravity/egm96-21.gfc"];
/** m, between two fits of one satellite. */
const RMS_TOLERANCE = 0.003;

interface Fits {
  readonly satellites: readonly { readonly id: string; readonly rms: number }[];
}

/** `gnsskit fit` on the files that Orekit gets. */
export function fitCommand(bench: Bench, satellites: string, ...options: string[]): Command {
  const files = FIT_FILES.map((name) => bench.dataPath(name));
  return bench.cli("fit", ...files, "--degree", "12", "--satellites", satellites, "--json", ...options);
}

export function hasFitFiles(bench: Bench): boolean {
  return bench.hasData("fits of real orbits", FIT_FILES);
}

function rmsOf({ output }: Cost): number[] {
  return (JSON.parse(output) as Fits).satellites.map(({ rms }) => rms);
}

function spread(cost: Cost): string {
  const centimetres = rmsOf(cost).map((rms) => 100 * rms);
  return `median ${digits(median(centimetres))} cm, worst ${digits(Math.max(...centimetres))} cm`;
}

function fitSystem(bench: Bench, system: string, targets?: CostTargets): void {
  if (!hasFitFiles(bench)) return;
  const { report } = bench;
  const [shadowed, stock] = ["shadow", "stock"].map((ecom) => {
    const command = bench.orekit("FitOrbits", ORBITS, system, ecom);
    return command && measure(command);
  });
  const [ours] = measureInTurn([fitCommand(bench, system)], bench.runs(5));
  report.note(`3D RMS of ${rmsOf(ours).length} satellites`, spread(ours));
  if (shadowed === undefined || stock === undefined) {
    report.cost(ours, "Orekit", undefined, targets);
    return;
  }
  // Orekit's ECOM2 pushes in eclipse too. Our model is the shadowed one; the cost to beat is the lower of the two.
  const effort = ({ cpu, wall }: Cost): number => cpu ?? wall;
  report.note("Orekit, ECOM2 off in eclipse", `${spread(shadowed)}, in ${duration(effort(shadowed))}`);
  report.note("Orekit as it is", `${spread(stock)}, in ${duration(effort(stock))}`);
  report.cost(ours, "Orekit", effort(stock) < effort(shadowed) ? stock : shadowed, targets);
  // Neither run of Orekit is right in eclipse: the shadowed one steps over the shadow's edges. There they part.
  const [ourRms, shadowedRms, stockRms] = [ours, shadowed, stock].map(rmsOf);
  const isSound = shadowedRms.map((rms, i) => Math.abs(rms - stockRms[i]) <= RMS_TOLERANCE);
  const [own, peer] = [ourRms, shadowedRms].map((values) => values.filter((_, i) => isSound[i]));
  report.agree(`each RMS of ${own.length} where Orekit's runs agree`, largestDifference(own, peer), RMS_TOLERANCE, "m");
}

export function fitGps(bench: Bench): void {
  fitSystem(bench, "G", { cpu: 10, memory: 250e6 });
}

export function fitGalileo(bench: Bench): void {
  fitSystem(bench, "E");
}

export function fitThreads(bench: Bench): void {
  if (!hasFitFiles(bench)) return;
  for (const systems of ["G", "G,R,E,C,J"]) {
    const commands = ["1", "2"].map((threads) => fitCommand(bench, systems, "--threads", threads));
    const [one, two] = measureInTurn(commands, bench.runs(3));
    bench.report.note(`${rmsOf(one).length} satellites`, "on two threads");
    bench.report.cost(two, "one thread", one);
    bench.report.agree("the whole JSON output", Number(one.output !== two.output), 0);
  }
}

export function fitLaser(bench: Bench): void {
  if (!bench.hasData("the laser fit", ["slr", "gravity/eigen-6s-20.gfc", EARTH_ORIENTATION])) return;
  const command = bench.orekit("FitLaser");
  const theirs = command && measure(command);
  const [ours] = measureInTurn([bench.program("fit-laser", bench.dataPath("."))], bench.runs(3));
  const [fit, peer]: { rms: number; position: number[] }[] = [ours, theirs].map(
    (cost) => cost && JSON.parse(cost.output),
  );
  const aside = peer === undefined ? "" : `Orekit ${digits(100 * peer.rms)} cm`;
  bench.report.note("RMS of 95 LAGEOS-2 ranges", `${`${digits(100 * fit.rms)} cm`.padEnd(9)} ${aside}`);
  bench.report.cost(ours, "Orekit", theirs);
  if (peer !== undefined) bench.report.agree("position", largestDifference(fit.position, peer.position), 0.1, "m");
}
