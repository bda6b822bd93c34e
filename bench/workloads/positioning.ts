import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Bench } from "../support/bench.ts";
import { PEER_SOURCES } from "../support/peers.ts";
import { CACHE, measureInTurn } from "../support/process.ts";
import { type CostTargets, digits } from "../support/report.ts";
import { expandCompactRinex } from "../support/rinex.ts";

const FOLDER = join(CACHE, "esbc");
/** The plain files that both sides get, and what each is made from. */
const SOURCES: Readonly<Record<string, string>> = {
  "esbc.obs": "ppp/esbc/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
  "esbc.nav": "ppp/esbc/ESBC00DNK_R_20201770000_01D_MN.rnx.gz",
  "176.sp3": "ppp/esbc/GRG0MGXFIN_20201760000_01D_15M_ORB.SP3.gz",
  "177.sp3": "ppp/esbc/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz",
  "177.clk": "ppp/esbc/GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz",
  "esbc.atx": "ppp/esbc/esbc_composite.atx.gz",
};
/** m: station ESBC on that day, good to about 1 cm. */
const MARKER = [3582104.7655, 532590.1789, 5232755.1393];

interface Mode {
  readonly label: string;
  readonly isPrecise: boolean;
  /** Whether the answer is the last position, or all of them. */
  readonly isStatic: boolean;
  readonly options: readonly string[];
  /** Lines that override RTKLIB's configuration. */
  readonly settings: readonly string[];
  readonly runs: number;
  readonly targets?: CostTargets;
}

function preparePlainFiles(bench: Bench): boolean {
  if (!bench.hasData("positioning", Object.values(SOURCES))) return false;
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, source] of Object.entries(SOURCES)) {
    if (existsSync(join(FOLDER, name))) continue;
    const partial = join(FOLDER, "partial");
    if (source.endsWith(".crx.gz")) expandCompactRinex(bench.dataPath(source), partial);
    else writeFileSync(partial, gunzipSync(readFileSync(bench.dataPath(source))));
    renameSync(partial, join(FOLDER, name));
  }
  return true;
}

/** The X, Y and Z of each line of a file of solutions, which start at column `first`. */
function readTrack(name: string, separator: RegExp, first: number): number[][] {
  const lines = readFileSync(join(FOLDER, name), "latin1").split("\n");
  return lines
    .filter((line) => /^\d/.test(line))
    .map((line) =>
      line
        .split(separator, first + 3)
        .slice(first)
        .map(Number),
    );
}

function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

function describeError(track: readonly number[][], isStatic: boolean): string {
  const errors = (isStatic ? track.slice(-1) : track).map((position) => distance(position, MARKER));
  return `${digits((100 * Math.hypot(...errors)) / Math.sqrt(errors.length))} cm, ${track.length} epochs`;
}

/** Both sides write the position of every epoch. */
function position(bench: Bench, { label, isPrecise, isStatic, options, settings, runs, targets }: Mode): void {
  const { report } = bench;
  const files = ["esbc.obs", "esbc.nav", ...(isPrecise ? ["176.sp3", "177.sp3", "177.clk"] : [])];
  const configuration = readFileSync(join(PEER_SOURCES, `rtklib/${isPrecise ? "ppp" : "single-point"}.conf`), "utf8");
  writeFileSync(join(FOLDER, "run.conf"), `${configuration}${settings.join("\n")}\n`);
  const rtklib = bench.rtklib("-k", "run.conf", "-o", "rtklib.pos", ...files);
  const gnsskit = bench.cli("ppp", ...files, ...(isPrecise ? ["esbc.atx"] : []), ...options, "--csv", "gnsskit.csv");
  const [ours, theirs] = measureInTurn(rtklib ? [gnsskit, rtklib] : [gnsskit], bench.runs(runs), FOLDER);
  const track = readTrack("gnsskit.csv", /,/, 1);
  const peerTrack = rtklib && readTrack("rtklib.pos", /\s+/, 2);
  const aside = peerTrack === undefined ? "" : `; RTKLIB ${describeError(peerTrack, isStatic)}`;
  report.note(label, `${isStatic ? "last" : "RMS"} 3D error ${describeError(track, isStatic)}${aside}`);
  report.cost(ours, "RTKLIB", theirs, targets);
  if (peerTrack === undefined) return;
  const answer = (positions: readonly number[][]): number[] =>
    isStatic
      ? positions[positions.length - 1]
      : MARKER.map((_, axis) => positions.reduce((sum, each) => sum + each[axis], 0) / positions.length);
  const difference = distance(answer(track), answer(peerTrack));
  report.agree(`${isStatic ? "last" : "mean"} position`, difference, isPrecise ? 0.02 : 0.5, "m");
}

export function ppp(bench: Bench): void {
  if (!preparePlainFiles(bench)) return;
  position(bench, {
    label: "static PPP of a day, GPS",
    isPrecise: true,
    isStatic: true,
    options: ["--systems", "G"],
    settings: [],
    runs: 5,
    targets: { wall: 1, cpu: 1, memory: 200e6 },
  });
}

export function positioningModes(bench: Bench): void {
  if (!preparePlainFiles(bench)) return;
  const withGalileo = "pos1-navsys=9";
  position(bench, {
    label: "single point, GPS",
    isPrecise: false,
    isStatic: false,
    options: ["--systems", "G"],
    settings: [],
    runs: 3,
  });
  position(bench, {
    label: "static PPP, GPS and Galileo",
    isPrecise: true,
    isStatic: true,
    options: ["--systems", "G,E"],
    settings: [withGalileo],
    runs: 3,
  });
  position(bench, {
    label: "kinematic PPP, both systems, smoothed",
    isPrecise: true,
    isStatic: false,
    options: ["--systems", "G,E", "--kinematic", "--smooth"],
    settings: [withGalileo, "pos1-posmode=ppp-kine", "pos1-soltype=combined"],
    runs: 3,
  });
}
