import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Command } from "commander";
import { invalidArgument } from "../../errors/checks.ts";
import type { KFSmootherStore } from "../../estimation/kalman/smoother-store.ts";
import type { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import { DEGREE } from "../../math/constants.ts";
import type { Vector3D } from "../../math/vector.ts";
import { spanText } from "../../time/span-text.ts";
import type { PositioningData, PositioningOptions, PositioningResult } from "../../workflows/positioning/types.ts";
import { checkReportPath, writeReport } from "../report/write.ts";
import {
  addCommand,
  type Cell,
  checkOutputPath,
  formatCsv,
  parseAngle,
  parseList,
  parseQuantity,
  printJson,
  printLine,
  printNote,
  printTable,
  printWarnings,
  readInputChunks,
  showProgress,
  writeOutputFile,
} from "../support/index.ts";

interface PppOptions {
  readonly systems?: string;
  readonly kinematic?: boolean;
  readonly smooth?: boolean;
  readonly singlePoint?: boolean;
  readonly elevationMask?: string;
  readonly interval?: string;
  readonly csv?: string;
  readonly report?: string;
  readonly json?: boolean;
}

const SYSTEM_LETTERS: Readonly<Record<string, string>> = {
  GPS: "G",
  GAL: "E",
  GALILEO: "E",
  BDS: "C",
  BEIDOU: "C",
  QZS: "J",
  QZSS: "J",
  GLO: "R",
  GLONASS: "R",
};
/** s: with epochs closer than this, a day's smoother records go to a temporary file. */
const DENSE_INTERVAL = 15;

/** `G,E`, `GE` or `gps,galileo`. */
function parseSystems(text: string): string[] {
  return parseList("--systems", text).flatMap(
    (word) => SYSTEM_LETTERS[word] ?? (/^[GECJR]+$/.test(word) ? [...word] : word),
  );
}

async function parseOptions(options: PppOptions): Promise<PositioningOptions> {
  const { systems, kinematic, smooth, elevationMask: mask, interval: every } = options;
  const interval = every === undefined ? undefined : await parseQuantity("--interval", every, "s");
  if (interval !== undefined && interval <= 0) throw invalidArgument("--interval", "above 0 s", every);
  return {
    systems: systems === undefined ? undefined : parseSystems(systems),
    kinematic,
    smooth,
    elevationMask: mask === undefined ? undefined : await parseAngle("--elevation-mask", mask, 0, 89),
    interval,
    residuals: options.report !== undefined,
    onProgress: ({ done, total }) => showProgress("Epoch", done, total),
  };
}

async function solve(data: PositioningData, options: PositioningOptions): Promise<PositioningResult> {
  const { solvePosition } = await import("../../workflows/positioning/precise-point.ts");
  const interval = Math.max(data.observations.header.interval ?? 0, options.interval ?? 0);
  if (!options.smooth || interval >= DENSE_INTERVAL) return solvePosition(data, options);
  const { FileSmootherStore } = await import("../../estimation/kalman/file-smoother-store.ts");
  const files = new FileSmootherStore();
  const folder = mkdtempSync(join(tmpdir(), "gnsskit-"));
  const pathOf = (name: string): string => join(folder, basename(name));
  const smootherStore: KFSmootherStore = {
    truncate: (name, count) => files.truncate(pathOf(name), count),
    append: (name, records) => files.append(pathOf(name), records),
    read: (name, direction) => files.read(pathOf(name), direction),
    remove: (name) => files.remove(pathOf(name)),
  };
  try {
    return solvePosition(data, { ...options, smootherStore });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const metres = (vector: Vector3D): string[] => vector.toArray().map((value) => value.toFixed(4));

function* csvRows({ epochs }: PositioningResult, earth: OneAxisEllipsoid): Generator<Cell[]> {
  yield [
    ...["date", "x", "y", "z", "sigma_x", "sigma_y", "sigma_z", "latitude_deg", "longitude_deg", "height"],
    ...["sigma_east", "sigma_north", "sigma_up", "zenith_delay", "sigma_zenith_delay", "satellites"],
  ];
  for (const { date, position, sigma, localSigma, troposphere, satelliteCount } of epochs) {
    const { latitude, longitude, altitude } = earth.toGeodetic(position);
    yield [
      date.toString("GPS"),
      ...metres(position),
      ...metres(sigma),
      (latitude / DEGREE).toFixed(9),
      (longitude / DEGREE).toFixed(9),
      altitude.toFixed(4),
      ...metres(localSigma),
      troposphere?.zenithDelay.toFixed(4),
      troposphere?.sigma.toFixed(4),
      satelliteCount,
    ];
  }
}

function jsonOf(result: PositioningResult): unknown {
  const { epochs, point, position, sigma, localSigma, ...rest } = result;
  const last = epochs[epochs.length - 1];
  return {
    position: position.toArray(),
    sigma: sigma.toArray(),
    geodetic: { latitude: point.latitude, longitude: point.longitude, height: point.altitude },
    localSigma: localSigma.toArray(),
    start: epochs[0].date.toString("GPS"),
    end: last.date.toString("GPS"),
    epochs: epochs.length,
    troposphere: last.troposphere,
    ...rest,
  };
}

function printSummary(result: PositioningResult): void {
  const { epochs, point, code, phase } = result;
  const last = epochs[epochs.length - 1];
  const mode = `${result.kinematic ? "kinematic" : "static"} ${result.method === "ppp" ? "PPP" : "single point"}`;
  const systems = [...new Set(result.satellites.map((id) => id[0]))].join(", ");
  printLine(`${result.markerName || "Marker"}: ${mode}${result.smoothed ? ", smoothed" : ""}`);
  printLine(`${epochs.length} epochs from ${spanText(epochs[0].date, last.date)}`);
  printLine(`${result.satellites.length} satellites (${systems})`);
  printLine();
  const [position, sigma, local] = [result.position, result.sigma, result.localSigma].map(metres);
  const rows = [
    ...["X (m)", "Y (m)", "Z (m)"].map((name, axis) => [name, position[axis], sigma[axis]]),
    ["Latitude (°)", (point.latitude / DEGREE).toFixed(9), local[1]],
    ["Longitude (°)", (point.longitude / DEGREE).toFixed(9), local[0]],
    ["Ellipsoidal height (m)", point.altitude.toFixed(4), local[2]],
  ];
  const { troposphere } = last;
  if (troposphere)
    rows.push(["Last zenith delay (m)", troposphere.zenithDelay.toFixed(4), troposphere.sigma.toFixed(4)]);
  printTable([result.kinematic ? "Last epoch" : "", "Value", "Sigma (m)"], rows);
  printLine();
  printLine(`Code residuals: ${code.rms.toFixed(2)} m RMS, ${code.rejected} of ${code.count + code.rejected} rejected`);
  if (phase === undefined) return;
  const rejected = `${phase.rejected} of ${phase.count + phase.rejected} rejected`;
  printLine(`Phase residuals: ${(1000 * phase.rms).toFixed(1)} mm RMS, ${rejected}, ${result.cycleSlips} cycle slips`);
}

async function run(paths: readonly string[], options: PppOptions): Promise<void> {
  const choices = await parseOptions(options);
  if (options.csv !== undefined) checkOutputPath(options.csv, paths);
  if (options.report !== undefined) checkReportPath(options.report, paths);
  const files = paths.map((name) => ({ name, input: readInputChunks(name) }));
  const { readPositioningFiles } = await import("../../workflows/positioning/read-files.ts");
  const { DataContext } = await import("../../frames/data-context.ts");
  showProgress("Reading files");
  const method = options.singlePoint ? "single-point" : undefined;
  const result = await solve(readPositioningFiles(files, { method, systems: choices.systems }), choices);
  printWarnings(result.warnings);
  if (options.csv !== undefined) {
    writeOutputFile(options.csv, formatCsv(csvRows(result, DataContext.DEFAULT.earth)));
    printNote(`Wrote ${result.epochs.length} epochs to ${options.csv}`);
  }
  if (options.report !== undefined) {
    const { pppReport } = await import("../report/ppp-report.ts");
    writeReport(options.report, pppReport(result, paths));
  }
  if (options.json) printJson(jsonOf(result));
  else printSummary(result);
}

export function register(program: Command): void {
  addCommand(program, "ppp", "Position an antenna from RINEX: PPP with precise orbits, else single point", [
    "gnsskit ppp station.crx.gz orbits.sp3 clocks.clk igs20.atx",
    "gnsskit ppp day/* --kinematic --smooth --csv track.csv",
    "gnsskit ppp station.obs broadcast.nav --systems G --json",
  ])
    .argument("<files...>", "observations, SP3, clocks, ANTEX, navigation, IONEX, RTCM and IERS files, in any order")
    .option("--systems <letters>", "G and E (default: both); single point also takes C, J and R (default: all)")
    .option("--kinematic", "the antenna moves: a new position at each epoch")
    .option("--smooth", "give every epoch the benefit of later data")
    .option("--single-point", "use code and broadcast orbits even if precise ones are given")
    .option("--elevation-mask <deg>", "leave out satellites lower than this (default: 10)")
    .option("--interval <s>", "solve one epoch in each such span (default: every epoch)")
    .option("--csv <file>", "write each epoch's position, sigmas and zenith delay")
    .option("--report <file.html>", "write a page with the convergence, zenith delay and residuals over the sky")
    .action(run);
}
