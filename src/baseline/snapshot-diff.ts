import { AbsoluteDate } from "../time/absolute-date.ts";
import { shortPath } from "./graph.ts";
import { nameStep } from "./paths.ts";
import { comparedText, inlineText, isJsonObject, type Json, type JsonObject, type Precision } from "./snapshot.ts";

const LISTED = 20;
const TAI_TEXT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)? TAI$/;

interface Difference {
  readonly place: string;
  readonly before: Json | undefined;
  readonly after: Json | undefined;
  /** New minus old, for numbers, and in seconds for dates and durations. */
  readonly change?: number;
  readonly relative?: number;
}

const own = (object: JsonObject, key: string): Json | undefined =>
  Object.hasOwn(object, key) ? object[key] : undefined;

function changeOf(before: Json | undefined, after: Json | undefined): Pick<Difference, "change" | "relative"> {
  if (typeof before === "number" && typeof after === "number") {
    const change = after - before;
    return { change, relative: change === 0 ? 0 : Math.abs(change / before) };
  }
  if (!isJsonObject(before) || !isJsonObject(after) || before.$type !== after.$type) return {};
  const [old, now] = [String(before.$text), String(after.$text)];
  if (before.$type === "TimeOffset" || before.$type === "BigInt") return changeOf(Number(old), Number(now));
  if (before.$type === "Date" || before.$type === "DateTime")
    return { change: (Date.parse(now) - Date.parse(old)) / 1000 };
  if (before.$type !== "AbsoluteDate" || !TAI_TEXT.test(old) || !TAI_TEXT.test(now)) return {};
  return { change: AbsoluteDate.parse(now).durationFrom(AbsoluteDate.parse(old)) };
}

function findDifferences(oldResults: Json, newResults: Json, precision: Precision): Difference[] {
  const found: Difference[] = [];

  /** `row` is set when the two values are rows of a table, and `cell` when they lie in one of its cells. */
  function compare(before: Json | undefined, after: Json | undefined, path: string, cell = "", row?: number): void {
    const cellAt = (column: string | number): string => (row === undefined ? cell : ` (row ${row}, column ${column})`);
    if (Array.isArray(before) && Array.isArray(after)) {
      for (let i = 0; i < Math.max(before.length, after.length); i++) {
        compare(before[i], after[i], `${path}[${i}]`, cellAt(i), path === "root" ? undefined : i);
      }
    } else if (isJsonObject(before) && isJsonObject(after) && before.$type === after.$type && !("$text" in before)) {
      if (Array.isArray(before.$entries) && Array.isArray(after.$entries)) {
        const [old, now] = [byKey(before.$entries), byKey(after.$entries)];
        for (const key of new Set([...old.keys(), ...now.keys()]))
          compare(old.get(key), now.get(key), path + key, cell);
      } else if ("$items" in before) {
        compare(before.$items, after.$items, path, cell, row);
      } else {
        for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
          const name = key.replace(/^\$\$/, "$");
          compare(own(before, key), own(after, key), path + nameStep(name, "$type" in before), cellAt(name));
        }
      }
    } else if (
      before === undefined ||
      after === undefined ||
      comparedText(before, precision) !== comparedText(after, precision)
    ) {
      found.push({ place: path + cell, before, after, ...changeOf(before, after) });
    }
  }

  /** A map's values by their step in a path. Keys with the same content are numbered. */
  function byKey(entries: Json[]): Map<string, Json> {
    const values = new Map<string, Json>();
    const repeats = new Map<string, number>();
    for (const entry of entries) {
      const [key = null, value = null] = Array.isArray(entry) ? entry : [];
      const step = typeof key === "string" ? nameStep(key, false) : `[${comparedText(key, precision)}]`;
      const count = (repeats.get(step) ?? 0) + 1;
      repeats.set(step, count);
      values.set(count === 1 ? step : `${step}#${count}`, value);
    }
    return values;
  }

  compare(oldResults, newResults, "root");
  return found;
}

function shown(value: Json | undefined, other: Json | undefined): string {
  if (value === undefined) return "(absent)";
  const isSameType = isJsonObject(value) && (!isJsonObject(other) || other.$type === value.$type);
  const text =
    isSameType && /^(Number|AbsoluteDate)$/.test(String(value.$type)) ? String(value.$text) : inlineText(value);
  if (text.length <= 100) return text;
  // Long values are shown from just before the place where they part.
  const rival = other === undefined ? "" : inlineText(other);
  let same = 0;
  while (same < text.length && text[same] === rival[same]) same++;
  const start = Math.max(0, same - 30);
  return `${start > 0 ? "…" : ""}${text.slice(start, start + 100)}${start + 100 < text.length ? "…" : ""}`;
}

const brief = (value: number): string => value.toExponential(2);

function lineOf({ place, before, after, change, relative }: Difference): string {
  const sizes = [];
  if (change !== undefined && !Number.isNaN(change)) sizes.push(`change ${brief(change)}`);
  if (relative !== undefined && !Number.isNaN(relative)) sizes.push(`relative ${brief(relative)}`);
  const note = sizes.length > 0 ? ` (${sizes.join(", ")})` : "";
  return `${shortPath(place)}: ${shown(before, after)} → ${shown(after, before)}${note}`;
}

/** Lines that say how two sets of results differ at a precision. None if they match. */
export function describeDifferences(before: Json, after: Json, precision: Precision): string[] {
  const differences = findDifferences(before, after, precision);
  if (differences.length === 0) return [];
  const lines = [`${differences.length} ${differences.length === 1 ? "difference" : "differences"}, old → new:`];
  for (const difference of differences.slice(0, LISTED)) lines.push(`  ${lineOf(difference)}`);
  if (differences.length > LISTED) lines.push(`  and ${differences.length - LISTED} more`);
  for (const [name, measure] of [
    ["absolute", "change"],
    ["relative", "relative"],
  ] as const) {
    const size = (difference: Difference): number => Math.abs(difference[measure] ?? Number.NaN);
    const measured = differences.filter((difference) => size(difference) >= 0);
    if (measured.length === 0) continue;
    const largest = measured.reduce((most, next) => (size(next) > size(most) ? next : most));
    lines.push(`Largest ${name} change: ${brief(size(largest))} at ${lineOf(largest)}`);
  }
  const digits = precision.significantDigits;
  if (
    digits !== null &&
    differences.every(({ relative }) => relative !== undefined && relative < 10 ** -(digits + 1))
  ) {
    lines.push(
      `Every change is far below digit ${digits}: the values lie on a rounding boundary. Try one digit fewer.`,
    );
  }
  return lines;
}
