import { checkInstance } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { ObservationEpoch } from "../../formats/observations/types.ts";
import type { Vector3D } from "../../math/vector.ts";
import { AntennaCatalog } from "../../models/antenna/antenna-catalog.ts";
import { CodeFixer } from "./code-fix.ts";
import { CombinedAntennas } from "./combined-antennas.ts";
import { PhaseArcs } from "./phase-arcs.ts";
import { PppFilter } from "./ppp-filter.ts";
import { type Link, PppModel } from "./ppp-model.ts";
import { PreciseProducts } from "./precise-products.ts";
import { PositioningRun } from "./run.ts";
import { SignalSelector } from "./signals.ts";
import { singlePointPosition } from "./single-point.ts";
import type { PositioningData, PositioningOptions, PositioningResult } from "./types.ts";

/** m²: what the first fix from code leaves out, chiefly the satellites' antenna offsets. */
const CODE_FIX_VARIANCE: number = 2 ** 2;
/** A sound run rejects far less of its phase than this. */
const POOR_FIT_SHARE = 0.05;

/** The marker to a few metres, from the code alone. */
function markerFromCode(
  run: PositioningRun,
  fixer: CodeFixer,
  { date, header }: ObservationEpoch,
  links: readonly Link[],
  previous: Vector3D | undefined,
): Vector3D | undefined {
  const ranges = links.map(({ combination: { satellite, system, code, carriers }, emission }) => ({
    satellite,
    system,
    emitter: emission.position,
    range: code + emission.clock,
    variance: CODE_FIX_VARIANCE,
    noiseGain: carriers.noiseGain,
  }));
  const start = previous ?? header.approximatePosition;
  const fix = fixer.fix(ranges, { earth: run.context.earth, date, elevationMask: run.elevationMask, start });
  return fix?.position.subtract(fix.site.antennaOffset(header));
}

function warnOfPoorFit(run: PositioningRun): void {
  const { count, rejected } = run.phase.summary();
  if (rejected <= POOR_FIT_SHARE * (count + rejected)) return;
  const hint = run.kinematic ? "" : "; if the antenna moved, run it as kinematic";
  run.warn("POOR_FIT", `${rejected} of ${count + rejected} phases were rejected, so the result is doubtful${hint}`);
}

/**
 * Precise point positioning from ionosphere-free GPS and Galileo code and phase, with float ambiguities.
 * A day gives a static marker to a centimetre or two; smoothed kinematic positions are good to a few centimetres.
 */
export function precisePointPosition(data: PositioningData, options: PositioningOptions = {}): PositioningResult {
  const run = new PositioningRun("ppp", data, options);
  const { orbits, clocks } = data;
  if (orbits === undefined) throw new GnssKitError("MISSING_DATA", "PPP needs precise orbits: an SP3 file");
  checkInstance("the orbits' satellites", orbits?.satellites, Map);
  if (clocks !== undefined) checkInstance("the clocks' satellites", clocks?.satellites, Map);
  if (data.antennas !== undefined) checkInstance("antennas", data.antennas, AntennaCatalog);

  const selector = new SignalSelector(run.systems);
  const arcs = new PhaseArcs(run.systems);
  const products = new PreciseProducts(orbits, clocks, run.context.itrf);
  const antennas = new CombinedAntennas(run, data.antennas);
  const model = new PppModel(run, antennas);
  const filter = new PppFilter(run);
  const fixer = new CodeFixer();
  for (const epoch of run.epochs()) {
    const combinations = arcs.combine(epoch, selector.select(epoch.satellites));
    if (!run.isDue(epoch.date)) continue;
    const links = run.withProducts(combinations, (combination): Link | undefined => {
      const emission = products.emission(combination.satellite, epoch.date, combination.code);
      return emission && { combination, emission };
    });
    let marker = filter.position;
    if (run.kinematic || marker === undefined) marker = markerFromCode(run, fixer, epoch, links, marker);
    const reduced = marker && model.reduce(epoch, links, marker);
    // One satellite only sets the clock.
    if (reduced !== undefined && reduced.links.length > 1) filter.update(reduced);
  }

  const epochs = filter.finish();
  const spans = [{ name: "orbits", start: orbits.epochs[0], end: orbits.epochs.at(-1) }];
  if (clocks !== undefined) spans.push({ name: "clocks", start: clocks.epochs[0], end: clocks.epochs.at(-1) });
  run.conclude(epochs.length, "code and phase on two bands", "a precise orbit and clock", spans);
  antennas.conclude();
  warnOfPoorFit(run);
  if (clocks === undefined && orbits.interval > 30) {
    run.warn(
      "CLOCKS_FROM_ORBITS",
      `there is no clock file, so the SP3 clocks, ${orbits.interval} s apart, are interpolated`,
    );
  }
  return run.result(epochs[epochs.length - 1], epochs);
}

/** PPP if `data` has precise orbits, and otherwise single point from its broadcast orbits. */
export function solvePosition(data: PositioningData, options: PositioningOptions = {}): PositioningResult {
  if (data?.orbits !== undefined) return precisePointPosition(data, options);
  if (data?.observations === undefined) return singlePointPosition(data, options);
  if (data.navigation === undefined) {
    throw new GnssKitError("MISSING_DATA", "there are no orbits: give an SP3 file for PPP, or a RINEX navigation file");
  }
  const unused = { code: "UNUSED_FILE", message: "precise clocks need an SP3 file too, so this is single point" };
  const warnings = [...(data.warnings ?? []), ...(data.clocks === undefined ? [] : [unused])];
  return singlePointPosition({ ...data, warnings }, options);
}
