import { Matrix } from "ml-matrix";
import { describe } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { STATE_SIZE } from "../../forces/force-sum.ts";
import type { EstimatedMeasurement } from "../../measurements/estimated-measurement.ts";
import { type SpacecraftState, stateComponents, stateFromComponents } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { STATE_NAMES } from "../batch/parameters.ts";
import { zeros } from "../kalman/arguments.ts";
import { integrateNoise, type ParameterNoise } from "./process-noise.ts";

/** One satellite at the start of a run. */
export interface SatelliteSetup {
  readonly propagator: NumericalPropagator;
  readonly state: SpacecraftState;
  /** 6 × 6; undefined for a state held fixed. */
  readonly covariance: Matrix | undefined;
  readonly densities: readonly number[] | undefined;
}

/** One estimated driver at the start of a run. */
export interface DriverSetup {
  readonly driver: ParameterDriver;
  readonly value: number;
  readonly sigma: number;
  readonly noise: ParameterNoise | undefined;
}

/** The models' answer for one step from a reference point. */
export interface Prediction {
  readonly x: number[];
  readonly states: SpacecraftState[];
  readonly F: Matrix;
  readonly Q: Matrix;
}

/**
 * Lays an orbit problem out as a filter's vector: ONE, then position, velocity and mass of each satellite, then the
 * drivers. Mass is there so that it follows what is learnt about a burn that is already over.
 */
export class OrbitModel {
  readonly satellites: readonly SatelliteSetup[];
  readonly drivers: readonly DriverSetup[];
  readonly size: number;
  /** Of every element after ONE. */
  readonly names: readonly string[];
  /** The elements that results list: the free states without their mass, and the drivers. */
  readonly reported: readonly number[];
  private readonly firstDriver: number;
  private readonly columns: Map<ParameterDriver, number>;

  constructor(satellites: readonly SatelliteSetup[], drivers: readonly DriverSetup[]) {
    this.satellites = satellites;
    this.drivers = drivers;
    this.firstDriver = this.stateColumn(satellites.length);
    this.size = this.firstDriver + drivers.length;
    this.columns = new Map(drivers.map(({ driver }, i) => [driver, this.firstDriver + i]));
    const stateNames = satellites.flatMap((_, index) =>
      [...STATE_NAMES, "mass"].map((name) => (satellites.length > 1 ? `${name}[${index}]` : name)),
    );
    this.names = [...stateNames, ...drivers.map(({ driver }) => driver.getName())];
    const free = satellites.flatMap(({ covariance }, index) =>
      covariance === undefined ? [] : STATE_NAMES.map((_, k) => this.stateColumn(index) + k),
    );
    this.reported = [...free, ...this.columns.values()];
  }

  stateColumn(index: number): number {
    return 1 + STATE_SIZE * index;
  }

  driverAt(column: number): ParameterDriver | undefined {
    return this.drivers[column - this.firstDriver]?.driver;
  }

  prior(): { x: number[]; P: Matrix } {
    const x = [
      1,
      ...this.satellites.flatMap(({ state }) => stateComponents(state)),
      ...this.drivers.map(({ value }) => value),
    ];
    const P = Matrix.diag([...zeros(this.firstDriver), ...this.drivers.map(({ sigma }) => sigma * sigma)]);
    for (const [index, { covariance }] of this.satellites.entries()) {
      if (covariance !== undefined) P.setSubMatrix(covariance, this.stateColumn(index), this.stateColumn(index));
    }
    return { x, P };
  }

  /** The states that `x` holds, with the dates and perturbations of `models`. */
  statesOf(x: readonly number[], models: readonly SpacecraftState[]): SpacecraftState[] {
    return models.map((model, index) => {
      const components = x.slice(this.stateColumn(index), this.stateColumn(index + 1));
      return stateFromComponents(model, model.date, components, model.perturbation);
    });
  }

  /** Puts `x` in the drivers and `states` in the propagators. */
  write(x: readonly number[], states: readonly SpacecraftState[]): void {
    for (const [driver, column] of this.columns) driver.setValue(x[column]);
    for (const [index, state] of states.entries()) this.satellites[index].propagator.resetInitialState(state);
  }

