import { MOON, SUN } from "../../bodies/celestial-body.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { BatchLSEstimator } from "../../estimation/batch/batch-ls-estimator.ts";
import type { BatchLSResult } from "../../estimation/batch/result.ts";
import type { GravityField } from "../../forces/gravity/gravity-field.ts";
import { HarmonicGravity } from "../../forces/gravity/harmonic-gravity.ts";
import { Relativity } from "../../forces/gravity/relativity.ts";
import { SolidTides } from "../../forces/gravity/solid-tides.ts";
import { ThirdBodyAttraction } from "../../forces/gravity/third-body-attraction.ts";
import type { ImpulseManeuver } from "../../forces/maneuvers/impulse-maneuver.ts";
import { ECOM2 } from "../../forces/radiation/ecom2.ts";
import type { Sp3File, Sp3Satellite } from "../../formats/sp3/types.ts";
import type { DataContext } from "../../frames/data-context.ts";
import type { Frame } from "../../frames/frame.ts";
import type { Vector3D } from "../../math/vector.ts";
import { ObservableSatellite } from "../../measurements/observable-satellite.ts";
import { Position } from "../../measurements/types/position.ts";
import { LocalOrbitalAttitude } from "../../orbits/attitude.ts";
import { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { Ephemeris } from "../../propagation/ephemeris.ts";
import { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { dateDriverOf, flaggedBurns } from "./burns.ts";
import type { OrbitResidual, SatelliteFit } from "./types.ts";

/** What all the satellites of one job share. */
export interface FitSetup {
  readonly sp3: Sp3File;
  readonly against: Sp3File | undefined;
  readonly context: DataContext;
  readonly fieldAt: (radius: number) => GravityField;
  readonly poorFitRms: number;
}

interface Sample {
  readonly date: AbsoluteDate;
  /** In GCRF. */
  readonly position: Vector3D;
}

/** m: the accuracy of precise orbits, in each component. */
const POSITION_SIGMA = 0.02;
/** m in a step: under half a millimetre after a day. */
const TOLERANCE = 1e-4;
/** m/s²: ten times a GNSS satellite's solar pressure. It binds only arcs too short to show every term. */
const ECOM_SIGMA = 1e-6;
/** Sigmas: a further step would change the RMS by less than 0.01%. */
const THRESHOLD = 0.2;

function frameOf(file: Sp3File, context: DataContext): Frame {
  return file.frame.isPseudoInertial() ? file.frame : context.itrf;
}

function inertialSamples(records: readonly Sample[], frame: Frame, { gcrf }: DataContext): Sample[] {
  return records.map(({ date, position }) => ({
    date,
    position: frame.getTransformTo(gcrf, date).transformPosition(position),
  }));
}

function firstGuess({ ephemeris, records }: Sp3Satellite, frame: Frame, { gcrf }: DataContext): SpacecraftState {
  const date = ephemeris.getArcs()[0]?.start;
  if (date === undefined) {
    throw new GnssKitError(
      "MISSING_DATA",
      `a fit needs ten positions in a row with no gap or maneuver, and there are ${records.length} in all`,
    );
  }
  const { position, velocity } = frame
    .getTransformTo(gcrf, date)
    .transformPVCoordinates(ephemeris.getPVCoordinates(date));
  return new SpacecraftState({ date, position, velocity });
}

function residualsOf(ephemeris: Ephemeris, samples: readonly Sample[]): OrbitResidual[] {
  const orbital = new LocalOrbitalAttitude("QSW");
  return samples.map(({ date, position }) => {
    const state = ephemeris.getState(date);
    const { x, y, z } = orbital.getAxes(state);
    const miss = position.subtract(state.position);
    return { date, radial: miss.dotProduct(x), alongTrack: miss.dotProduct(y), crossTrack: miss.dotProduct(z) };
  });
}

function rmsOf(residuals: readonly OrbitResidual[]): number | undefined {
  const sum = residuals.reduce((total, r) => total + r.radial ** 2 + r.alongTrack ** 2 + r.crossTrack ** 2, 0);
  return residuals.length === 0 ? undefined : Math.sqrt(sum / residuals.length);
}

/** Fits with the burns held in mid-interval, where their ΔV is nearly linear, and then frees their dates. */
function estimate(
  id: string,
  estimator: BatchLSEstimator,
  burns: readonly ImpulseManeuver[],
  warnings: Warning[],
): BatchLSResult {
  const held = estimator.estimate();
  if (burns.length === 0) return held;
  for (const burn of burns) dateDriverOf(burn).setSelected(true);
  try {
    return estimator.estimate();
  } catch (error) {
    if (!(error instanceof GnssKitError)) throw error;
    for (const burn of burns) dateDriverOf(burn).setSelected(false);
    const message = `the positions of ${id} do not fix the time of its burn, which is put in mid-interval, so ΔV is rough`;
    warnings.push({ code: "MANEUVER_TIME_UNKNOWN", message });
    return held;
  }
}

function predict(
  id: string,
  fitted: Ephemeris,
  propagator: NumericalPropagator,
  setup: FitSetup,
  warnings: Warning[],
): OrbitResidual[] {
  const { against, context } = setup;
  if (against === undefined) return [];
  const all = against.satellites.get(id)?.records ?? [];
  // A flag is about the interval before its epoch. Burns outside the arc were not fitted.
  const flagged = [...(setup.sp3.satellites.get(id)?.records.slice(0, 1) ?? []), ...all].filter(
    ({ maneuver }) => maneuver,
  );
  const later = flagged.find(({ date }) => date.isAfter(fitted.end))?.date;
  const earlier = flagged
    .map(({ date }) => date)
    .filter((date) => !date.isAfter(fitted.start))
    .sort((a, b) => b.compareTo(a))[0];
  const records = all.filter(
    ({ date }) => (later === undefined || date.isBefore(later)) && (earlier === undefined || !date.isBefore(earlier)),
  );
  if (later !== undefined) {
    const message = `${id} maneuvers before ${later.toString("GPS")}: the prediction is compared only up to then`;
    warnings.push({ code: "MANEUVER_IN_PREDICTION", message });
  }
  if (earlier !== undefined && all[0]?.date.isBefore(earlier)) {
    const message = `${id} maneuvered before ${earlier.toString("GPS")}: the prediction is compared only from then on`;
    warnings.push({ code: "MANEUVER_IN_PREDICTION", message });
  }
  if (records.length === 0) return [];
  try {
    // From the end of the arc, unless there are earlier positions to compare with.
    const origin = records[0].date.isBefore(fitted.end) ? propagator.getInitialState() : fitted.getState(fitted.end);
    const onward = new NumericalPropagator(origin, {
      forces: propagator.getAllForceModels(),
      tolerance: TOLERANCE,
    });
    const ephemeris = onward.getEphemeris(records[0].date, records[records.length - 1].date);
    return residualsOf(ephemeris, inertialSamples(records, frameOf(against, context), context));
  } catch (error) {
    if (!(error instanceof GnssKitError)) throw error;
    warnings.push({ code: "MISSING_PREDICTION", message: `${id} cannot be predicted: ${error.message}` });
    return [];
  }
}

function fitOrThrow(satellite: Sp3Satellite, setup: FitSetup, warnings: Warning[]): SatelliteFit {
  const { id } = satellite;
  const { context, poorFitRms } = setup;
  const frame = frameOf(setup.sp3, context);
  const guess = firstGuess(satellite, frame, context);
  const samples = inertialSamples(satellite.records, frame, context);
  const field = setup.fieldAt(guess.position.getNorm());
  const sunlight = new ECOM2(2, 1, 0, SUN);
  const burns = flaggedBurns(satellite, warnings);
  const gravity = [new HarmonicGravity(field, context), new SolidTides(field, context), new Relativity()];
  const forces = [...gravity, new ThirdBodyAttraction(SUN), new ThirdBodyAttraction(MOON), sunlight, ...burns];
  const propagator = new NumericalPropagator(guess, { forces, tolerance: TOLERANCE });
  const estimator = new BatchLSEstimator(propagator, { threshold: THRESHOLD, maxIterations: 15 });
  const observed = new ObservableSatellite(0);
  estimator.addMeasurements(
    samples.map(({ date, position }) => new Position(date, position, POSITION_SIGMA, 1, observed)),
  );
  for (const driver of sunlight.getParametersDrivers()) {
    driver.setSelected(true);
    estimator.constrainParameter(driver, ECOM_SIGMA);
  }

  const [fitted] = estimate(id, estimator, burns, warnings).ephemerides;
  const residuals = residualsOf(fitted, samples);
  const predictionResiduals = predict(id, fitted, propagator, setup, warnings);
  const rms = rmsOf(residuals) as number;
  const isPoor = rms > poorFitRms;
  const cause =
    context.earthOrientation === undefined
      ? "there is no Earth orientation"
      : "an unflagged maneuver or an unmodelled force is likely";
  return {
    id,
    status: isPoor ? "poor-fit" : "ok",
    reason: isPoor ? `the RMS is above ${poorFitRms} m: ${cause}` : undefined,
    rms,
    predictionRms: rmsOf(predictionResiduals),
    maneuvers: burns.map((burn) => ({ date: burn.getDate() as AbsoluteDate, deltaV: burn.getDeltaV() })),
    residuals,
    predictionResiduals,
    propagator,
    warnings,
  };
}

/** A satellite that cannot be fitted is marked, so that the others go on. */
export function fitSatellite(satellite: Sp3Satellite, setup: FitSetup): SatelliteFit {
  const warnings: Warning[] = [];
  try {
    return fitOrThrow(satellite, setup, warnings);
  } catch (error) {
    if (!(error instanceof GnssKitError)) throw error;
    const nothing = { rms: undefined, predictionRms: undefined, propagator: undefined };
    return {
      id: satellite.id,
      status: "failed",
      reason: error.message,
      ...nothing,
      maneuvers: [],
      residuals: [],
      predictionResiduals: [],
      warnings,
    };
  }
}
