import { checkFields, checkInteger, checkText, toList } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { KFMeas } from "./measurement.ts";

/** A run of states (`X`) and of measurements (`H`). Starts default to 0; a negative or absent count means all the rest. */
export interface KFRange {
  readonly begX?: number;
  readonly numX?: number;
  readonly begH?: number;
  readonly numH?: number;
}

/** A block that is checked and updated on its own. The smoother pairs the chunks of successive updates by `id`. */
export interface FilterChunk extends KFRange {
  readonly id: string;
}

/** A range with its counts filled in and ONE left out. */
export type Span = Required<FilterChunk>;

const FIELDS = ["id", "begX", "numX", "begH", "numH"];

function resolveRun(name: string, size: number, first = 0, count = -1): [first: number, count: number] {
  checkInteger(`beg${name}`, first, 0, size);
  checkInteger(`num${name}`, count, Number.MIN_SAFE_INTEGER, size - first);
  return [first, count < 0 ? size - first : count];
}

export function resolveRange(states: number, rows: number, range: KFRange = {}, id = ""): Span {
  checkFields("a range", range, FIELDS);
  const [begX, numX] = resolveRun("X", states, range.begX, range.numX);
  const [begH, numH] = resolveRun("H", rows, range.begH, range.numH);
  return begX === 0 ? { id, begX: 1, numX: Math.max(numX - 1, 0), begH, numH } : { id, begX, numX, begH, numH };
}

/** Empty if no chunks are given. */
export function resolveChunks(meas: KFMeas, chunks: Iterable<FilterChunk>): Span[] {
  const spans = toList("chunks", chunks).map((chunk) =>
    resolveRange(meas.layout.size, meas.length, chunk, checkText("a chunk's id", chunk?.id)),
  );
  const meet = (a: number, m: number, b: number, n: number): boolean => Math.max(a, b) < Math.min(a + m, b + n);
  for (const [i, a] of spans.entries()) {
    for (const b of spans.slice(0, i)) {
      if (a.id === b.id || meet(a.begX, a.numX, b.begX, b.numX) || meet(a.begH, a.numH, b.begH, b.numH)) {
        throw new GnssKitError(
          "INVALID_ARGUMENT",
          `the chunks "${b.id}" and "${a.id}" must share no id, state or measurement`,
        );
      }
    }
  }
  return spans;
}
