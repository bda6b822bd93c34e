import { SingularValueDecomposition } from "ml-matrix";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { toMatrix } from "./arguments.ts";
import type { Span } from "./chunks.ts";
import type { Moments } from "./estimate.ts";
import type { KFMeas } from "./measurement.ts";
import type { StateTable } from "./state-table.ts";

const figure = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));

/** A titled block of aligned columns. The first holds names and is aligned left, as is one headed `comment`. */
function table(title: string, time: AbsoluteDate | undefined, rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, j) => rows.reduce((width, row) => Math.max(width, row[j].length), 0));
  const pad = (cell: string, j: number): string =>
    j === 0 || rows[0][j] === "comment" ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  const lines = rows.map((row) => row.map(pad).join("  ").trimEnd());
  return [time === undefined ? title : `${title} at ${time.toString("GPS")}`, ...lines].join("\n");
}

export function formatStates(title: string, moments: Moments, { states }: StateTable, { begX, numX }: Span): string {
  const rows = moments.layout.keys.slice(begX, begX + numX).map((key, offset) => {
    const i = begX + offset;
    const sigma = moments.variance(i) < 0 ? "unknown" : figure(Math.sqrt(moments.variance(i)));
    return [
      `${key}`,
      figure(moments.x[i], 13),
      sigma,
      figure(moments.dx[i]),
      figure(states.get(key.id)?.mu ?? 0),
      key.comment,
    ];
  });
  return table(`States of ${title}`, moments.time, [["key", "value", "sigma", "dx", "mu", "comment"], ...rows]);
}

export function formatCorrelations(title: string, moments: Moments): string {
  const { keys, size } = moments.layout;
  const indices = keys.map((_, i) => i).slice(1);
  const percent = (i: number, j: number): string => {
    const [first, second] = [moments.variance(i), moments.variance(j)];
    if (!(first > 0 && second > 0)) return "-";
    return String(Math.round((100 * moments.P[i * size + j]) / (Math.sqrt(first) * Math.sqrt(second))));
  };
  const rows = indices.map((i) => [`${i} ${keys[i]}`, ...indices.map((j) => percent(i, j))]);
  return table(`Correlations (%) of ${title}`, moments.time, [["key", ...indices.map(String)], ...rows]);
}

/** Of P without ONE and the states that wait for least squares; 1 if that leaves none. */
export function conditionNumber(moments: Moments): number {
  const { keys, size } = moments.layout;
  const known = keys.map((_, i) => i).filter((i) => i > 0 && moments.variance(i) >= 0);
  if (known.length === 0) return 1;
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  const { diagonal } = new SingularValueDecomposition(toMatrix(moments.P, size, size).selection(known, known), options);
  const smallest = diagonal[known.length - 1];
  return smallest > 0 ? diagonal[0] / smallest : Number.POSITIVE_INFINITY;
}

export function formatMeasurements(title: string, meas: KFMeas): string {
  const { keys } = meas.layout;
  const rows = meas.obsKeys.map((obsKey, i) => [
    `${obsKey}`,
    ...keys.map((_, j) => figure(meas.design.get(i, j))),
    figure(meas.innovations[i]),
  ]);
  return table(`Measurements of ${title}`, meas.time, [["obsKey", ...keys.map(String), "V"], ...rows]);
}

export function formatResiduals(title: string, meas: KFMeas, { id, begH, numH }: Span, pass: number): string {
  const rows = meas
    .getResiduals()
    .slice(begH, begH + numH)
    .map(({ obsKey, prefit, postfit, sigma }) => [`${obsKey}`, figure(prefit), figure(postfit), figure(sigma)]);
  const heading = `Residuals of ${title}${id === "" ? "" : `, chunk ${id}`}, pass ${pass}`;
  return table(heading, meas.time, [["obsKey", "V", "VV", "sigma"], ...rows]);
}

export function formatStatistics(title: string, latest: Map<string, number>, totals: Map<string, number>): string {
  const rows = [...totals].map(([name, total]) => [name, String(latest.get(name) ?? 0), String(total)]);
  return table(`Statistics of ${title}`, undefined, [["count", "latest", "total"], ...rows]);
}
