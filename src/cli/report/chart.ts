import { quantile } from "../../math/statistics.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScaleLike } from "../../time/time-scales.ts";
import { type Html, html, jsonElement } from "./html.ts";

/** Okabe and Ito's blue, vermilion and green, which stay apart in every kind of colour blindness. */
export const COLORS: readonly [string, string, string] = ["#0072b2", "#d55e00", "#009e73"];

export interface Series {
  readonly label: string;
  readonly color: string;
  /** One for each x. Null breaks the line. */
  readonly values: readonly (number | null)[];
  readonly dashed?: boolean;
}

/** A line chart, as the page's script gets it. */
export interface Chart {
  readonly title: string;
  readonly xLabel: string;
  /** The unit of x or, with `clockOrigin`, the time scale. */
  readonly xUnit: string;
  /** Makes x a time: seconds after this {@link clockSeconds}. */
  readonly clockOrigin?: number;
  /** Ascending. */
  readonly x: readonly number[];
  readonly yName: string;
  readonly yUnit: string;
  readonly decimals: number;
  /** The y axis until the reader zooms. Default: all the values. */
  readonly yRange?: readonly [number, number];
  readonly logarithmic?: boolean;
  readonly series: readonly Series[];
  /** Labelled upright lines. */
  readonly marks?: readonly { readonly x: number; readonly label: string }[];
}

/** A step is a gap in the data if it is this many times the median step, and one of the two beside it. */
const GAP_STEPS = 5;

/** What the scale's clock shows, as seconds from its own 1970-01-01, which a browser can write as a date. */
function clockSeconds(date: AbsoluteDate, scale: TimeScaleLike): number {
  return Math.round((date.getMjd(scale) - 40_587) * 86_400e3) / 1e3;
}

/** A date for people, without its scale. */
export function clockText(date: AbsoluteDate, scale: TimeScaleLike): string {
  return date.format(scale, 0).replace("T", " ");
}

/** The x axis of a chart whose x are seconds from `origin`, and whose data begin `first` seconds after it. */
export function timeAxis(
  origin: AbsoluteDate,
  scale: TimeScaleLike,
  first = 0,
): Pick<Chart, "xLabel" | "xUnit" | "clockOrigin"> {
  const [day] = clockText(origin.shiftedBy(first), scale).split(" ");
  return { xLabel: `Time (${scale}), from ${day}`, xUnit: `${scale}`, clockOrigin: clockSeconds(origin, scale) };
}

/** The unit in which lengths up to `largest` metres read best. */
export function lengthUnit(largest: number): { yUnit: string; perMetre: number } {
  if (largest < 3) return { yUnit: "cm", perMetre: 100 };
  return largest < 10_000 ? { yUnit: "m", perMetre: 1 } : { yUnit: "km", perMetre: 1e-3 };
}

/** Rounds to what is shown, and breaks the lines where data are missing. */
function compact(chart: Chart): Chart {
  const { x, decimals } = chart;
  const steps = x.slice(1).map((value, i) => value - x[i]);
  const median = quantile(steps, 0.5);
  const isGap = (i: number): boolean =>
    steps[i] > GAP_STEPS * Math.max(median, Math.min(steps[i - 1] ?? steps[i], steps[i + 1] ?? steps[i]));
  const rounded = (value: number | null, digits: number): number | null =>
    value === null ? null : Number(value.toFixed(digits));
  return {
    ...chart,
    x: x.flatMap((value, i) => (isGap(i) ? [value, value + steps[i] / 2] : value)).map((v) => +v.toFixed(3)),
    series: chart.series.map((series) => ({
      ...series,
      values: series.values.flatMap((value, i) => [rounded(value, decimals), ...(isGap(i) ? [null] : [])]),
    })),
  };
}

/** A chart with its title, key and data. The page's script draws it. */
export function chartFigure(chart: Chart, note?: string): Html {
  const keys = chart.series
    .filter(({ label }, i) => chart.series.findIndex((other) => other.label === label) === i)
    .map(
      ({ label, color, dashed }) =>
        html`<span><i style="border-top:2px ${dashed ? "dotted" : "solid"} ${color}"></i>${label}</span>`,
    );
  const description = `${chart.title}: ${chart.yName} (${chart.yUnit}) against ${chart.xLabel}`;
  return html`<figure class="chart">
<figcaption><b>${chart.title}</b><span class="key">${keys.length > 1 && keys}</span></figcaption>
<div class="plot" role="img" aria-label="${description}">${jsonElement(compact(chart))}</div>
${note !== undefined && html`<p class="note">${note}</p>`}
</figure>`;
}
