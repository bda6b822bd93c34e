import { GnssKitError, type Warning } from "../../errors/error.ts";
import type { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { DEGREE } from "../../math/constants.ts";
import { type PathDelay, type PathDelayOptions, pathDelay } from "../../models/path-delay/path-delay.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { COLORS, chartFigure, clockText, type Series } from "./chart.ts";
import { type Html, html } from "./html.ts";
import { type Fact, renderPage } from "./page.ts";
import { fixed, siteText } from "./wording.ts";

export interface DelayReport {
  readonly site: GeodeticPoint;
  readonly date: AbsoluteDate;
  /** rad. */
  readonly azimuth: number;
  /** rad: the one that was asked for, which the chart marks. */
  readonly elevation: number | undefined;
  /** Hz. */
  readonly frequency: number;
  readonly models: PathDelayOptions;
  /** Lines that name the models and the weather. */
  readonly descriptions: readonly string[];
  /** Elevations of the table. */
  readonly tableDegrees: readonly number[];
  readonly warnings: readonly Warning[];
  readonly files: readonly string[];
}

type Delay = Omit<PathDelay, "total"> & { readonly total: number | undefined };

interface Part {
  readonly label: string;
  readonly color: string;
  readonly of: (delay: Delay) => number | undefined;
}

const TOTAL: Part = { label: "Total", color: "#1b2430", of: (delay) => delay.total };
const IONOSPHERE: Part = { label: "Ionosphere", color: COLORS[1], of: (delay) => delay.ionosphere };
const TROPOSPHERE: Part = { label: "Troposphere", color: COLORS[0], of: (delay) => delay.troposphere };
const WET: Part = { label: "Wet part", color: COLORS[2], of: (delay) => delay.troposphereParts.slantWet };

/** A regional map may reach the direction that was asked for, and not the others. */
function delayAt({ site, date, azimuth, frequency, models }: DelayReport, elevation: number): Delay {
  try {
    return pathDelay(site, date, azimuth, elevation, frequency, models);
  } catch (error) {
    if (!(error instanceof GnssKitError)) throw error;
    const troposphere = pathDelay(site, date, azimuth, elevation, frequency, { ...models, ionosphere: undefined });
    return { ...troposphere, total: undefined };
  }
}

const degreesText = (angle: number): string => `${Number((angle / DEGREE).toFixed(2))}°`.replace("-", "−");
const metresText = (metres: number | undefined): string => (metres === undefined ? "–" : fixed(metres, 3));

function figure(report: DelayReport, parts: readonly Part[]): Html {
  const { elevation = Math.PI / 2, tableDegrees } = report;
  const lowest = elevation < 0 ? tableDegrees[0] : Math.min(tableDegrees[0], Math.floor(elevation / DEGREE));
  const x = Array.from({ length: 4 * (90 - lowest) + 1 }, (_, i) => lowest + i / 4);
  const delays = x.map((degrees) => delayAt(report, degrees * DEGREE));
  const series = parts.map(
    ({ of, ...line }): Series => ({ ...line, values: delays.map((delay) => of(delay) ?? null) }),
  );
  const hasGaps = delays.some(({ total }) => total === undefined);
  return chartFigure(
    {
      title: "Delay against elevation",
      xLabel: "Elevation (°)",
      xUnit: "°",
      x,
      yName: "One-way delay",
      yUnit: "m",
      decimals: 4,
      series,
      marks: report.elevation === undefined ? [] : [{ x: elevation / DEGREE, label: degreesText(elevation) }],
    },
    hasGaps ? "Where a line is missing, the ionosphere files have no value." : undefined,
  );
}

function table(report: DelayReport, parts: readonly Part[]): Html {
  const rows = report.tableDegrees.map((degrees) => {
    const delay = delayAt(report, degrees * DEGREE);
    return html`<tr><td>${degrees}</td>${parts.map(({ of }) => html`<td>${metresText(of(delay))}</td>`)}</tr>`;
  });
  return html`<div class="scroll"><table>
<thead><tr><th>Elevation<br>(°)</th>${parts.map(({ label }) => html`<th>${label}<br>(m)</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
}

/** The page of `gnsskit delay --report`. */
export function delayReport(report: DelayReport): string {
  const { site, date, azimuth, elevation, models, descriptions, warnings, files } = report;
  const parts = models.ionosphere === undefined ? [TROPOSPHERE, WET] : [TOTAL, IONOSPHERE, TROPOSPHERE, WET];
  const headline = delayAt(report, elevation ?? Math.PI / 2);
  const where = elevation === undefined ? "at the zenith" : `at ${degreesText(elevation)} elevation`;
  return renderPage({
    title: "Path delay",
    subtitle: [
      `From ${siteText(site, 4, 1)},`,
      `towards azimuth ${degreesText(azimuth)},`,
      `at ${clockText(date, "UTC")} UTC`,
    ],
    facts: parts.map((part): Fact => {
      const label = part === WET ? "Wet part of the troposphere" : part.label;
      return [label, `${metresText(part.of(headline))} m`, where];
    }),
    warnings,
    files,
    body: html`<div class="before-table"><section class="card tall">${figure(report, parts)}
${descriptions.map((text) => html`<p class="note">${text}</p>`)}</section>
<section class="card">${table(report, parts)}</section></div>`,
  });
}