  /** The most likely point within the drivers' bounds: each driver that is outside is held at its bound in turn. */
  bounded(x: readonly number[], covariance: () => Matrix): readonly number[] {
    let point = x;
    let P: Matrix | undefined;
    const clipped = (j: number): number => {
      const driver = this.driverAt(j) as ParameterDriver;
      return Math.min(Math.max(point[j], driver.getMinValue()), driver.getMaxValue());
    };
    for (let round = 0; round < this.drivers.length; round++) {
      const outside = [...this.columns.values()].filter((j) => clipped(j) !== point[j]);
      if (outside.length === 0) break;
      const current: Matrix = P ?? covariance();
      const excess = (j: number): number => (clipped(j) - point[j]) ** 2 / current.get(j, j);
      const held = outside.reduce((worst, j) => (excess(j) > excess(worst) ? j : worst));
      const column = current.getColumnVector(held);
      const gain = Matrix.mul(column, current.get(held, held) > 0 ? 1 / current.get(held, held) : 0);
      const bound = clipped(held);
      const shift = bound - point[held];
      point = point.map((value, j) => (j === held ? bound : value + gain.get(j, 0) * shift));
      P = Matrix.sub(current, gain.mmul(column.transpose())).setRow(held, zeros(this.size));
    }
    return point;
  }

  /** Propagates `x`, whose states are `states`, to `date`. Drivers are held constant within the step. */
  predict(x: readonly number[], states: readonly SpacecraftState[], date: AbsoluteDate): Prediction {
    this.write(x, states);
    const prediction = { x: [...x], states: [], F: Matrix.eye(this.size), Q: Matrix.zeros(this.size, this.size) };
    for (const index of states.keys()) this.predictSatellite(index, date, prediction);
    const step = Math.abs(date.durationFrom(states[0].date));
    for (const [i, { noise, value }] of this.drivers.entries()) {
      if (noise === undefined) continue;
      const { Q, tau, mu = value } = noise;
      const j = this.firstDriver + i;
      prediction.Q.set(j, j, tau === undefined ? Q * step : (-Q * tau * Math.expm1((-2 * step) / tau)) / 2);
      if (tau === undefined) continue;
      prediction.F.set(j, j, Math.exp(-step / tau));
      prediction.x[j] += (x[j] - mu) * Math.expm1(-step / tau);
    }
    return prediction;
  }

  /** The derivatives of each component of a measurement by the whole vector. */
  designRows(estimated: EstimatedMeasurement): number[][] {
    const rows = estimated.getEstimatedValue().map(() => zeros(this.size));
    for (const [place, satellite] of estimated.getObservedMeasurement().getSatellites().entries()) {
      const first = this.stateColumn(satellite.getPropagatorIndex());
      for (const [i, slopes] of estimated.getStateDerivatives(place).entries()) {
        for (const [k, slope] of slopes.entries()) rows[i][first + k] += slope;
      }
    }
    for (const driver of estimated.getDerivativesDrivers()) {
      const column = this.columnOf(driver);
      for (const [i, slope] of estimated.getParameterDerivatives(driver).entries()) rows[i][column] += slope;
    }
    return rows;
  }

  private predictSatellite(index: number, date: AbsoluteDate, { x, states, F, Q }: Prediction): void {
    const { propagator, densities } = this.satellites[index];
    const from = propagator.getInitialState().date;
    const [start, end] = date.isBefore(from) ? [date, from] : [from, date];
    const ephemeris = propagator.getEphemeris(start, end, { partials: true });
    if (!(ephemeris.start.equals(start) && ephemeris.end.equals(end))) {
      const stop = ephemeris.end.equals(end) ? ephemeris.start : ephemeris.end;
      throw new GnssKitError("PROPAGATION_FAILED", `an event stopped propagator ${index} at ${stop}, short of ${date}`);
    }
    const first = this.stateColumn(index);
    const state = ephemeris.getState(date);
    states.push(state);
    x.splice(first, STATE_SIZE, ...stateComponents(state));
    const columns = [
      ...zeros(STATE_SIZE).map((_, k) => first + k),
      ...ephemeris.drivers.map((driver) => this.columnOf(driver)),
    ];
    const partials = zeros(STATE_SIZE * columns.length);
    ephemeris.readPartials(date, partials);
    for (const [k, column] of columns.entries()) {
      for (let i = 0; i < STATE_SIZE; i++) F.set(first + i, column, partials[STATE_SIZE * k + i]);
    }
    if (densities !== undefined) Q.setSubMatrix(integrateNoise(ephemeris, from, date, densities), first, first);
  }

  private columnOf(driver: ParameterDriver): number {
    const column = this.columns.get(driver);
    if (column !== undefined) return column;
    throw new GnssKitError(
      "UNKNOWN_PARAMETER",
      `the selected driver ${describe(driver.getName())} is not among those of this run: ` +
        "its model must declare it, and it must be selected and given to constrainParameter() before the run starts",
    );
  }
}
