import { MOON, SUN } from "../../bodies/celestial-body.ts";
import { checkInstance, checkOptions, checkPositive, invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { BatchLSEstimator } from "../../estimation/batch/batch-ls-estimator.ts";
import type { BatchLSResult } from "../../estimation/batch/result.ts";
import type { BatchLSProgress } from "../../estimation/batch/search.ts";
import type { ForceModel } from "../../forces/force-model.ts";
import { GravityField } from "../../forces/gravity/gravity-field.ts";
import { HarmonicGravity } from "../../forces/gravity/harmonic-gravity.ts";
import { Relativity } from "../../forces/gravity/relativity.ts";
import { SolidTides } from "../../forces/gravity/solid-tides.ts";
import { ThirdBodyAttraction } from "../../forces/gravity/third-body-attraction.ts";
import type { RadiationSensitive } from "../../forces/radiation/radiation-sensitive.ts";
import { SolarRadiationPressure } from "../../forces/radiation/solar-radiation-pressure.ts";
import type { CrdPass } from "../../formats/laser/crd-types.ts";
import type { StationCatalog } from "../../formats/laser/station-catalog.ts";
import { DataContext } from "../../frames/data-context.ts";
import { DynamicOutlierFilter } from "../../measurements/modifiers/outlier-filters.ts";
import { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import { type LaserMeasurementOptions, laserMeasurements, RANGE_OPTIONS } from "./laser-measurements.ts";

/** The models of a laser fit. */
export interface LaserFitOptions extends Omit<LaserMeasurementOptions, "satellite"> {
  /** Default: EGM96 to degree 20. */
  readonly gravityField?: GravityField;
  /** The surface that sunlight pushes on. Default: no solar pressure. */
  readonly spacecraft?: RadiationSensitive;
  /** Further forces. Selected drivers, theirs and the spacecraft's, are estimated too. */
  readonly forces?: readonly ForceModel[];
  /** Rejects ranges this many sigmas off, as `DynamicOutlierFilter` does. Default: none is rejected. */
  readonly outlierThreshold?: number;
  readonly onProgress?: (progress: BatchLSProgress) => void;
}

/** An orbit fitted to laser ranges. */
export interface LaserFitResult {
  /** At the date of the guess, and in its frame. */
  readonly state: SpacecraftState;
  /** Starts from `state`, with the forces of the fit. */
  readonly propagator: NumericalPropagator;
  /** The number of ranges used. */
  readonly ranges: number;
  /** m, of their residuals. */
  readonly rms: number;
  readonly result: BatchLSResult;
  readonly warnings: readonly Warning[];
}

/**
 * Fits position and velocity to two-way laser ranges, under the Earth's field and solid tides, the Sun, the Moon,
 * relativity and solar pressure. `guess` carries the mass, and should be dated among the ranges.
 */
export function fitLaserRanges(
  passes: readonly CrdPass[],
  catalog: StationCatalog,
  guess: SpacecraftState,
  options: LaserFitOptions = {},
): LaserFitResult {
  checkOptions(options, [...RANGE_OPTIONS, "gravityField", "spacecraft", "forces", "outlierThreshold", "onProgress"]);
  const {
    gravityField = GravityField.egm96(20),
    spacecraft,
    forces = [],
    outlierThreshold,
    onProgress,
    ...rest
  } = options;
  const { measurements, warnings } = laserMeasurements(passes, catalog, rest);
  const { context = DataContext.DEFAULT } = options;
  if (!Array.isArray(forces)) throw invalidArgument("forces", "an array", forces);
  const propagator = new NumericalPropagator(checkInstance("guess", guess, SpacecraftState), {
    forces: [
      new HarmonicGravity(gravityField, context),
      new SolidTides(gravityField, context),
      new ThirdBodyAttraction(SUN),
      new ThirdBodyAttraction(MOON),
      new Relativity(),
      ...(spacecraft === undefined ? [] : [new SolarRadiationPressure(SUN, spacecraft)]),
      ...forces,
    ],
    // A three-day LAGEOS fit moves by under a millimetre between ten times this and a tenth of it.
    tolerance: 1e-5,
  });
  if (outlierThreshold !== undefined) {
    const filter = new DynamicOutlierFilter(0, checkPositive("outlierThreshold", outlierThreshold));
    for (const measurement of measurements) measurement.addModifier(filter);
  }
  const estimator = new BatchLSEstimator(propagator, { threshold: 0.01, onProgress });
  estimator.addMeasurements(measurements);
  const result = estimator.estimate();
  const [{ count, rms }] = result.byType;
  const all = [...warnings, ...result.warnings];
  return { state: result.states[0], propagator, ranges: count, rms: rms[0], result, warnings: all };
}
