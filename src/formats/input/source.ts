import { checkFields, checkPositive, checkText, invalidArgument } from "../../errors/checks.ts";
import type { DataContext } from "../../frames/data-context.ts";
import { type Chunks, concatenate, peek, slices } from "./chunks.ts";
import { fileError } from "./faults.ts";
import { gunzip } from "./gzip.ts";
import { FILE_LIMITS } from "./limits.ts";
import { uncompress } from "./lzw.ts";

/** A file's contents, plain or compressed: bytes, text, or pieces of either in order. A piece's buffer may be reused. */
export type FileInput = Uint8Array | ArrayBuffer | string | Iterable<Uint8Array | string>;

/** One of several files that are read together. */
export interface NamedInput {
  readonly input: FileInput;
  /** For messages only. */
  readonly name?: string;
}

/** Options that every reader takes. */
export interface ReadOptions {
  /** The file's name, for messages only. */
  readonly name?: string;
  /** Gives the leap seconds and the Earth-fixed frame. Default: `DataContext.DEFAULT`. */
  readonly context?: DataContext;
  /** The most bytes to read after decompression. Default: see `FILE_LIMITS`. */
  readonly maxBytes?: number;
}

const TEXT_SLICE = 1 << 18;
const FREE_EXPANSION = 2 ** 25;
const INPUT_KINDS = "a file's contents: a Uint8Array, an ArrayBuffer, text, or a synchronous iterable of pieces";

const OTHER_ARCHIVES: readonly (readonly [magic: string, name: string])[] = [
  ["PK\x03\x04", "zip"],
  ["BZh", "bzip2"],
  ["\xfd7zXZ", "xz"],
  ["\x28\xb5\x2f\xfd", "Zstandard"],
  ["7z\xbc\xaf", "7-Zip"],
];

function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  // A plain view, as a Node Buffer's `slice` does not copy.
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

function* encode(text: string): Chunks {
  const encoder = new TextEncoder();
  for (let start = 0; start < text.length; ) {
    let end = start + TEXT_SLICE;
    if ((text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end++;
    yield encoder.encode(text.slice(start, end));
    start = end;
  }
}

function* rawChunks(input: FileInput): Chunks {
  const pieces = typeof input === "string" || asBytes(input) !== undefined ? [input] : (input as Iterable<unknown>);
  if (typeof pieces?.[Symbol.iterator] !== "function") throw invalidArgument("the input", INPUT_KINDS, input);
  for (const piece of pieces) {
    const bytes = asBytes(piece);
    if (bytes !== undefined) yield bytes;
    else if (typeof piece === "string") yield* encode(piece);
    else throw invalidArgument("a piece of the input", "a Uint8Array or text", piece);
  }
}

function* tallied(chunks: Chunks, add: (count: number) => void): Chunks {
  for (const chunk of chunks) {
    add(chunk.length);
    yield chunk;
  }
}

/** Those of all the readers, so that one object can serve for files of several formats. */
const OPTION_NAMES = ["name", "context", "maxBytes", "systems", "receivers", "degree", "order", "near", "maxAge"];

/** Refuses options of the wrong type, and a name that no reader knows. */
export function checkReadOptions(options: ReadOptions): void {
  checkFields("options", options, OPTION_NAMES);
  const { name, context, maxBytes } = options;
  if (name !== undefined) checkText("name", name);
  if (context !== undefined && context?.timeScales === undefined) {
    throw invalidArgument("context", "a DataContext", context);
  }
  if (maxBytes !== undefined) checkPositive("maxBytes", maxBytes);
}

/** The file's bytes with gzip and `.Z` layers removed, in pieces and within the limits. For binary formats. */
export function byteChunks(input: FileInput, options: ReadOptions = {}): Chunks {
  checkReadOptions(options);
  const { name: file, maxBytes = FILE_LIMITS.bytes } = options;
  let bytesIn = 0;
  let bytesOut = 0;
  let layer = tallied(slices(rawChunks(input), TEXT_SLICE), (count) => {
    bytesIn += count;
  });
  for (let depth = 0; ; depth++) {
    const { head, chunks } = peek(layer, 5);
    const magic = String.fromCharCode(...head);
    const unpack = magic.startsWith("\x1f\x8b") ? gunzip : magic.startsWith("\x1f\x9d") ? uncompress : undefined;
    const archive = OTHER_ARCHIVES.find(([start]) => magic.startsWith(start));
    if (archive !== undefined) {
      chunks.return();
      throw fileError("UNKNOWN_FORMAT", `this is a ${archive[1]} file; unpack it first (gzip and .Z are read)`, {
        file,
      });
    }
    if (unpack === undefined) {
      return tallied(chunks, (count) => {
        bytesOut += count;
        if (bytesOut <= maxBytes) return;
        throw fileError("LIMIT_EXCEEDED", `the file holds more than the limit of ${maxBytes} bytes`, { file });
      });
    }
    if (depth === FILE_LIMITS.compressionLayers) {
      chunks.return();
      throw fileError("LIMIT_EXCEEDED", `the file is compressed more than ${depth} times over`, { file });
    }
    let unpacked = 0;
    layer = tallied(unpack(chunks, file), (count) => {
      unpacked += count;
      if (unpacked <= FREE_EXPANSION + FILE_LIMITS.compressionRatio * bytesIn) return;
      const message = `${bytesIn} bytes expand to ${unpacked}, past the limit of ${FILE_LIMITS.compressionRatio} to 1`;
      throw fileError("LIMIT_EXCEEDED", message, { file });
    });
  }
}

/** All of {@link byteChunks} at once. */
export function readBytes(input: FileInput, options: ReadOptions = {}): Uint8Array {
  return concatenate(Array.from(byteChunks(input, options), (chunk) => chunk.slice()));
}

/** The byte order of UTF-16 text, from its mark or from the zero in each of its first eight characters. */
function utf16Encoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const hasZerosAt = (parity: number): boolean =>
    head.length === 16 && head.every((byte, i) => (i % 2 === parity ? byte === 0 : byte >= 9 && byte < 127));
  return hasZerosAt(1) ? "utf-16le" : hasZerosAt(0) ? "utf-16be" : undefined;
}

function* transcoded(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for (const chunk of chunks) yield* encode(decoder.decode(chunk, { stream: true }));
  yield* encode(decoder.decode());
}

/** {@link byteChunks}, with UTF-16 turned into UTF-8. */
export function textChunks(input: FileInput, options: ReadOptions): Chunks {
  const { head, chunks } = peek(byteChunks(input, options), 16);
  const encoding = utf16Encoding(head);
  return encoding === undefined ? chunks : transcoded(chunks, encoding);
}
