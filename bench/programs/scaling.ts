// Whole orbit fits of a chosen size, on simulated positions. Each call is one fit.
import {
  BatchLSEstimator,
  GravityField,
  HarmonicGravity,
  MOON,
  NumericalPropagator,
  ObservableSatellite,
  Position,
  SpacecraftState,
  SUN,
  simulateMeasurements,
  ThirdBodyAttraction,
  Vector3D,
} from "gnsskit";
import { START } from "./inputs.ts";
import type { Case } from "./timer.ts";

const SIGMA = 0.02;

/** A GPS-like orbit whose node depends on `index`, started `offset` metres too high. */
function propagatorOf(index: number, offset: number): NumericalPropagator {
  const [cos, sin] = [Math.cos(index), Math.sin(index)];
  const position = new Vector3D(cos, sin, 0).scalarMultiply(26.56e6 + offset);
  const velocity = new Vector3D(-2222 * sin, 2222 * cos, 3173);
  const forces = [
    new HarmonicGravity(GravityField.egm96(12)),
    new ThirdBodyAttraction(SUN),
    new ThirdBodyAttraction(MOON),
  ];
  return new NumericalPropagator(new SpacecraftState({ date: START, position, velocity }), { forces });
}

/** All the satellites are in one estimator. */
export function batchFit(_: string, satellites: number, days: number, perDay: number): Case {
  const indices = Array.from({ length: satellites }, (_, index) => index);
  const schedules = indices.map((index) => {
    const satellite = new ObservableSatellite(index);
    return {
      step: 86_400 / perDay,
      build: (date: typeof START) => new Position(date, Vector3D.ZERO, SIGMA, 1, satellite),
    };
  });
  const span = { start: START, end: START.shiftedBy(86_400 * days), seed: 1 };
  const truth = indices.map((index) => propagatorOf(index, 0));
  const measurements = simulateMeasurements(truth, schedules, span);
  let reducedChiSquare = Number.NaN;
  let evaluations = 0;
  return {
    call: () => {
      const estimator = new BatchLSEstimator(indices.map((index) => propagatorOf(index, 1)));
      estimator.addMeasurements(measurements);
      ({ reducedChiSquare, evaluations } = estimator.estimate());
      return reducedChiSquare;
    },
    answers: () => ({ reducedChiSquare: [reducedChiSquare], evaluations: [evaluations] }),
  };
}
