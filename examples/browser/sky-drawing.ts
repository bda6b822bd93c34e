// The sky plot: north is up, east is right, and the distance from the centre is the angle from the zenith.
import { byId, element } from "./page.ts";
import { type Direction, ELEVATION_MASK, type Target } from "./sky.ts";

type Point = readonly [x: number, y: number];

/** Of the horizon, in the units of the page's SVG. */
const RADIUS = 180;
/** The shading is computed on this many points a side, and the browser smooths it. */
const PIXELS = 96;
/** Red, green and blue, from the least delay to the most. */
const RAMP: readonly (readonly number[])[] = [
  [255, 250, 222],
  [208, 236, 194],
  [140, 210, 200],
  [92, 168, 208],
  [88, 116, 188],
];

function shade(fraction: number): number[] {
  const place = fraction * (RAMP.length - 1);
  const [low, high] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]];
  return low.map((value, i) => value + (high[i] - value) * (place % 1));
}

/** Colours the sky by `delayOf` (m). A direction with no value stays blank. */
export function drawShading(delayOf: (direction: Direction) => number | undefined): void {
  const values = Array.from({ length: PIXELS ** 2 }, (_, i) => {
    const [east, north] = [(2 * (i % PIXELS) + 1) / PIXELS - 1, 1 - (2 * Math.floor(i / PIXELS) + 1) / PIXELS];
    const elevation = (Math.PI / 2) * (1 - Math.hypot(east, north));
    if (elevation < -0.05) return undefined;
    return delayOf({ azimuth: Math.atan2(east, north), elevation: Math.max(elevation, ELEVATION_MASK) });
  });
  // Delays grow tenfold towards the horizon, so the scale is logarithmic, from a centimetre up.
  const levels = values.map((value) => (value === undefined ? undefined : Math.log(Math.max(value, 0.01))));
  const known = levels.filter((level) => level !== undefined);
  const [least, most] = [Math.min(...known), Math.max(...known)];

  const image = new ImageData(PIXELS, PIXELS);
  levels.forEach((level, i) => {
    if (level !== undefined) image.data.set([...shade((level - least) / (most - least || 1)), 255], 4 * i);
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  byId("shading").setAttribute("href", canvas.toDataURL());

  byId("ramp").style.background = `linear-gradient(to right, ${RAMP.map((color) => `rgb(${color})`)})`;
  const ticks = RAMP.map((_, i) => Math.exp(least + ((most - least) * i) / (RAMP.length - 1)));
  byId("ramp-ticks").replaceChildren(...ticks.map((tick) => element("span", known.length ? tick.toFixed(1) : "–")));
}

function svgElement(tag: string, attributes: Record<string, number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** The side of its dot on which a label is farthest from all that is `taken`. */
function labelPlace([x, y]: Point, taken: readonly Point[]): Point {
  const places: Point[] = [
    [x, y - 11],
    [x, y + 11],
    [x + 17, y],
    [x - 17, y],
  ];
  const room = ([px, py]: Point): number =>
    Math.min(1, ...taken.map(([tx, ty]) => Math.max(Math.abs(px - tx) / 24, Math.abs(py - ty) / 12)));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

export function drawSatellites(satellites: readonly Target[]): void {
  const dots = satellites.map(({ azimuth, elevation }): Point => {
    const distance = RADIUS * (1 - elevation / (Math.PI / 2));
    return [distance * Math.sin(azimuth), -distance * Math.cos(azimuth)];
  });
  const labels: Point[] = [];
  const marks = dots.map((dot, i) => {
    const label = labelPlace(dot, [...labels, ...dots.filter((other) => other !== dot)]);
    labels.push(label);
    const mark = svgElement("g", {});
    mark.append(
      svgElement("circle", { cx: dot[0], cy: dot[1], r: 3.5 }),
      svgElement("text", { x: label[0], y: label[1] }, satellites[i].name),
    );
    return mark;
  });
  byId("satellites").replaceChildren(...marks);
}
