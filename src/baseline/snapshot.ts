import { describe } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import type { Branch, ContentNode, LeafNode } from "./graph.ts";
import { sha256hex } from "./hashers.ts";
import { exactText, roundedText } from "./number-text.ts";

const FORMAT = "gnsskit-baseline";
const VERSION = 1;
const MAX_DEPTH = 500;
const MAX_VALUES = 5_000_000;
const LINE_WIDTH = 200;

/**
 * Results as JSON. What JSON lacks is an object with a `$type`, and its `$text`, `$items`, `$entries` or properties.
 * A property whose own name starts with `$` gets a second one.
 */
export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

/** How closely numbers are compared. Null means exactly. */
export interface Precision {
  readonly significantDigits: number | null;
  readonly zeroBelow: number | null;
}

export interface Snapshot extends Precision {
  readonly results: Json;
}

export const isJsonObject = (value: Json | undefined): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function writeJson(value: Json, numberText: (value: number) => string, space = ""): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = (part: Json): string => writeJson(part, numberText, space);
  if (Array.isArray(value)) return `[${value.map(inner).join(`,${space}`)}]`;
  return `{${sortedKeys(value)
    .map((key) => `${JSON.stringify(key)}:${space}${inner(value[key])}`)
    .join(`,${space}`)}}`;
}

function sortedKeys(value: JsonObject): string[] {
  const keys = Object.keys(value).sort();
  return "$type" in value ? ["$type", ...keys.filter((key) => key !== "$type")] : keys;
}

/** `value` on one line, with every digit. */
export function inlineText(value: Json): string {
  return writeJson(value, exactText, " ");
}

/** What is compared of `value`. Two values match when this text is the same. */
export function comparedText(value: Json, { significantDigits, zeroBelow }: Precision): string {
  return writeJson(value, (exact) => {
    const number = zeroBelow !== null && Math.abs(exact) < zeroBelow ? 0 : exact;
    return significantDigits === null ? exactText(number) : roundedText(number, significantDigits - 1, "e");
  });
}

/** It depends on no layout, so line endings and formatters leave it alone. */
export function snapshotDigest(snapshot: Snapshot): string {
  const { significantDigits, zeroBelow, results } = snapshot;
  return sha256hex(`${FORMAT} ${VERSION} ${significantDigits} ${zeroBelow} ${comparedText(results, snapshot)}`);
}

function leafJson({ tag, text }: LeafNode): Json {
  if (tag === "String") return text;
  if (tag === "Boolean") return text === "true";
  if (tag === "Null") return null;
  if (tag === "Undefined") return { $type: tag };
  return tag === "Number" && Number.isFinite(Number(text)) ? Number(text) : { $type: tag, $text: text };
}

/** Shared objects are written out in each place, and a cycle as the number of levels it goes back. */
export function takeSnapshot(root: ContentNode | undefined, precision: Precision): Snapshot {
  const ancestors = new Map<Branch, number>();
  let count = 0;
  const sorted = (items: Json[]): Json[] =>
    items
      .map((item) => ({ item, text: comparedText(item, precision) }))
      .sort((a, b) => (a.text < b.text ? -1 : a.text > b.text ? 1 : 0))
      .map(({ item }) => item);

  function branchJson({ shape, tag, keys, keyNodes, children }: Branch): Json {
    const kept = [...children.keys()].filter((i) => children[i] !== undefined);
    if (shape === "set") return { $type: tag, $items: sorted(kept.map((i) => toJson(children[i]))) };
    if (keyNodes) return { $type: tag, $entries: sorted(kept.map((i) => [toJson(keyNodes[i]), toJson(children[i])])) };
    if (keys === undefined)
      return tag === "Array" ? children.map(toJson) : { $type: tag, $items: children.map(toJson) };
    const fields = Object.fromEntries(kept.map((i) => [String(keys[i]).replace(/^\$/, "$$$$"), toJson(children[i])]));
    return tag === "Object" ? fields : { $type: tag.replace(/^class "(\w+)"$/, "class $1"), ...fields };
  }

  function toJson(node: ContentNode | undefined): Json {
    if (++count > MAX_VALUES || ancestors.size > MAX_DEPTH) {
      const limit = count > MAX_VALUES ? `${MAX_VALUES} values` : `${MAX_DEPTH} levels of nesting`;
      throw new GnssKitError("LIMIT_EXCEEDED", `a snapshot holds at most ${limit}: baseline less, or its DeepHash`);
    }
    if (node === undefined) return { $type: "Excluded" };
    if (node.shape === "leaf") return leafJson(node);
    const level = ancestors.get(node);
    if (level !== undefined) return { $type: "Cycle", $text: `${ancestors.size - level} up` };
    ancestors.set(node, ancestors.size);
    const json = branchJson(node);
    ancestors.delete(node);
    return json;
  }

  return { ...precision, results: toJson(root) };
}

