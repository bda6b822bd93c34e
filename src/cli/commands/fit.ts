import type { Command } from "commander";
import { checkInteger } from "../../errors/checks.ts";
import { quantile } from "../../math/statistics.ts";
import type { FitJob, FitSummary, NamedBytes } from "../fit/job.ts";
import { checkReportPath, writeReport } from "../report/write.ts";
import {
  addCommand,
  parseList,
  parseNumber,
  printJson,
  printLine,
  printTable,
  printWarnings,
  readInputFile,
  setExitCode,
  showProgress,
} from "../support/index.ts";

interface FitOptions {
  readonly eop?: readonly string[];
  readonly against?: readonly string[];
  readonly satellites?: string;
  readonly degree?: string;
  readonly threads: string;
  readonly report?: string;
  readonly json?: boolean;
}

function load(names: readonly string[] = []): NamedBytes[] {
  return names.map((name) => ({ name, bytes: readInputFile(name) }));
}

/** Gathers an option that is given more than once. */
function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function centimetres(metres: number | null): string | undefined {
  return metres === null ? undefined : (100 * metres).toFixed(1);
}

function describeSpread(label: string, values: readonly (number | null)[]): void {
  const known = values.filter((value) => value !== null);
  if (known.length < 2) return;
  const [median, worst] = [0.5, 1].map((fraction) => centimetres(quantile(known, fraction)));
  printLine(`${label} of ${known.length} satellites: median ${median} cm, worst ${worst} cm`);
}

function printFits(fits: readonly FitSummary[], withPrediction: boolean): void {
  const header = ["Satellite", "Status", "Fit RMS (cm)", ...(withPrediction ? ["Prediction RMS (cm)"] : [])];
  const rows = fits.map((fit) => [fit.id, fit.status, centimetres(fit.rms), centimetres(fit.predictionRms)]);
  printTable(
    header,
    rows.map((row) => row.slice(0, header.length)),
  );
  printLine();
  for (const { id, maneuvers } of fits) {
    for (const { date, deltaV } of maneuvers) {
      const [radial, along, cross] = deltaV.map((value) => value.toFixed(4));
      printLine(`${id} maneuvered at ${date}: ΔV ${radial} radial, ${along} along-track, ${cross} cross-track (m/s)`);
    }
  }
  for (const reason of new Set(fits.map((fit) => fit.reason))) {
    if (reason !== null)
      printLine(
        `${fits
          .filter((fit) => fit.reason === reason)
          .map(({ id }) => id)
          .join(" ")}: ${reason}`,
      );
  }
  describeSpread(
    "3D fit RMS",
    fits.map((fit) => fit.rms),
  );
  describeSpread(
    "3D prediction RMS",
    fits.map((fit) => fit.predictionRms),
  );
}

async function run(files: readonly string[], options: FitOptions): Promise<void> {
  const { fitOne, openJob } = await import("../fit/job.ts");
  const threads = checkInteger("--threads", parseNumber("--threads", options.threads), 1, 256);
  const paths = [...files, ...(options.eop ?? []), ...(options.against ?? [])];
  if (options.report !== undefined) checkReportPath(options.report, paths);
  const job: FitJob = {
    files: load(files),
    eop: load(options.eop),
    against: load(options.against),
    satellites: options.satellites === undefined ? undefined : parseList("--satellites", options.satellites),
    degree: options.degree === undefined ? undefined : parseNumber("--degree", options.degree),
    withResiduals: options.report !== undefined,
  };
  showProgress("Reading");
  const plan = openJob(job);
  printWarnings(plan.warnings);
  const count = plan.satellites.length;
  let done = 0;
  const advance = (): void => showProgress("Fitting", ++done, count);
  const fitHere = (_: unknown, index: number): FitSummary => {
    const fit = fitOne(plan, index, job.withResiduals);
    advance();
    return fit;
  };
  const fits =
    Math.min(threads, count) === 1
      ? plan.satellites.map(fitHere)
      : await (await import("../fit/threads.ts")).fitInThreads(job, count, Math.min(threads, count), advance);
  const ownWarnings = fits.flatMap((fit) => fit.warnings);
  printWarnings(ownWarnings);
  if (fits.every((fit) => fit.status === "failed")) setExitCode(1);
  const withPrediction = job.against.length > 0;
  if (options.report !== undefined) {
    const { fitReport } = await import("../report/fit-report.ts");
    const { epochs, timeScale } = plan.setup.sp3;
    const arc = { start: epochs[0], end: epochs[epochs.length - 1], timeScale };
    writeReport(options.report, fitReport({ fits, ...arc, withPrediction, warnings: plan.warnings, files: paths }));
  }
  if (!options.json) return printFits(fits, withPrediction);
  const satellites = fits.map(({ warnings, residuals, predictionResiduals, ...entry }) => entry);
  printJson({ satellites, warnings: [...plan.warnings, ...ownWarnings] });
}

/** Adds `gnsskit fit`. */
export function register(program: Command): void {
  addCommand(program, "fit", "fit dynamic orbits to the positions in SP3 files", [
    "gnsskit fit day1.sp3.gz --eop finals2000A.data --satellites G --against day2.sp3.gz --report fit.html",
    "gnsskit fit day1.sp3 day2.sp3 finals2000A.data --satellites G05,E11 --json",
  ])
    .argument("<files...>", "SP3 files of one arc; also Earth orientation, ICGEM gravity and leap-second files")
    .option("--eop <file>", "IERS finals2000A or C04 file; repeat it for several", repeated)
    .option("--satellites <list>", "system letters and ids, such as G or G01,E11 (default: all)")
    .option("--against <sp3>", "compare each orbit's prediction with this file; repeat it for several", repeated)
    .option("--degree <n>", "degree and order of the gravity field (default: 12 for GNSS, or an ICGEM file's)")
    .option("--threads <n>", "worker threads to spread the satellites over; the results are the same", "1")
    .option("--report <file.html>", "write a page with each satellite's residuals and maneuvers")
    .action(run);
}
