import type { Warning } from "../../errors/error.ts";
import { quantile } from "../../math/statistics.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import type { FitSummary, ResidualRow } from "../fit/job.ts";
import { COLORS, chartFigure, clockText, lengthUnit, timeAxis } from "./chart.ts";
import { type Content, type Html, html } from "./html.ts";
import { type Fact, renderPage } from "./page.ts";
import { counted, fixed } from "./wording.ts";

export interface FitReport {
  readonly fits: readonly FitSummary[];
  /** The first and last epochs of the orbit files. Residuals are timed from `start`. */
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
  readonly timeScale: TimeScale;
  readonly withPrediction: boolean;
  readonly warnings: readonly Warning[];
  readonly files: readonly string[];
}

const AXES: readonly string[] = ["Radial", "Along-track", "Cross-track"];

function lengthText(metres: number): string {
  const { yUnit, perMetre } = lengthUnit(metres);
  return `${fixed(perMetre * metres, 1)} ${yUnit}`;
}

function spreadFact(name: string, fits: readonly FitSummary[], key: "rms" | "predictionRms"): Fact[] {
  const ranked = fits.flatMap(({ id, [key]: rms }) => (rms === null ? [] : { id, rms })).sort((a, b) => b.rms - a.rms);
  if (ranked.length === 0) return [];
  if (ranked.length === 1) return [[`${name} RMS, 3D`, lengthText(ranked[0].rms), ranked[0].id]];
  const values = ranked.map(({ rms }) => rms);
  const worst = `worst ${lengthText(values[0])} (${ranked[0].id})`;
  return [[`${name} RMS, 3D median`, lengthText(quantile(values, 0.5)), worst]];
}

function factsOf(fits: readonly FitSummary[]): Fact[] {
  const count = (status: FitSummary["status"]): number => fits.filter((fit) => fit.status === status).length;
  const [poor, failed] = [count("poor-fit"), count("failed")];
  const troubles = [poor > 0 && counted(poor, "poor fit"), failed > 0 && `${failed} failed`].filter(Boolean);
  const burners = fits.flatMap(({ id, maneuvers }) => maneuvers.map(() => id));
  return [
    ["Satellites", String(fits.length), troubles.join(", ") || "all fitted"],
    ...spreadFact("Fit", fits, "rms"),
    ...spreadFact("Prediction", fits, "predictionRms"),
    ["Maneuvers", String(burners.length), [...new Set(burners)].join(", ") || "none flagged"],
  ];
}

function tagsOf({ status, maneuvers }: FitSummary): Content {
  return [
    status !== "ok" && html`<span class="tag ${status}">${status.replace("-", " ")}</span> `,
    maneuvers.length > 0 && html`<span class="tag maneuver">maneuver</span>`,
  ];
}

function summaryTable({ fits, withPrediction }: FitReport): Html {
  // Sorted downwards, satellites with no figure come last.
  const cell = (metres: number | null): Html =>
    html`<td data-order="${metres ?? -1}">${metres === null ? "–" : fixed(100 * metres, 1)}</td>`;
  const rows = fits.map((fit, index) => {
    const isPlain = fit.status === "ok" && fit.maneuvers.length === 0;
    const concern = ["ok", "poor-fit", "failed"].indexOf(fit.status) + (fit.maneuvers.length > 0 ? 0.5 : 0);
    return html`<tr><td data-order="${index}"><a href="#${fit.id}">${fit.id}</a></td>
${cell(fit.rms)}${withPrediction && cell(fit.predictionRms)}
<td class="words" data-order="${concern}">${isPlain ? "ok" : tagsOf(fit)}</td></tr>`;
  });
  return html`<section class="card" id="summary"><h2>Summary of ${counted(fits.length, "satellite")}</h2>
<p class="note">3D RMS of the file minus the fitted orbit</p>
<div class="scroll"><table class="names"><thead><tr>
<th aria-sort="ascending"><button>Satellite</button></th><th><button>Fit<br>(cm)</button></th>
${withPrediction && html`<th><button>Prediction<br>(cm)</button></th>`}<th class="words"><button>Status</button></th>
</tr></thead><tbody>${rows}</tbody></table></div></section>`;
}

function residualFigure(title: string, rows: readonly ResidualRow[], fit: FitSummary, report: FitReport): Content {
  if (rows.length === 0) return undefined;
  const { start, timeScale } = report;
  const largest = rows.reduce((most, [, ...parts]) => Math.max(most, ...parts.map(Math.abs)), 0);
  const { yUnit, perMetre } = lengthUnit(largest);
  const rms = (axis: number): string =>
    fixed(perMetre * Math.sqrt(rows.reduce((sum, row) => sum + row[axis + 1] ** 2, 0) / rows.length), 1);
  const marks = fit.maneuvers.map(({ date }) => ({
    x: AbsoluteDate.parse(date.split(" ")[0], timeScale).durationFrom(start),
    label: "Maneuver",
  }));
  return chartFigure(
    {
      title,
      ...timeAxis(start, timeScale, rows[0][0]),
      x: rows.map(([seconds]) => seconds),
      yName: "Residual",
      yUnit,
      decimals: 2,
      series: AXES.map((label, axis) => ({
        label,
        color: COLORS[axis],
        values: rows.map((row) => perMetre * row[axis + 1]),
      })),
      marks,
    },
    `RMS ${rms(0)} radial, ${rms(1)} along-track, ${rms(2)} cross-track (${yUnit})`,
  );
}

function satelliteCard(fit: FitSummary, report: FitReport): Html {
  const { id, reason, maneuvers, warnings } = fit;
  const burns = maneuvers.map(({ date, deltaV }) => {
    const [radial, along, cross] = deltaV.map((value) => fixed(value, 4));
    return `Maneuver at ${date.replace("T", " ")}: ΔV ${radial} radial, ${along} along-track, ${cross} cross-track (m/s)`;
  });
  const remarks = [...burns, ...(reason === null ? [] : [reason]), ...warnings.map(({ message }) => message)];
  if (report.withPrediction && fit.status !== "failed" && fit.predictionRms === null && warnings.length === 0) {
    remarks.push("there are no positions to compare its prediction with");
  }
  const figures = [
    residualFigure("Fit", fit.residuals, fit, report),
    residualFigure("Prediction", fit.predictionResiduals, fit, report),
  ];
  return html`<section class="card satellite" id="${id}">
<header><h2>${id}</h2>${tagsOf(fit)}<a class="note" href="#summary">Summary</a></header>
${remarks.map((text) => html`<p>${text[0].toUpperCase()}${text.slice(1)}</p>`)}
${figures.some(Boolean) && html`<div class="pair">${figures}</div>`}</section>`;
}

/** The page of `gnsskit fit --report`. */
export function fitReport(report: FitReport): string {
  const { fits, start, end, timeScale, warnings, files } = report;
  return renderPage({
    title: "Orbit fit",
    subtitle: [clockText(start, timeScale), `to ${clockText(end, timeScale)} ${timeScale}`],
    facts: factsOf(fits),
    warnings,
    files,
    body: html`<div class="beside">${summaryTable(report)}
<div class="stack">${fits.map((fit) => satelliteCard(fit, report))}</div></div>`,
  });
}