/** The count of values in `value`, or any number above `limit` if there are more. */
function sizeUpTo(value: Json, limit: number): number {
  if (typeof value !== "object" || value === null) return 1;
  let size = 1;
  for (const part of Array.isArray(value) ? value : Object.values(value)) {
    if (size > limit) break;
    size += sizeUpTo(part, limit - size);
  }
  return size;
}

/** Small values, such as a table's row, take one line. */
function layOut(value: Json, indent: string): string {
  if (typeof value !== "object" || value === null) return inlineText(value);
  const isTable = Array.isArray(value) && value.length > 1 && value.every((row) => typeof row === "object");
  const line = !isTable && sizeUpTo(value, 16) <= 16 ? inlineText(value) : undefined;
  if (line !== undefined && line.length <= LINE_WIDTH) return line;
  const inner = `${indent}  `;
  if (Array.isArray(value)) return `[\n${value.map((item) => inner + layOut(item, inner)).join(",\n")}\n${indent}]`;
  const lines = sortedKeys(value).map((key) => `${inner}${JSON.stringify(key)}: ${layOut(value[key], inner)}`);
  return `{\n${lines.join(",\n")}\n${indent}}`;
}

export function writeSnapshot(snapshot: Snapshot, suite: readonly string[], test: string): string {
  const { significantDigits, zeroBelow, results } = snapshot;
  const head = { format: FORMAT, version: VERSION, suite: [...suite], test, significantDigits, zeroBelow };
  const lines = Object.entries(head).map(([key, value]) => `  "${key}": ${inlineText(value)},\n`);
  // Invisible characters are escaped, so that a reviewer sees them.
  const text = `{\n${lines.join("")}  "results": ${layOut(results, "  ")}\n}\n`;
  return text.replace(/[\u007f-\u009f\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

function isShallow(value: Json, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 && Object.values(value).every((part) => isShallow(part, levels - 1));
}

/** Reads the text as JSON and nothing else. */
export function readSnapshot(text: string, file: string): Snapshot {
  const corrupt = (why: string): GnssKitError => new GnssKitError("CORRUPT_FILE", `${file} ${why}`, { file });
  let json: Json;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    throw corrupt("is not JSON");
  }
  if (!isJsonObject(json) || json.format !== FORMAT) throw corrupt("is not a snapshot");
  if (json.version !== VERSION) {
    const message = `${file} has version ${describe(json.version)}, and this release reads version ${VERSION}`;
    throw new GnssKitError("UNSUPPORTED_VERSION", message, { file });
  }
  const { significantDigits: digits, zeroBelow, results } = json;
  if (!(digits === null || (typeof digits === "number" && Number.isInteger(digits) && digits >= 1 && digits <= 17))) {
    throw corrupt(`has significantDigits ${describe(digits)}, which must be null or 1 to 17`);
  }
  if (!(zeroBelow === null || typeof zeroBelow === "number")) throw corrupt("has a zeroBelow that is not a number");
  // A map takes three levels of JSON.
  if (results === undefined || !isShallow(results, 3 * MAX_DEPTH + 4)) throw corrupt("has no readable results");
  return { significantDigits: digits, zeroBelow, results };
}
