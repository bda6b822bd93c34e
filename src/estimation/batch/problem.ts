import { GnssKitError } from "../../errors/error.ts";
import { STATE_SIZE } from "../../forces/force-sum.ts";
import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { EstimatedMeasurement } from "../../measurements/estimated-measurement.ts";
import type { Ephemeris } from "../../propagation/ephemeris.ts";
import type { NumericalPropagator } from "../../propagation/numerical-propagator.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { Prior } from "./priors.ts";
import { TriangularSystem } from "./triangular-system.ts";
import type { Unknowns } from "./unknowns.ts";

/** The problem evaluated at one set of values. */
export interface Linearization {
  readonly values: readonly number[];
  readonly ephemerides: readonly Ephemeris[];
  readonly system: TriangularSystem;
  /** Of the accepted measurements and the priors. */
  readonly chiSquare: number;
  /** The same over the measurements that the previous linearisation accepted, so that the two compare. */
  readonly comparableChiSquare: number;
  /** The components with weight that were accepted, and the priors' rows. */
  readonly rows: number;
  /** Component after component, for all the measurements. */
  readonly residuals: Float64Array;
  readonly estimates: Float64Array;
  /** 1 for each rejected measurement. */
  readonly rejected: Uint8Array;
  readonly rejectedCount: number;
}

export function reducedChiSquareOf({ chiSquare, rows, values }: Linearization): number {
  return chiSquare / Math.max(1, rows - values.length);
}

/** What outlier filters are told of the last iteration. */
export interface Gate {
  readonly covariance: Float64Array;
  /** How many times larger than stated the variances have proved: 1 or more. */
  readonly varianceFactor: number;
}

/** One propagator's trajectory, and its derivatives at the date last read. */
interface Track {
  readonly ephemeris: Ephemeris;
  readonly partials: Float64Array;
  /** Pairs: a column of the problem, and where its derivatives start in `partials`. */
  readonly links: readonly number[];
}

/** Turns measurements and priors into weighted rows, for the values that the propagators and drivers hold. */
export class Problem {
  /** Enabled, and in time order. */
  readonly measurements: readonly AbstractMeasurement[];
  readonly unknowns: Unknowns;
  /** The last iteration in which an outlier filter is still idle; undefined if there is no filter. */
  readonly warmup: number | undefined;
  private readonly propagators: readonly NumericalPropagator[];
  /** By the column of their first unknown. */
  private readonly priors: ReadonlyMap<number, Prior>;
  private readonly spans: [start: AbsoluteDate, end: AbsoluteDate][] = [];
  /** For each component of each measurement: base weight / sigma. */
  private readonly weights: number[] = [];
  /** For each measurement, where its components start in the weights. */
  private readonly starts: number[] = [];
  /** Places of the measurements, by satellite and then in time: a block of rows then fills few columns. */
  private readonly order: readonly number[];
  /** Work rows, one for each component of the current measurement. */
  private readonly rows: Float64Array[] = [];

  constructor(
    propagators: readonly NumericalPropagator[],
    measurements: readonly AbstractMeasurement[],
    unknowns: Unknowns,
    priors: ReadonlyMap<number, Prior>,
  ) {
    this.propagators = propagators;
    this.measurements = measurements;
    this.unknowns = unknowns;
    this.priors = priors;
    let warmup: number | undefined;
    for (const measurement of measurements) {
      const date = measurement.getDate();
      for (const satellite of measurement.getSatellites()) {
        const index = satellite.getPropagatorIndex();
        this.spans[index] ??= [date, date];
        this.spans[index][1] = date;
      }
      const sigma = measurement.getTheoreticalStandardDeviation();
      const baseWeight = measurement.getBaseWeight();
      this.starts.push(this.weights.length);
      for (let i = 0; i < sigma.length; i++) this.weights.push(baseWeight[i] / sigma[i]);
      while (this.rows.length < sigma.length) this.rows.push(new Float64Array(unknowns.names.length + 1));
      for (const modifier of measurement.getModifiers()) {
        if (modifier.rejects !== undefined) warmup = Math.max(warmup ?? 1, modifier.getWarmup?.() ?? 0);
      }
    }
    this.warmup = warmup;
    const satellites = measurements.map((measurement) => measurement.getSatellites()[0]?.getPropagatorIndex() ?? 0);
    this.order = satellites.map((_, m) => m).sort((a, b) => satellites[a] - satellites[b]);
  }

