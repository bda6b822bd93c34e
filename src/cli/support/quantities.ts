import { describe, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { DEGREE } from "../../math/constants.ts";

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

/** Text as typed or pasted, with ordinary spaces, digits and minus signs. */
export function tidy(text: string): string {
  return text
    .replace(/º/g, "°")
    .normalize("NFKC")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** A plain finite number. `name` is what messages call it, such as `--mass`. */
export function parseNumber(name: string, text: string): number {
  const match = QUANTITY.exec(tidy(text));
  if (match?.[2] === "" && Number.isFinite(Number(match[1]))) return Number(match[1]);
  throw invalidArgument(name, text.includes(",") ? "a number with a decimal point" : "a number", text);
}

/** A number in `unit` (a mathjs name such as `m`, `s` or `deg`), or with a unit of its own, converted to `unit`. */
export async function parseQuantity(name: string, text: string, unit: string): Promise<number> {
  const [, digits, own = ""] = QUANTITY.exec(tidy(text).replace(/°$/, "deg")) ?? [];
  const value = Number(digits);
  if (!Number.isFinite(value) || /^[\d.,]/.test(own)) {
    const hint = text.includes(",") ? " with a decimal point" : "";
    throw invalidArgument(name, `a number${hint}, in ${unit} or with its unit`, text);
  }
  if (own === "" || own === unit) return value;
  // mathjs takes a second to load.
  const mathjs = await import("mathjs");
  try {
    return mathjs.unit(value, own).toNumber(unit);
  } catch {
    throw invalidArgument(name, `in ${unit} or a unit that converts to it`, text);
  }
}

/** An angle in degrees, or with a unit such as `0.5 rad`, from `min` to `max` degrees. Returns radians. */
export async function parseAngle(name: string, text: string, min = -360, max = 360): Promise<number> {
  const degrees = await parseQuantity(name, text, "deg");
  if (degrees < min || degrees > max) throw invalidArgument(name, `from ${min}° to ${max}°`, text);
  return degrees * DEGREE;
}

/** A band such as `L1` or `E5a`, a number of hertz, or a quantity such as `1575.42 MHz`. Returns Hz. */
export async function parseFrequency(text: string): Promise<number> {
  const clean = tidy(text);
  if (!QUANTITY.test(clean)) return (await import("../../models/ionosphere/frequencies.ts")).signalFrequency(clean);
  // No carrier is in millihertz, so letter case means nothing here.
  const cased = clean.replace(/([kmgt]?)hz$/i, (_, prefix: string) => `${prefix.toUpperCase().replace("K", "k")}Hz`);
  const hertz = await parseQuantity("a frequency", cased, "Hz");
  if (hertz >= 1e7) return Math.round(hertz * 1e3) / 1e3;
  throw invalidArgument("a frequency", 'at least 10 MHz (a bare number is in Hz: write "1575.42 MHz")', text);
}

async function parseCoordinate(name: string, text: string, positive: string, negative: string): Promise<number> {
  const lettered = /^([NSEW]) ?(.*)$/i.exec(text)?.slice(1) ?? /^(.*[\d°. ])([NSEW])$/i.exec(text)?.slice(1).reverse();
  if (lettered === undefined) return parseQuantity(name, text, "deg");
  const letter = lettered[0].toUpperCase();
  if ((letter !== positive && letter !== negative) || /^[+-]/.test(lettered[1])) {
    throw invalidArgument(name, `marked by a sign or by ${positive} or ${negative}`, text);
  }
  return (letter === negative ? -1 : 1) * (await parseQuantity(name, lettered[1], "deg"));
}

/** `LAT,LON,HEIGHT` in degrees and metres above the ellipsoid: `-33.9,18.4,10`, `33.9S 18.4E 10` or `48,1;11,6;520`. */
export async function parseSite(text: string): Promise<GeodeticPoint> {
  const clean = tidy(text);
  const parts = clean.includes(";")
    ? clean.replaceAll(",", ".").split(";")
    : clean.split(clean.includes(",") ? "," : / (?=[NSEW]?[\d.+-])/);
  if (parts.length !== 3) {
    const why = parts.length > 3 && clean.includes(",") ? " (a comma separates values: use decimal points)" : "";
    const message = `a site must be LAT,LON,HEIGHT like 48.1,11.6,520, got ${describe(text)}${why}`;
    throw new GnssKitError("INVALID_ARGUMENT", message);
  }
  const { GeodeticPoint } = await import("../../frames/geodetic-point.ts");
  return GeodeticPoint.fromDegrees(
    await parseCoordinate("latitude", parts[0].trim(), "N", "S"),
    await parseCoordinate("longitude", parts[1].trim(), "E", "W"),
    await parseQuantity("height", parts[2], "m"),
  );
}

/** The items of a list such as `G01,E11` or `g01 e11`, in capitals. */
export function parseList(name: string, text: string): string[] {
  const items = tidy(text)
    .toUpperCase()
    .split(/[ ,;]+/)
    .filter(Boolean);
  if (items.length === 0) throw invalidArgument(name, "a list separated by commas", text);
  return items;
}
