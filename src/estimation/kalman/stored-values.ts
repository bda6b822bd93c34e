import { invalidArgument, toList } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { resolveRange, type Span } from "./chunks.ts";
import { KFKey, Layout, ONE_KEY } from "./key.ts";

// The JSON forms that saved filters and smoother records share. Every reader checks what it is given.

export type StoredKey = readonly [type: string, sat: string, str: string, num: number, comment: string];
export type StoredDate = readonly [seconds: number, femtoseconds: number] | null;

export const writeKey = ({ type, sat, str, num, comment }: KFKey): StoredKey => [type, sat, str, num, comment];

export function readKey(stored: StoredKey): KFKey {
  if (!Array.isArray(stored) || stored.length !== 5) throw invalidArgument("a key", "an array of 5", stored);
  const [type, sat, str, num, comment] = stored;
  return new KFKey({ type, sat, str, num, comment });
}

export const writeDate = (date: AbsoluteDate | undefined): StoredDate =>
  date ? [date.seconds, date.femtoseconds] : null;

export function readDate(stored: StoredDate): AbsoluteDate | undefined {
  if (stored === null) return undefined;
  return checkFiniteDate("a time", AbsoluteDate.fromSplit({ seconds: stored[0], femtoseconds: stored[1] }));
}

export function readLayout(stored: readonly StoredKey[]): Layout {
  const layout = new Layout(toList("keys", stored).map(readKey));
  if (layout.indexOf(ONE_KEY) !== 0 || layout.keys.some((key, i) => layout.indexOf(key) !== i)) {
    throw invalidArgument("keys", "all different, with ONE first", stored);
  }
  return layout;
}

export function readChunks(stored: readonly Span[], states: number = Number.MAX_SAFE_INTEGER): Span[] {
  return toList("chunks", stored).map((chunk) =>
    resolveRange(states, Number.MAX_SAFE_INTEGER, chunk, String(chunk.id)),
  );
}

/** Runs a reader of stored data, and reports whatever goes wrong in it as damage to `what`. */
export function readingStored<V>(what: string, read: () => V, file?: string): V {
  try {
    return read();
  } catch (cause) {
    throw new GnssKitError("CORRUPT_FILE", `${what} is damaged: ${(cause as Error).message}`, { file, cause });
  }
}
