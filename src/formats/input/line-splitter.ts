import type { Chunks } from "./chunks.ts";
import { fileError } from "./faults.ts";
import { FILE_LIMITS } from "./limits.ts";

const LF = 10;
const CR = 13;
/** The end-of-file mark of DOS. */
export const CONTROL_Z = 26;
/** The longest line ending: CR CR LF, left by a file that was converted twice. */
const LONGEST_ENDING = 3;

/** Cuts chunks into lines, each a range of `buffer` that is valid until the next call. */
export class LineSplitter {
  readonly buffer: Uint8Array = new Uint8Array(2 * FILE_LIMITS.lineLength);
  start = 0;
  end = 0;
  lineNumber = 0;
  /** Whether a line ending follows the line. */
  terminated = true;
  /** Whether the line is free of bytes above 127. */
  ascii = true;
  private readonly view = new DataView(this.buffer.buffer);
  private readonly chunks: Chunks;
  private readonly file: string | undefined;
  private pending: Uint8Array = new Uint8Array(0);
  private position = 0;
  private filled = 0;
  private exhausted = false;

  constructor(chunks: Chunks, file: string | undefined) {
    this.chunks = chunks;
    this.file = file;
  }

  next(): boolean {
    let end = this.findEnd();
    while (end + LONGEST_ENDING > this.filled && !this.exhausted && end - this.position <= FILE_LIMITS.lineLength) {
      this.refill();
      end = this.findEnd();
    }
    if (end - this.position > FILE_LIMITS.lineLength) {
      this.close();
      const location = { file: this.file, line: this.lineNumber + 1 };
      throw fileError("LIMIT_EXCEEDED", `the line is longer than ${FILE_LIMITS.lineLength} bytes`, location);
    }
    const { buffer, filled } = this;
    this.start = this.position;
    this.end = end;
    if (this.position === filled) return false;
    this.lineNumber++;
    this.terminated = end < filled || buffer[end - 1] === CONTROL_Z;
    let next = Math.min(end + 1, filled);
    if (next < filled && buffer[end] === CR) {
      if (buffer[next] === LF) next++;
      else if (next + 1 < filled && buffer[next] === CR && buffer[next + 1] === LF) next += 2;
    }
    this.position = next;
    return true;
  }

  /** Lets go of the input, so that an iterable can close its file. */
  close(): void {
    this.chunks.return();
  }

  private findEnd(): number {
    const { buffer, view, filled } = this;
    let i = this.position;
    let ascii = true;
    for (; i < filled; i++) {
      // Four bytes at a time while all lie from 14 to 127.
      for (; i + 4 < filled; i += 4) {
        const word = view.getInt32(i, true);
        if ((((word - 0x0e0e0e0e) | word) & 0x80808080) !== 0) break;
      }
      const byte = buffer[i];
      if (byte === LF || byte === CR) break;
      if (byte > 127) ascii = false;
    }
    this.ascii = ascii;
    return i;
  }

  private refill(): void {
    this.buffer.copyWithin(0, this.position, this.filled);
    this.filled -= this.position;
    this.position = 0;
    while (this.filled < this.buffer.length) {
      if (this.pending.length === 0) {
        const { done, value } = this.chunks.next();
        this.exhausted = done === true;
        if (done) return;
        this.pending = value;
      }
      const count = Math.min(this.pending.length, this.buffer.length - this.filled);
      this.buffer.set(this.pending.subarray(0, count), this.filled);
      this.pending = this.pending.subarray(count);
      this.filled += count;
    }
  }
}
