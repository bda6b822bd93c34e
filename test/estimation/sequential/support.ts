import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { DEGREE, Vector3D } from "gnsskit/math";
import {
  GroundStation,
  ObservableSatellite,
  Position,
  Range,
  RangeRate,
  simulateMeasurements,
} from "gnsskit/measurements";
import { keplerianToCartesian, SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";
import { inverse, Matrix } from "ml-matrix";

export const START = AbsoluteDate.parse("2020-06-25T00:00:00 GPS");
export const at = (seconds) => START.shiftedBy(seconds);
export const satellite = new ObservableSatellite(0);

export function stateOn(semiMajorAxis, eccentricity = 0.01, trueAnomaly = 0.3) {
  const elements = {
    semiMajorAxis,
    eccentricity,
    inclination: 1,
    ascendingNode: 0.5,
    perigeeArgument: 0.2,
    trueAnomaly,
  };
  const { position, velocity } = keplerianToCartesian(elements);
  return new SpacecraftState({ date: START, position, velocity, mass: 500 });
}

export const componentsOf = ({ position, velocity }) => [...position.toArray(), ...velocity.toArray()];

export function displaced(state, [x, y, z, vx, vy, vz]) {
  const position = state.position.add(new Vector3D(x, y, z));
  return new SpacecraftState({ ...state, position, velocity: state.velocity.add(new Vector3D(vx, vy, vz)) });
}

export function makeStations() {
  const sites = [
    [20, -100],
    [35, 90],
    [-10, -40],
  ];
  return sites.map(([latitude, longitude], i) => {
    const point = new GeodeticPoint(latitude * DEGREE, longitude * DEGREE, 100);
    return new GroundStation(new TopocentricFrame(DataContext.DEFAULT.earth, point, `site${i}`));
  });
}

/** Simulated two-way ranges (0.5 m) and range rates (1 mm/s). */
export function tracking(propagator, stations, { hours = 6, seed = 1, modify = (_range, _index) => {} } = {}) {
  const schedules = stations.map((station, index) => ({
    step: 300,
    station,
    build: (date) => {
      const range = new Range(station, true, date, 0, 0.5, 1, satellite);
      modify(range, index);
      return [range, new RangeRate(station, date, 0, 1e-3, 1, true, satellite)];
    },
  }));
  return simulateMeasurements(propagator, schedules, { start: at(300), end: at(3600 * hours), seed });
}

/** Simulated positions (1 m). */
export function positions(propagator, step, end, seed = 1, noise = 1) {
  const build = (date) => new Position(date, Vector3D.ZERO, 1, 1, satellite);
  return simulateMeasurements(propagator, [{ step, build }], { start: at(step), end: at(end), seed, noise });
}

export const keplerian = (state, forces = []) => new NumericalPropagator(state, { forces, tolerance: 1e-7 });

/** The squared error of an epoch's first state, in units of its covariance: 6 on average. */
export function normalisedError(epoch, truth) {
  const error = Matrix.columnVector(componentsOf(epoch.states[0])).sub(Matrix.columnVector(componentsOf(truth)));
  return inverse(epoch.getStateCovariance()).mmul(error).dot(error);
}