  linearize(iteration: number, evaluation: number, previous?: Linearization, gate?: Gate): Linearization {
    const { measurements, weights, rows: work } = this;
    const values = this.unknowns.read();
    const n = values.length;
    const tracks = this.propagators.map((_, index) => this.track(index));
    const system = new TriangularSystem(n);
    const residuals = new Float64Array(weights.length);
    const estimates = new Float64Array(weights.length);
    const rejected = new Uint8Array(measurements.length);
    let [chiSquare, rows] = this.addPriors(system, values);
    let comparableChiSquare = chiSquare;
    let rejectedCount = 0;
    for (const m of this.order) {
      const measurement = measurements[m];
      let first = this.starts[m];
      const date = measurement.getDate();
      const own = measurement.getSatellites().map((satellite) => tracks[satellite.getPropagatorIndex()]);
      const states = own.map((track) => track.ephemeris.getState(date));
      const estimated = measurement.estimate(iteration, evaluation, states);
      const residual = estimated.getResidual();
      this.fillRows(estimated, own);
      if (gate !== undefined && measurement.getModifiers().some((modifier) => modifier.rejects !== undefined)) {
        estimated.screen(residual.map((_, i) => gate.varianceFactor * variance(work[i], gate, weights[first + i])));
      }
      const isRejected = estimated.getStatus() === "rejected";
      if (isRejected) [rejected[m], rejectedCount] = [1, rejectedCount + 1];
      for (let i = 0; i < residual.length; i++, first++) {
        const weight = weights[first];
        const normalized = weight * residual[i];
        residuals[first] = residual[i];
        estimates[first] = estimated.value[i];
        if (previous?.rejected[m] === 0) comparableChiSquare += normalized * normalized;
        if (isRejected || weight === 0) continue;
        const row = work[i];
        let sum = 0;
        for (let j = 0; j < n; j++) sum += row[j] *= weight;
        if (!Number.isFinite(sum + normalized)) throw notFinite(measurement);
        row[n] = normalized;
        system.addRow(row);
        chiSquare += normalized * normalized;
        rows++;
      }
    }
    const ephemerides = tracks.map((track) => track.ephemeris);
    return {
      values,
      ephemerides,
      system,
      chiSquare,
      comparableChiSquare,
      rows,
      residuals,
      estimates,
      rejected,
      rejectedCount,
    };
  }

  private track(index: number): Track {
    const { unknowns } = this;
    const propagator = this.propagators[index];
    const epoch = propagator.getInitialState().date;
    const [first, last] = this.spans[index] ?? [epoch, epoch];
    const stateColumn = unknowns.stateColumns[index];
    const partials = stateColumn >= 0 || propagator.getParametersDrivers().some((driver) => driver.isSelected());
    const [start, end] = [first.isBefore(epoch) ? first : epoch, last.isAfter(epoch) ? last : epoch];
    const ephemeris = propagator.getEphemeris(start, end, { partials });
    const links: number[] = [];
    for (let k = 0; k < 6 && stateColumn >= 0; k++) links.push(stateColumn + k, STATE_SIZE * k);
    for (const [k, driver] of ephemeris.drivers.entries()) {
      links.push(unknowns.columnOf(driver), STATE_SIZE * (STATE_SIZE + k));
    }
    return { ephemeris, links, partials: new Float64Array(STATE_SIZE * (STATE_SIZE + ephemeris.drivers.length)) };
  }

  /** The chain rule: from derivatives by the states at the measurement's date to those by the unknowns. */
  private fillRows(estimated: EstimatedMeasurement, tracks: readonly Track[]): void {
    const { partials: slopes, evaluation } = estimated;
    for (let i = 0; i < slopes.length; i++) this.rows[i].fill(0);
    for (let s = 0; s < tracks.length; s++) {
      const { ephemeris, partials, links } = tracks[s];
      if (links.length > 0) ephemeris.readPartials(evaluation.date, partials);
      for (let i = 0; i < slopes.length; i++) {
        const [row, given] = [this.rows[i], slopes[i]];
        for (let k = 0; k < 6 && 6 * s + k < given.length; k++) {
          const slope = given[6 * s + k];
          if (slope === 0) continue;
          for (let l = 0; l < links.length; l += 2) row[links[l]] += slope * partials[links[l + 1] + k];
        }
      }
    }
    for (let d = 0; d < evaluation.drivers.length; d++) {
      const column = this.unknowns.columnOf(evaluation.drivers[d]);
      if (column < 0) throw undeclared(estimated, d);
      for (let i = 0; i < slopes.length; i++) this.rows[i][column] += slopes[i][6 * tracks.length + d] ?? 0;
    }
  }

  private addPriors(system: TriangularSystem, values: readonly number[]): [chiSquare: number, rows: number] {
    let [chiSquare, rows] = [0, 0];
    const row = this.rows[0];
    for (const [column, prior] of this.priors) {
      for (const weights of prior.weights) {
        const residual = weights.reduce((sum, weight, k) => sum + weight * (prior.values[k] - values[column + k]), 0);
        row.fill(0).set(weights, column);
        row[values.length] = residual;
        system.addRow(row);
        chiSquare += residual * residual;
        rows++;
      }
    }
    return [chiSquare, rows];
  }
}

/** h P h′ + R for one row h. A component with no weight cannot be an outlier. */
function variance(row: Float64Array, { covariance }: Gate, weight: number): number {
  const n = row.length - 1;
  let sum = 0;
  for (let i = 0; i < n; i++) {
    if (row[i] === 0) continue;
    for (let j = 0; j < n; j++) sum += row[i] * covariance[i * n + j] * row[j];
  }
  return Math.max(sum, 0) + 1 / (weight * weight);
}

function notFinite(measurement: AbstractMeasurement): GnssKitError {
  const which = `the ${measurement.getMeasurementType()} measurement at ${measurement.getDate()}`;
  return new GnssKitError("INVALID_STATE", `${which} has a residual or a derivative that is not finite`);
}

function undeclared(estimated: EstimatedMeasurement, index: number): GnssKitError {
  const type = estimated.getObservedMeasurement().getMeasurementType();
  const message =
    `a ${type} measurement depends on the selected driver "${estimated.evaluation.drivers[index].getName()}", which ` +
    "nothing declares: add it with addParameterDriver(), or to the modifier's getParametersDrivers()";
  return new GnssKitError("UNKNOWN_PARAMETER", message);
}
