import { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { checkChoice, checkInteger, checkText } from "../../errors/checks.ts";
import { type ErrorCode, GnssKitError } from "../../errors/error.ts";
import type { KFSmootherStore } from "./smoother-store.ts";

const MAGIC = "gnsskit-rts\n";
const VERSION = 1;
/** The magic text, the version (32 bits), and the offset at which the complete records end (64 bits). */
const HEADER = 24;
/** A record's length (32 bits) before it, and again after it for reading backwards. */
const FRAME = 8;

function accessing<V>(path: string, action: () => V): V {
  try {
    return action();
  } catch (cause) {
    throw new GnssKitError("FILE_ACCESS", `cannot use ${path}: ${(cause as Error).message}`, { file: path, cause });
  }
}

/** An open file of framed records. */
class RecordFile {
  private readonly path: string;
  private readonly descriptor: number;

  constructor(path: string, flags: string) {
    this.path = checkText("the file's name", path);
    this.descriptor = accessing(path, () => openSync(path, flags));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  size(): number {
    return accessing(this.path, () => fstatSync(this.descriptor).size);
  }

  /** Checks that the file is one of ours, and returns its header. */
  identify(): Buffer {
    const header = this.readAt(0, Math.min(HEADER, this.size()));
    if (!MAGIC.startsWith(header.toString("latin1", 0, MAGIC.length))) {
      throw this.fault("WRONG_FORMAT", "is not a smoother file of gnsskit");
    }
    return header;
  }

  /** Where the complete records end. What lies beyond is a write that a crash interrupted. */
  end(): number {
    const header = this.identify();
    if (header.length < HEADER) throw this.fault("TRUNCATED_FILE", `is cut short, at ${header.length} bytes`);
    const version = header.readUInt32LE(12);
    if (version !== VERSION)
      throw this.fault("UNSUPPORTED_VERSION", `has version ${version}; this release reads ${VERSION}`);
    const end = Number(header.readBigUInt64LE(16));
    if (end < HEADER) throw this.fault("CORRUPT_FILE", "has a damaged header");
    if (end > this.size())
      throw this.fault("TRUNCATED_FILE", `is cut short: it has ${this.size()} of its ${end} bytes`);
    return end;
  }

  /** Declares everything before `end` complete. */
  commit(end: number): void {
    const header = Buffer.alloc(HEADER, MAGIC, "latin1");
    header.writeUInt32LE(VERSION, 12);
    header.writeBigUInt64LE(BigInt(end), 16);
    this.writeAt(0, header);
  }

  cut(end: number): void {
    this.commit(end);
    accessing(this.path, () => ftruncateSync(this.descriptor, end));
  }

  /** The record whose frame begins at `start`. */
  recordAt(start: number, end: number): Buffer {
    const damaged = (): GnssKitError =>
      this.fault("CORRUPT_FILE", `has a damaged record near byte ${Math.max(start, HEADER)}`);
    if (start < HEADER || start + FRAME > end) throw damaged();
    const length = this.readAt(start, 4).readUInt32LE(0);
    if (start + FRAME + length > end) throw damaged();
    const body = this.readAt(start + 4, length + 4);
    if (body.readUInt32LE(length) !== length) throw damaged();
    return body.subarray(0, length);
  }

  readAt(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = accessing(this.path, () => readSync(this.descriptor, bytes, done, length - done, position + done));
      if (count === 0) throw this.fault("TRUNCATED_FILE", `is cut short, at byte ${position + done}`);
      done += count;
    }
    return bytes;
  }

  writeAt(position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length; ) {
      done += accessing(this.path, () => writeSync(this.descriptor, bytes, done, bytes.length - done, position + done));
    }
  }

  fault(code: ErrorCode, problem: string): GnssKitError {
    return new GnssKitError(code, `${this.path} ${problem}`, { file: this.path });
  }
}

function withFile(path: string, flags: string, action: (file: RecordFile) => void): void {
  const file = new RecordFile(path, flags);
  try {
    action(file);
  } finally {
    file.close();
  }
}

/**
 * Keeps a smoother's records in files, so that memory does not grow with the run. Give it as a filter's `rtsStore`.
 * No file stays open between calls, and a file that is not a smoother's is never overwritten.
 */
export class FileSmootherStore implements KFSmootherStore {
  truncate(path: string, count: number): void {
    if (checkInteger("count", count, 0) === 0) {
      const folder = dirname(checkText("the file's name", path));
      accessing(path, () => mkdirSync(folder, { recursive: true }));
      new RecordFile(path, "a").close();
    }
    withFile(path, "r+", (file) => {
      file.identify();
      const end = count === 0 ? HEADER : file.end();
      let position = HEADER;
      for (let kept = 0; kept < count; kept++) {
        if (position === end) throw file.fault("TRUNCATED_FILE", `has ${kept} records where ${count} are expected`);
        position += FRAME + file.recordAt(position, end).length;
      }
      file.cut(position);
    });
  }

  append(path: string, records: readonly Uint8Array[]): void {
    withFile(path, "r+", (file) => {
      let end = file.end();
      for (const record of records) {
        const frame = Buffer.allocUnsafe(FRAME + record.length);
        frame.writeUInt32LE(record.length, 0);
        frame.set(record, 4);
        frame.writeUInt32LE(record.length, 4 + record.length);
        file.writeAt(end, frame);
        end += frame.length;
      }
      // Last, so that the header never counts a record that is not all there.
      file.commit(end);
    });
  }

  *read(path: string, direction: "forward" | "backward"): Iterable<Uint8Array> {
    const forward = checkChoice("direction", direction, ["forward", "backward"]) === "forward";
    const file = new RecordFile(path, "r");
    try {
      for (let first = HEADER, end = file.end(); first < end; ) {
        const start = forward ? first : end - FRAME - file.readAt(end - 4, 4).readUInt32LE(0);
        const record = file.recordAt(start, end);
        if (forward) first += FRAME + record.length;
        else if (start + FRAME + record.length === end) end = start;
        else throw file.fault("CORRUPT_FILE", `has a damaged record near byte ${end}`);
        yield record;
      }
    } finally {
      file.close();
    }
  }

  remove(path: string): void {
    withFile(path, "r", (file) => file.identify());
    accessing(path, () => rmSync(path));
  }
}
