import type { AbstractMeasurement } from "../../measurements/abstract-measurement.ts";
import type { MeasurementStatus } from "../../measurements/estimated-measurement.ts";
import type { Linearization } from "./problem.ts";

/** One measurement against the fitted model, in the measurement's units. */
export interface MeasurementResidual {
  readonly measurement: AbstractMeasurement;
  readonly estimatedValue: readonly number[];
  /** Observed minus estimated. */
  readonly residual: readonly number[];
  readonly status: MeasurementStatus;
}

/** The residuals of one group of measurements. Arrays have a number for each component, and are empty if `count` is 0. */
export interface ResidualStatistics {
  readonly type: string;
  /** Undefined for a group of all stations. */
  readonly station: string | undefined;
  /** Measurements used. Rejected ones are in no other figure. */
  readonly count: number;
  readonly rejected: number;
  readonly mean: readonly number[];
  readonly rms: readonly number[];
  /** The largest absolute value. */
  readonly max: readonly number[];
}

export function listResiduals(
  measurements: readonly AbstractMeasurement[],
  { residuals, estimates, rejected }: Linearization,
): MeasurementResidual[] {
  let next = 0;
  return measurements.map((measurement, m) => {
    const estimatedValue: number[] = [];
    const residual: number[] = [];
    for (let i = measurement.getDimension(); i > 0; i--, next++) {
      estimatedValue.push(estimates[next]);
      residual.push(residuals[next]);
    }
    return { measurement, estimatedValue, residual, status: rejected[m] === 1 ? "rejected" : "processed" };
  });
}

function summarize(type: string, station: string | undefined, all: readonly MeasurementResidual[]): ResidualStatistics {
  const [sums, squares, max]: number[][] = [[], [], []];
  let count = 0;
  for (const { residual, status } of all) {
    if (status === "rejected") continue;
    count++;
    for (let i = 0; i < residual.length; i++) {
      sums[i] = (sums[i] ?? 0) + residual[i];
      squares[i] = (squares[i] ?? 0) + residual[i] * residual[i];
      max[i] = Math.max(max[i] ?? 0, Math.abs(residual[i]));
    }
  }
  const mean = sums.map((sum) => sum / count);
  const rms = squares.map((sum) => Math.sqrt(sum / count));
  return { type, station, count, rejected: all.length - count, mean, rms, max };
}

function groupBy(
  residuals: readonly MeasurementResidual[],
  keyOf: (measurement: AbstractMeasurement) => string | undefined,
): [string, MeasurementResidual[]][] {
  const groups = new Map<string, MeasurementResidual[]>();
  for (const item of residuals) {
    const key = keyOf(item.measurement);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Sorted by type, then by station. */
export function residualStatistics(residuals: readonly MeasurementResidual[]): {
  byType: ResidualStatistics[];
  byStation: ResidualStatistics[];
} {
  const types = groupBy(residuals, (measurement) => measurement.getMeasurementType());
  const byStation = types.flatMap(([type, group]) =>
    groupBy(group, (measurement) => measurement.getStation()?.getName()).map(([station, own]) =>
      summarize(type, station, own),
    ),
  );
  return { byType: types.map(([type, group]) => summarize(type, undefined, group)), byStation };
}
