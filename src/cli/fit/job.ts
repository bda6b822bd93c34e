import { GnssKitError, type Warning } from "../../errors/error.ts";
import { GravityField } from "../../forces/gravity/gravity-field.ts";
import { readEarthOrientation } from "../../formats/eop/index.ts";
import { readIcgem } from "../../formats/icgem/read-icgem.ts";
import { detectFormat, type FileFormat, FORMAT_TITLES } from "../../formats/input/detect.ts";
import { readLeapSeconds } from "../../formats/leap-seconds/index.ts";
import { mergeSp3 } from "../../formats/sp3/merge-sp3.ts";
import { readSp3 } from "../../formats/sp3/read-sp3.ts";
import type { Sp3File } from "../../formats/sp3/types.ts";
import { DataContext } from "../../frames/data-context.ts";
import { type FitPlan, planFit } from "../../workflows/orbit-fit/fit-orbits.ts";
import { fitSatellite } from "../../workflows/orbit-fit/fit-satellite.ts";
import type { OrbitResidual, SatelliteFit } from "../../workflows/orbit-fit/types.ts";

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** All that a run of `fit` depends on, as plain data that can go to a worker. */
export interface FitJob {
  /** Of any kind that the command takes. */
  readonly files: readonly NamedBytes[];
  readonly eop: readonly NamedBytes[];
  readonly against: readonly NamedBytes[];
  readonly satellites: readonly string[] | undefined;
  readonly degree: number | undefined;
  readonly withResiduals: boolean;
}

/** Seconds since the first epoch of the orbit files, then radial, along-track and cross-track (m). */
export type ResidualRow = readonly [number, number, number, number];

/** A satellite's fit as plain data. Without its last three fields, it is an entry of the JSON output. */
export interface FitSummary {
  readonly id: string;
  readonly status: SatelliteFit["status"];
  readonly reason: string | null;
  readonly rms: number | null;
  readonly predictionRms: number | null;
  readonly maneuvers: readonly { readonly date: string; readonly deltaV: readonly number[] }[];
  /** In GCRF. */
  readonly state: {
    readonly date: string;
    readonly position: readonly number[];
    readonly velocity: readonly number[];
  } | null;
  readonly parameters: Readonly<Record<string, number>>;
  readonly warnings: readonly Warning[];
  readonly residuals: readonly ResidualRow[];
  readonly predictionResiduals: readonly ResidualRow[];
}

const TAKEN: readonly FileFormat[] = ["sp3", "earth-orientation", "icgem", "leap-seconds"];

function sortByFormat(files: readonly NamedBytes[]): (format: FileFormat) => NamedBytes[] {
  const formats = files.map(({ name, bytes }) => {
    const format = detectFormat(bytes, { name });
    if (TAKEN.includes(format)) return format;
    const message = `${name} is ${FORMAT_TITLES[format]}, but fit takes SP3, Earth orientation, ICGEM and leap-second files`;
    throw new GnssKitError("WRONG_FORMAT", message, { file: name });
  });
  return (format) => files.filter((_, i) => formats[i] === format);
}

function atMostOne(files: readonly NamedBytes[], what: string): NamedBytes | undefined {
  if (files.length <= 1) return files[0];
  throw new GnssKitError("INVALID_ARGUMENT", `give one ${what}, got ${files.map(({ name }) => name).join(" and ")}`);
}

/** Skips the systems that are not asked for, unless that leaves nothing: an error can then say what there is. */
function readOrbits(files: readonly NamedBytes[], context: DataContext, satellites?: readonly string[]): Sp3File {
  const systems = satellites?.map((id) => id[0]).filter((letter) => /[A-Z]/.test(letter));
  const sp3 = mergeSp3(files.map(({ name, bytes }) => readSp3(bytes, { name, context, systems })));
  return systems !== undefined && sp3.satellites.size === 0 ? readOrbits(files, context) : sp3;
}

/** Reads a job's files. The plan's warnings include the readers'. */
export function openJob(job: FitJob): FitPlan {
  const warnings: Warning[] = [];
  const noted = <R extends { readonly warnings: readonly Warning[] }>(result: R): R => {
    warnings.push(...result.warnings);
    return result;
  };
  const ofFormat = sortByFormat(job.files);
  const leapFile = atMostOne(ofFormat("leap-seconds"), "leap-second file");
  const leapSeconds = leapFile && noted(readLeapSeconds(leapFile.bytes, { name: leapFile.name })).leapSeconds;
  const earthOrientation = [...ofFormat("earth-orientation"), ...job.eop].map(
    ({ name, bytes }) =>
      noted(readEarthOrientation(bytes, { name, context: new DataContext({ leapSeconds }) })).earthOrientation,
  );
  const context = new DataContext({ leapSeconds, earthOrientation });
  const orbits = (files: readonly NamedBytes[]): Sp3File | undefined =>
    files.length === 0 ? undefined : noted(readOrbits(files, context, job.satellites));
  const sp3 = orbits(ofFormat("sp3"));
  if (sp3 === undefined) throw new GnssKitError("MISSING_DATA", "none of the files is an SP3 orbit file");
  const gravityFile = atMostOne(ofFormat("icgem"), "gravity field");
  const { degree } = job;
  const field = gravityFile
    ? noted(readIcgem(gravityFile.bytes, { name: gravityFile.name, degree })).field
    : degree === undefined
      ? undefined
      : GravityField.egm96(degree);
  const plan = planFit(sp3, { context, gravityField: field, satellites: job.satellites, against: orbits(job.against) });
  return { ...plan, warnings: [...warnings, ...plan.warnings] };
}

/** Fits satellite number `index` of a plan. */
export function fitOne({ satellites, setup }: FitPlan, index: number, withResiduals: boolean): FitSummary {
  const fit = fitSatellite(satellites[index], setup);
  const { epochs, timeScale } = setup.sp3;
  const state = fit.propagator?.getInitialState();
  const drivers = fit.propagator?.getParametersDrivers().filter((driver) => driver.getName().startsWith("ECOM2")) ?? [];
  const rows = (residuals: readonly OrbitResidual[]): ResidualRow[] =>
    withResiduals ? residuals.map((r) => [r.date.durationFrom(epochs[0]), r.radial, r.alongTrack, r.crossTrack]) : [];
  return {
    id: fit.id,
    status: fit.status,
    reason: fit.reason ?? null,
    rms: fit.rms ?? null,
    predictionRms: fit.predictionRms ?? null,
    maneuvers: fit.maneuvers.map(({ date, deltaV }) => ({
      date: date.toString(timeScale, 3),
      deltaV: deltaV.toArray(),
    })),
    state: state
      ? { date: state.date.toString(timeScale), position: state.position.toArray(), velocity: state.velocity.toArray() }
      : null,
    parameters: Object.fromEntries(drivers.map((driver) => [driver.getName(), driver.getValue()])),
    warnings: fit.warnings,
    residuals: rows(fit.residuals),
    predictionResiduals: rows(fit.predictionResiduals),
  };
}
