import { quantile } from "../../math/statistics.ts";
import type { PositionEpoch, PositioningResult } from "../../workflows/positioning/types.ts";
import { type Chart, COLORS, chartFigure, clockText, lengthUnit, timeAxis } from "./chart.ts";
import { type Content, type Html, html } from "./html.ts";
import { type Fact, renderPage } from "./page.ts";
import { type SkyPoint, skyFigure } from "./sky-plot.ts";
import { counted, fixed, siteText } from "./wording.ts";

const AXES: readonly string[] = ["East", "North", "Up"];
/** s: the first part of a long run, which gets a chart of its own. */
const OPENING = 7200;
/** m, in three dimensions. */
const CONVERGED = 0.1;

function timesOf(epochs: readonly PositionEpoch[]): Pick<Chart, "x" | "xLabel" | "xUnit" | "clockOrigin"> {
  const start = epochs[0].date;
  return { ...timeAxis(start, "GPS"), x: epochs.map(({ date }) => date.durationFrom(start)) };
}

/** East, north and up (m) of each epoch from the final position or, if the antenna may move, from the median one. */
function offsetsOf({ epochs, position, point, kinematic }: PositioningResult): number[][] {
  return [point.getEast(), point.getNorth(), point.getZenith()].map((axis) => {
    const offsets = epochs.map((epoch) => epoch.position.subtract(position).dotProduct(axis));
    const centre = kinematic ? quantile(offsets, 0.5) : 0;
    return offsets.map((offset) => offset - centre);
  });
}

/** `limit` is the size to show, unless the largest values are not much more: those of a cold start would flatten the rest. */
function limited(sizes: readonly number[]): { limit: number; isCut: boolean } {
  const [usual, largest] = [3 * quantile(sizes, 0.95), quantile(sizes, 1)];
  const isCut = usual > 0 && largest > 2 * usual;
  return { limit: isCut ? usual : largest, isCut };
}

const CUT_NOTE = " The largest values are off the scale: zoom in to see them.";

function positionFigure(title: string, result: PositioningResult, offsets: number[][], count: number): Html {
  const shown = offsets.map((values) => values.slice(0, count));
  const { limit, isCut } = limited(shown[0].map((_, i) => Math.max(...shown.map((values) => Math.abs(values[i])))));
  const { yUnit, perMetre } = lengthUnit(limit);
  const reach = perMetre * Math.max(limit, 0.001);
  const reference = `From the ${result.kinematic ? "median" : "final"} position.`;
  return chartFigure(
    {
      title,
      ...timesOf(result.epochs.slice(0, count)),
      yName: "Offset",
      yUnit,
      decimals: Math.round(Math.log10(1e4 / perMetre)),
      yRange: isCut || limit < 0.001 ? [-reach, reach] : undefined,
      series: AXES.map((label, i) => ({ label, color: COLORS[i], values: shown[i].map((v) => perMetre * v) })),
    },
    reference + (isCut ? CUT_NOTE : ""),
  );
}

function sigmaFigure({ epochs }: PositioningResult): Html {
  const ups = epochs.map(({ localSigma }) => localSigma.z);
  return chartFigure(
    {
      title: "Formal error",
      ...timesOf(epochs),
      yName: "Sigma",
      yUnit: "cm",
      decimals: 4,
      logarithmic: quantile(ups, 1) > 10 * quantile(ups, 0),
      series: AXES.map((label, i) => ({
        label,
        color: COLORS[i],
        values: epochs.map(({ localSigma }) => 100 * localSigma.toArray()[i]),
      })),
    },
    "It leaves out errors that last for hours, so the true error may be larger.",
  );
}

function zenithFigure(result: PositioningResult): Html | undefined {
  const epochs = result.epochs.filter(({ troposphere }) => troposphere !== undefined);
  const estimates = epochs.flatMap(({ troposphere }) => troposphere ?? []);
  if (estimates.length === 0) return undefined;
  const line = (side: number): number[] => estimates.map(({ zenithDelay, sigma }) => zenithDelay + side * sigma);
  // The first sigmas are decimetres: the scale is that of the estimate itself.
  const sigmas = estimates.map(({ sigma }) => sigma);
  const margin = 4 * quantile(sigmas, 0.5);
  return chartFigure(
    {
      title: "Zenith delay",
      ...timesOf(epochs),
      yName: "Delay",
      yUnit: "m",
      decimals: 4,
      yRange: [quantile(line(0), 0) - margin, quantile(line(0), 1) + margin],
      series: [
        { label: "Estimate", color: COLORS[0], values: line(0) },
        ...[1, -1].map((side) => ({ label: "± 1 sigma", color: "#8793a3", dashed: true, values: line(side) })),
      ],
    },
    "The troposphere's total, hydrostatic and wet.",
  );
}

