import { quantile } from "../../math/statistics.ts";
import { type Html, html } from "./html.ts";
import { fixed } from "./wording.ts";

/** A residual in one direction (rad). */
export interface SkyPoint {
  readonly azimuth: number;
  readonly elevation: number;
  readonly value: number;
  readonly rejected: boolean;
}

interface Cell {
  readonly x: number;
  readonly y: number;
  sum: number;
  count: number;
  hasRejected: boolean;
}

const RADIUS = 180;
/** The side of a cell, in the units of `RADIUS`: 2°. */
const CELL = 4;
/** From most negative to most positive. */
const SHADES: readonly string[] = ["#14508f", "#4a94c9", "#a3cbe5", "#dcdcdc", "#f5b592", "#dd6b4f", "#a3172a"];
const MIDDLE = 3;

/** Averages in cells, so that the picture's size does not grow with the data. North is up and east is right. */
function gather(points: Iterable<SkyPoint>): Cell[] {
  const cells = new Map<number, Cell>();
  for (const { azimuth, elevation, value, rejected } of points) {
    const distance = (RADIUS / CELL) * (1 - (2 * elevation) / Math.PI);
    const x = CELL * Math.round(distance * Math.sin(azimuth));
    const y = CELL * Math.round(-distance * Math.cos(azimuth));
    const cell = cells.get(1000 * x + y) ?? { x, y, sum: 0, count: 0, hasRejected: false };
    cells.set(1000 * x + y, cell);
    if (rejected) cell.hasRejected = true;
    else {
      cell.sum += value;
      cell.count++;
    }
  }
  return [...cells.values()];
}

/** The least of 1, 2, 4, 6, 10, 20… that is not below `value`: half of it is a round number too. */
function roundStep(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 4, 6].find((factor) => factor * decade >= value) ?? 10);
}

function grid(): Html {
  const circles = [0, 30, 60].map((degrees) => html`<circle r="${RADIUS * (1 - degrees / 90)}"/>`);
  const spokes = [0, 30, 60, 90, 120, 150].map(
    (degrees) => html`<path d="M0 -${RADIUS}V${RADIUS}" transform="rotate(${degrees})"/>`,
  );
  return html`<g fill="none" stroke="#d5dae0">${circles}${spokes}</g>`;
}

function gridLabels(): Html[] {
  const names = ["N", "30°", "60°", "E", "120°", "150°", "S", "210°", "240°", "W", "300°", "330°"];
  const around = names.map((name, i) => {
    const [x, y] = [Math.sin((i * Math.PI) / 6), -Math.cos((i * Math.PI) / 6)];
    const weight = i % 3 === 0 ? 700 : 400;
    return html`<text x="${Math.round((RADIUS + 18) * x)}" y="${Math.round((RADIUS + 12) * y)}" font-weight="${weight}">${name}</text>`;
  });
  return [
    ...around,
    ...[30, 60].map((degrees) => html`<text y="${RADIUS * (degrees / 90 - 1)}">elev. ${degrees}°</text>`),
  ];
}

function colorScale(step: number, name: string): Html {
  const width = 44;
  const left = (shade: number): number => width * (shade - SHADES.length / 2);
  const boxes = SHADES.map((fill, i) => html`<rect x="${left(i)}" width="${width}" height="10" fill="${fill}"/>`);
  const decimals = Math.max(0, -Math.floor(Math.log10(step / 2)));
  const edges = SHADES.slice(1).map(
    (_, i) => html`<text x="${left(i + 1)}" y="21">${fixed(step * (i + 0.5 - MIDDLE), decimals)}</text>`,
  );
  return html`<g transform="translate(0 ${RADIUS + 30})">${boxes}${edges}<text y="39">${name}</text></g>`;
}

/** Residuals, in `unit`, by azimuth and elevation. */
export function skyFigure(title: string, unit: string, points: Iterable<SkyPoint>): Html {
  const cells = gather(points);
  const means = cells.filter(({ count }) => count > 0).map(({ x, y, sum, count }) => ({ x, y, mean: sum / count }));
  const sizes = means.map(({ mean }) => Math.abs(mean));
  const step = roundStep(Math.max(quantile(sizes, 0.9) / MIDDLE || 0, 0.001));
  const paths = SHADES.map(() => "");
  for (const { x, y, mean } of means) {
    paths[MIDDLE + Math.max(-MIDDLE, Math.min(Math.round(mean / step), MIDDLE))] += `M${x} ${y}h0`;
  }
  // The largest are drawn last, on top.
  const dots = [3, 2, 4, 1, 5, 0, 6].map((shade) => html`<path stroke="${SHADES[shade]}" d="${paths[shade]}"/>`);
  const crosses = cells.filter((cell) => cell.hasRejected).map(({ x, y }) => `M${x - 2} ${y - 2}l4 4m0-4l-4 4`);
  const description = `${title} (${unit}) by azimuth and elevation`;
  return html`<figure class="card sky"><figcaption><b>${title}</b></figcaption>
<svg viewBox="-212 -204 424 464" role="img" aria-label="${description}">${grid()}
<g stroke-width="${CELL + 1}" stroke-linecap="round">${dots}</g>
<path class="rejected" stroke="#111" d="${crosses}"/>
${gridLabels()}${colorScale(step, `Observed minus computed (${unit})`)}</svg>
<p class="note">The rim is the horizon, marked in azimuth. A dot is the mean over 2° of sky${crosses.length > 0 && "; × marks rejected measurements"}.</p>
</figure>`;
}
