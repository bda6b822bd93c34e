import { Matrix } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { KFEstimate } from "../kalman/estimate.ts";
import { KFState } from "../kalman/kf-state.ts";
import { KFMeas } from "../kalman/measurement.ts";
import { type EpochData, SequentialEpoch, type SequentialResidual } from "./epoch.ts";
import type { OrbitModel } from "./orbit-model.ts";

/** One measurement, linearised, with its value at the prediction. */
interface Linearised {
  readonly predicted: SequentialResidual;
  readonly rows: readonly (readonly number[])[];
  readonly variances: readonly number[];
}

/** What it takes to describe any estimate at one date. */
interface Frame {
  readonly predicted: readonly number[];
  readonly states: readonly SpacecraftState[];
  readonly measurements: readonly Linearised[];
}

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, value, j) => sum + value * b[j], 0);

const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((value, j) => value - b[j]);

function quadraticForm(row: readonly number[], P: Matrix): number {
  const used = row.flatMap((value, j) => (value === 0 ? [] : [j]));
  let sum = 0;
  for (const i of used) for (const j of used) sum += row[i] * P.get(i, j) * row[j];
  return Math.max(sum, 0);
}

/** One run of the extended Kalman filter from the a-priori values. */
export class FilterPass {
  /** The latest estimate: the a-priori one until the first step. */
  current: SequentialEpoch;
  /** Of the accepted innovations. */
  chiSquare = 0;
  rows = 0;
  private readonly model: OrbitModel;
  private readonly outlierThreshold: number;
  private filter: KFState;
  /** Undefined unless the pass is to be smoothed. */
  private readonly frames: Frame[] | undefined;
  private measurementCount = 0;

  constructor(model: OrbitModel, outlierThreshold: number, smooth: boolean) {
    const off = { sigmaCheck: false };
    const filter = new KFState({
      prefitOpts: off,
      postfitOpts: off,
      chiSquareTest: { enable: true },
      josephStabilisation: true,
      rtsBasename: smooth ? "orbit" : "",
    });
    // Declaring one type for each element keeps the model's order, and puts its names in the filter's errors.
    filter.configure({ keyTypes: model.names.map((name, j) => `${j + 1}: ${name}`) });
    for (const type of filter.options.keyTypes) filter.addKFState({ type }, { P: 0 });
    filter.stateTransition();
    const { x, P } = model.prior();
    filter.setEstimate(x, P);
    filter.filterKalman(new KFMeas(filter, []));
    const frame = { predicted: x, states: model.satellites.map(({ state }) => state), measurements: [] };
    this.model = model;
    this.outlierThreshold = outlierThreshold;
    this.filter = filter;
    this.frames = smooth ? [frame] : undefined;
    this.current = this.describe(filter, frame);
  }

  /**
   * Predicts to the date that the measurements share, and updates with them. The models are linearised at the
   * latest estimate and its prediction, or at the two points given. Without smoothing, a failure changes nothing.
   */
  step(
    measurements: readonly AbstractMeasurement[],
    from: EpochData = this.current.data,
    at?: EpochData,
  ): SequentialEpoch {
    const { model } = this;
    const filter = this.frames === undefined ? this.filter.clone() : this.filter;
    const date = measurements[0].getDate();
    const prediction = model.predict(from.x, from.states, date);
    const offset = minus(filter.x, from.x);
    const predicted = prediction.x.map((value, i) => value + dot(prediction.F.getRow(i), offset));
    filter.manualStateTransition(date, prediction.F, prediction.Q);
    filter.setEstimate(predicted);

    const { P } = filter;
    const reference = at?.x ?? model.bounded(prediction.x, () => P);
    const states = model.statesOf(reference, prediction.states);
    model.write(reference, states);
    const shift = minus(predicted, reference);
    const linearised = measurements.map((measurement, i) =>
      this.linearise(measurement, this.measurementCount + i + 1, states, shift, P),
    );
    const meas = toMeas(filter, linearised);
    filter.filterKalman(meas, { innovReady: true });
    const frame = { predicted, states, measurements: linearised };
    this.current = this.describe(filter, frame);
    this.filter = filter;
    this.chiSquare += filter.chi;
    this.rows += meas.length;
    this.measurementCount += measurements.length;
    this.frames?.push(frame);
    return this.current;
  }

  /** The a-priori epoch and then every step, each with all the measurements. */
  smooth(): SequentialEpoch[] {
    return Array.from(this.filter.smooth(), (estimate, k) => this.describe(estimate, (this.frames as Frame[])[k]));
  }

  private linearise(
    measurement: AbstractMeasurement,
    count: number,
    states: readonly SpacecraftState[],
    shift: readonly number[],
    P: Matrix,
  ): Linearised {
    const own = measurement.getSatellites().map((satellite) => states[satellite.getPropagatorIndex()]);
    const estimated = measurement.estimate(count, count, own);
    const rows = this.model.designRows(estimated);
    for (const [i, row] of rows.entries()) estimated.value[i] += dot(row, shift);
    const innovation = estimated.getResidual();
    if (!innovation.every(Number.isFinite)) {
      const which = `the ${measurement.getMeasurementType()} measurement at ${measurement.getDate()}`;
      throw new GnssKitError("INVALID_STATE", `${which} has a residual or a derivative that is not finite`);
    }
    const weights = measurement.getBaseWeight();
    const variances = measurement.getTheoreticalStandardDeviation().map((sigma, i) => (sigma / weights[i]) ** 2);
    const expected = rows.map((row, i) => quadraticForm(row, P) + variances[i]);
    const innovationSigma = expected.map(Math.sqrt);
    const gated = innovation.some((value, i) => Math.abs(value) > this.outlierThreshold * innovationSigma[i]);
    const status = gated ? "rejected" : estimated.screen(expected);
    const estimatedValue = estimated.getEstimatedValue();
    return {
      predicted: { measurement, estimatedValue, residual: innovation, status, innovation, innovationSigma },
      rows,
      variances,
    };
  }

  private describe(estimate: KFEstimate, frame: Frame): SequentialEpoch {
    const { model } = this;
    const { P } = estimate;
    const x = model.bounded(estimate.x, () => P);
    const change = minus(x, frame.predicted);
    const residuals = frame.measurements.map(({ predicted, rows }) => {
      const moved = rows.map((row) => dot(row, change));
      const estimatedValue = predicted.estimatedValue.map((value, i) => value + moved[i]);
      return { ...predicted, estimatedValue, residual: minus(predicted.innovation, moved) };
    });
    return new SequentialEpoch({ model, x, P, states: model.statesOf(x, frame.states), residuals });
  }
}

/** The components that are accepted and have weight. */
function toMeas(filter: KFState, measurements: readonly Linearised[]): KFMeas {
  const used = measurements.flatMap(({ predicted, rows, variances }) => {
    if (predicted.status === "rejected") return [];
    const { measurement, innovation } = predicted;
    const name = { type: `${measurement.getMeasurementType()} measurement`, str: measurement.getStation()?.getName() };
    const components = rows.map((row, num) => ({
      row,
      value: innovation[num],
      variance: variances[num],
      key: { ...name, num },
    }));
    return components.filter(({ variance }) => Number.isFinite(variance));
  });
  return KFMeas.fromMatrices(filter, {
    H: used.map(({ row }) => row),
    R: Matrix.diag(used.map(({ variance }) => variance)),
    V: used.map(({ value }) => value),
    obsKeys: used.map(({ key }) => key),
  });
}