function satelliteFigure({ epochs }: PositioningResult): Html {
  const values = epochs.map(({ satelliteCount }) => satelliteCount);
  return chartFigure({
    title: "Satellites in use",
    ...timesOf(epochs),
    yName: "Number",
    yUnit: "satellites",
    decimals: 0,
    yRange: [0, 10 * Math.ceil((quantile(values, 1) + 1) / 10)],
    series: [{ label: "In use", color: COLORS[0], values }],
  });
}

function* skyPoints({ epochs }: PositioningResult, kind: "code" | "phase", perMetre: number): Generator<SkyPoint> {
  for (const { residuals = [] } of epochs) {
    for (const { azimuth, elevation, [kind]: metres, [`${kind}Rejected` as const]: rejected } of residuals) {
      if (metres !== undefined) yield { azimuth, elevation, value: perMetre * metres, rejected };
    }
  }
}

function convergenceFact({ epochs, position }: PositioningResult): Fact {
  const settled = epochs[epochs.findLastIndex((epoch) => epoch.position.subtract(position).getNorm() > CONVERGED) + 1];
  const minutes = (settled ?? epochs[epochs.length - 1]).date.durationFrom(epochs[0].date) / 60;
  return [
    "Convergence",
    `${Number(minutes.toFixed(1))} min`,
    `to stay within ${100 * CONVERGED} cm of the final position`,
  ];
}

function factsOf(result: PositioningResult): Fact[] {
  const { method, kinematic, smoothed, epochs, skippedEpochs, satellites, code, phase } = result;
  const rejected = ({ count, rejected }: typeof code): string => `${rejected} of ${count + rejected} rejected`;
  const skipped = skippedEpochs > 0 ? `; ${counted(skippedEpochs, "more epoch")} unsolved` : "";
  const facts: Fact[] = [["Epochs", String(epochs.length), counted(satellites.length, "satellite") + skipped]];
  if (method === "ppp" && !kinematic && !smoothed) facts.push(convergenceFact(result));
  if (phase) facts.push(["Phase residuals", `${fixed(1000 * phase.rms, 1)} mm RMS`, rejected(phase)]);
  return [...facts, ["Code residuals", `${fixed(code.rms, 2)} m RMS`, rejected(code)]];
}

/** Whether every epoch has the final position, which leaves nothing to plot. */
function isConstant({ smoothed, kinematic }: PositioningResult): boolean {
  return smoothed && !kinematic;
}

function positionCard(result: PositioningResult): Html {
  const { position, sigma, localSigma, point, kinematic } = result;
  const list = (values: readonly number[], names: readonly string[]): Content =>
    values.map((value, i) => html`${i > 0 && ", "}<span class="unbroken">${names[i]} ${fixed(value, 4)}</span>`);
  return html`<section class="card"><h2>${kinematic ? "Last position" : "Final position"} of the marker</h2>
<p>${siteText(point, 9, 4)} above the WGS84 ellipsoid</p>
<p>Earth-fixed (m): ${list(position.toArray(), ["X", "Y", "Z"])}</p>
<p class="note">Formal sigma (m): ${list([...localSigma.toArray(), ...sigma.toArray()], ["east", "north", "up", "X", "Y", "Z"])}</p>
${isConstant(result) && html`<p class="note">Smoothing gives this position to every epoch: leave out --smooth to see it converge.</p>`}
</section>`;
}

/** The page of `gnsskit ppp --report`. The result must hold its residuals. */
export function pppReport(result: PositioningResult, files: readonly string[]): string {
  const { epochs, method, kinematic, smoothed, markerName, warnings } = result;
  const [start, end] = [epochs[0].date, epochs[epochs.length - 1].date];
  const offsets = offsetsOf(result);
  const converges = method === "ppp" && !smoothed;
  const opening = epochs.findIndex(({ date }) => date.durationFrom(start) > OPENING);
  const hasOpening = converges && opening > 1 && end.durationFrom(start) > 2 * OPENING;
  const charts = [
    !isConstant(result) &&
      positionFigure(converges && !kinematic ? "Position convergence" : "Position", result, offsets, epochs.length),
    hasOpening && positionFigure("The first two hours", result, offsets, opening),
    !isConstant(result) && sigmaFigure(result),
    zenithFigure(result),
    !hasOpening && satelliteFigure(result),
  ].flatMap((figure) => (figure ? html`<div class="card">${figure}</div>` : []));
  const mode = `${kinematic ? "kinematic" : "static"} ${method === "ppp" ? "PPP" : "single point"}`;
  return renderPage({
    title: `${markerName || "Marker"}: ${mode}${smoothed ? ", smoothed" : ""}`,
    subtitle: [clockText(start, "GPS"), `to ${clockText(end, "GPS")} GPS`],
    facts: factsOf(result),
    warnings,
    files,
    body: html`<div class="stack">${positionCard(result)}<div class="halves">${charts}
${result.phase !== undefined && skyFigure("Phase residuals", "mm", skyPoints(result, "phase", 1000))}
${skyFigure("Code residuals", "m", skyPoints(result, "code", 1))}</div></div>`,
  });
}
