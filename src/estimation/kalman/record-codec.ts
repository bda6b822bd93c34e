import { checkInstance, checkInteger, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { KFKey, Layout } from "./key.ts";
import { type EpochRecord, packedSize } from "./smoother-record.ts";
import { SparseMatrix } from "./sparse.ts";
import { readChunks, readDate, readingStored, readKey, readLayout, writeDate, writeKey } from "./stored-values.ts";

const VERSION = 1;
/** The checksum of all that follows it, the version, and the length of the JSON head: little-endian, 32 bits each. */
const PREFIX = 12;

/** FNV-1a. */
function checksum(record: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 4; i < record.length; i++) hash = Math.imul(hash ^ record[i], 0x01000193);
  return hash >>> 0;
}

/** The end of each row, then the elements' columns, then their values. */
export function sparseParts({ starts, indices, values, rows }: SparseMatrix): number[][] {
  return [starts.slice(1), indices.slice(0, starts[rows]), values.slice(0, starts[rows])];
}

/** The reverse of {@link sparseParts}; `take` gives the next so many numbers. */
export function readSparse(rows: number, columns: number, take: (count: number) => number[]): SparseMatrix {
  const matrix = new SparseMatrix(checkInteger("columns", columns, 1));
  for (const end of take(rows)) matrix.starts.push(checkInteger("a row's end", end, matrix.starts[matrix.rows]));
  const count = matrix.starts[rows];
  for (const index of take(count)) matrix.indices.push(checkInteger("a column", index, 0, columns - 1));
  for (const value of take(count)) matrix.values.push(value);
  return matrix;
}

/** A JSON head with the time, keys and chunks, then every number as a little-endian double. */
export function encodeRecord(record: EpochRecord): Uint8Array {
  const { prior } = record;
  const head = new TextEncoder().encode(
    JSON.stringify({
      time: writeDate(record.time),
      keys: record.layout.keys.map(writeKey),
      obsKeys: record.obsKeys.map(writeKey),
      chunks: record.chunks,
      previousSize: prior?.transition.columns ?? null,
    }),
  );
  const parts: ArrayLike<number>[] = [
    record.x,
    record.dx,
    record.P,
    record.innovations,
    record.residuals,
    record.variances,
  ];
  if (prior !== undefined) parts.push(prior.x, prior.P, ...sparseParts(prior.transition), ...sparseParts(prior.design));
  const bytes = new Uint8Array(PREFIX + head.length + 8 * parts.reduce((sum, part) => sum + part.length, 0));
  const view = new DataView(bytes.buffer);
  view.setUint32(4, VERSION, true);
  view.setUint32(8, head.length, true);
  bytes.set(head, PREFIX);
  let at = PREFIX + head.length;
  for (const part of parts) for (let i = 0; i < part.length; i++, at += 8) view.setFloat64(at, part[i], true);
  view.setUint32(0, checksum(bytes), true);
  return bytes;
}

function decodeBody(bytes: Uint8Array, view: DataView): EpochRecord {
  let at = PREFIX + view.getUint32(8, true);
  const head = JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX, at)));
  const take = (count: number): number[] => {
    if (at + 8 * count > bytes.length)
      throw invalidArgument("its length", `at least ${at + 8 * count} bytes`, bytes.length);
    const values: number[] = [];
    for (let i = 0; i < count; i++, at += 8) values.push(view.getFloat64(at, true));
    if (!values.every(Number.isFinite)) throw invalidArgument("every number", "finite", Number.NaN);
    return values;
  };
  const layout: Layout = readLayout(head.keys);
  const obsKeys: KFKey[] = head.obsKeys.map(readKey);
  const { size } = layout;
  const triangle = (): Float64Array => new Float64Array(take(packedSize(size)));
  const record: EpochRecord = {
    time: readDate(head.time),
    layout,
    obsKeys,
    chunks: readChunks(head.chunks, size),
    x: take(size),
    dx: take(size),
    P: triangle(),
    innovations: take(obsKeys.length),
    residuals: take(obsKeys.length),
    variances: take(obsKeys.length),
    prior:
      head.previousSize === null
        ? undefined
        : {
            x: take(size),
            P: triangle(),
            transition: readSparse(size, head.previousSize, take),
            design: readSparse(obsKeys.length, size, take),
          },
  };
  if (at !== bytes.length) throw invalidArgument("its length", `${at} bytes`, bytes.length);
  return record;
}

/** `name` is where the record came from. */
export function decodeRecord(bytes: Uint8Array, name: string): EpochRecord {
  const what = `a smoother record in ${name}`;
  checkInstance(what, bytes, Uint8Array);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < PREFIX || view.getUint32(0, true) !== checksum(bytes)) {
    throw new GnssKitError("CORRUPT_FILE", `${what} is damaged: its checksum is wrong`, { file: name });
  }
  const version = view.getUint32(4, true);
  if (version !== VERSION) {
    throw new GnssKitError("UNSUPPORTED_VERSION", `${what} has version ${version}; this release reads ${VERSION}`, {
      file: name,
    });
  }
  return readingStored(what, () => decodeBody(bytes, view), name);
}
