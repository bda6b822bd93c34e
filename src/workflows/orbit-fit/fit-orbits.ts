import { checkFunction, checkInstance, checkOptions, checkPositive, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { GravityField } from "../../forces/gravity/gravity-field.ts";
import type { Sp3File, Sp3Satellite } from "../../formats/sp3/types.ts";
import { DataContext } from "../../frames/data-context.ts";
import { DAY } from "../../time/date-components.ts";
import { spanText } from "../../time/span-text.ts";
import { type FitSetup, fitSatellite } from "./fit-satellite.ts";
import type { OrbitFitOptions, OrbitFitResult } from "./types.ts";

/** Longest arc, and longest reach of a prediction, in days. */
const MAX_DAYS = 60;
/** m from the centre: above it, harmonics past degree 12 move an orbit by under a millimetre a day. */
const HIGH_ORBIT = 15e6;

function checkSp3(name: string, file: Sp3File): Sp3File {
  if (!(file?.satellites instanceof Map)) throw invalidArgument(name, "what readSp3 or mergeSp3 gives", file);
  if (file.epochs.length === 0) throw new GnssKitError("MISSING_DATA", `${name} has no epochs`);
  return file;
}

function checkReach(sp3: Sp3File, against: Sp3File | undefined): void {
  const ends = [sp3, against ?? sp3].flatMap(({ epochs }) => [epochs[0], epochs[epochs.length - 1]]);
  ends.sort((a, b) => a.compareTo(b));
  if (ends[3].durationFrom(ends[0]) <= MAX_DAYS * DAY) return;
  const other =
    against === undefined ? "" : `, and those to compare with ${spanText(against.epochs[0], against.epochs.at(-1))}`;
  throw new GnssKitError(
    "OUT_OF_RANGE",
    `a fit reaches over at most ${MAX_DAYS} days, but the positions span ${spanText(sp3.epochs[0], sp3.epochs.at(-1))}${other}`,
  );
}

function select(sp3: Sp3File, choices: readonly string[] | undefined, warnings: Warning[]): Sp3Satellite[] {
  const all = [...sp3.satellites.values()].filter(({ records }) => records.length > 0);
  if (choices !== undefined && !Array.isArray(choices)) throw invalidArgument("satellites", "an array", choices);
  const prefixes = (choices ?? []).map((choice) => {
    const match = typeof choice === "string" ? /^([A-Z])(\d{1,3})?$/.exec(choice.toUpperCase()) : null;
    if (match === null)
      throw invalidArgument("each satellite", "a system letter such as G, or an id such as G05", choice);
    return match[1] + (match[2]?.padStart(2, "0") ?? "");
  });
  const matches = (id: string, prefix: string): boolean => id === prefix || id[0] === prefix;
  const chosen = all.filter(({ id }) => choices === undefined || prefixes.some((prefix) => matches(id, prefix)));
  const absent = prefixes.filter((prefix) => !all.some(({ id }) => matches(id, prefix))).join(", ");
  if (chosen.length === 0) {
    const present = all.map(({ id }) => id).join(" ") || "none";
    throw new GnssKitError(
      "MISSING_DATA",
      `there are no positions of ${absent || "any satellite asked for"}; the satellites are: ${present}`,
    );
  }
  if (absent !== "") warnings.push({ code: "MISSING_SATELLITE", message: `there are no positions of ${absent}` });
  return chosen;
}

/** The context given, unless its Earth orientation misses the dates: then the fit goes on without any. */
function usableContext(context: DataContext, { epochs }: Sp3File, warnings: Warning[]): DataContext {
  const { earthOrientation, timeScales } = context;
  if (epochs.every((date) => earthOrientation?.covers(date))) return context;
  const held = earthOrientation
    ? ` (the data given run from ${earthOrientation.firstDay} to ${earthOrientation.lastDay})`
    : "";
  const message =
    `there is no Earth orientation for ${spanText(epochs[0], epochs.at(-1))}${held}, so fits will be tens of metres off instead of ` +
    "centimetres: give an IERS finals2000A or C04 file that covers these dates";
  warnings.push({ code: "MISSING_EARTH_ORIENTATION", message });
  return new DataContext({ leapSeconds: timeScales.leapSeconds });
}

/** A job that is checked and ready: its satellites can be fitted in any order, or in different threads. */
export interface FitPlan {
  readonly satellites: readonly Sp3Satellite[];
  readonly setup: FitSetup;
  readonly warnings: readonly Warning[];
}

export function planFit(sp3: Sp3File, options: OrbitFitOptions): FitPlan {
  const {
    against,
    gravityField,
    poorFitRms = 0.2,
    onProgress,
  } = checkOptions(options, ["context", "satellites", "against", "gravityField", "poorFitRms", "onProgress"]);
  if (onProgress !== undefined) checkFunction("onProgress", onProgress);
  const warnings: Warning[] = [];
  checkReach(checkSp3("the orbit file", sp3), against && checkSp3("against", against));
  if (gravityField !== undefined) checkInstance("gravityField", gravityField, GravityField);
  const satellites = select(sp3, options.satellites, warnings);
  const context = usableContext(
    checkInstance("context", options.context ?? DataContext.DEFAULT, DataContext),
    sp3,
    warnings,
  );
  const builtIn: GravityField[] = [];
  const fieldAt = (radius: number): GravityField => {
    const degree = radius > HIGH_ORBIT ? 12 : 36;
    builtIn[degree] ??= gravityField ?? GravityField.egm96(degree);
    return builtIn[degree];
  };
  return {
    satellites,
    warnings,
    setup: { sp3, against, context, fieldAt, poorFitRms: checkPositive("poorFitRms", poorFitRms) },
  };
}

/**
 * Fits a dynamic orbit to each satellite's positions: gravity, solid tides, Sun, Moon, relativity, nine ECOM2 terms,
 * and an impulse wherever the file flags a maneuver. A satellite that fits badly, or not at all, is marked.
 */
export function fitOrbits(sp3: Sp3File, options: OrbitFitOptions = {}): OrbitFitResult {
  const { satellites, setup, warnings } = planFit(sp3, options);
  const fits = satellites.map((satellite, i) => {
    const fit = fitSatellite(satellite, setup);
    options.onProgress?.({ done: i + 1, total: satellites.length, satellite: fit });
    return fit;
  });
  return { satellites: fits, warnings };
}
