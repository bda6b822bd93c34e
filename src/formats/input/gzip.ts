import { Gunzip } from "fflate";
import { GnssKitError } from "../../errors/error.ts";
import { crc32 } from "./checksums.ts";
import { type Chunks, concatenate, slices } from "./chunks.ts";
import { fileError } from "./faults.ts";

/** Deflate expands up to 1032 times, so one slice gives at most 17 MB. */
const SLICE = 16_384;
const TRAILER = 8;

/** Decompresses gzip members (RFC 1952) and checks the CRC and length of each, which fflate leaves to its caller. */
class MemberReader {
  readonly output: Uint8Array[] = [];
  private readonly file: string | undefined;
  private readonly inflater: Gunzip;
  /** The latest input, which holds a member's trailer when the member ends. */
  private recent: Uint8Array = new Uint8Array(0);
  private consumed = 0;
  private crc = 0;
  private size = 0;
  private stopped = false;

  constructor(file: string | undefined) {
    this.file = file;
    this.inflater = new Gunzip((data: Uint8Array) => {
      this.crc = crc32(data, this.crc);
      this.size += data.length;
      if (data.length > 0) this.output.push(data);
    });
    this.inflater.onmember = (offset: number): void => {
      if (!this.hasTrailerAt(this.recent.length - (this.consumed - offset) - TRAILER)) throw this.damaged();
      this.crc = 0;
      this.size = 0;
    };
  }

  push(slice: Uint8Array): void {
    if (this.stopped) {
      if (!isPadding(slice)) throw this.damaged();
      return;
    }
    this.recent = concatenate([this.recent.subarray(-1024), slice]);
    this.consumed += slice.length;
    try {
      this.inflater.push(slice.slice());
    } catch (error) {
      // fflate takes padding after the last member for a bad header.
      if (error instanceof GnssKitError || !this.isComplete()) throw this.damaged();
      this.stopped = true;
    }
  }

  finish(): void {
    if (this.isComplete()) return;
    const view = new DataView(this.recent.buffer);
    if (view.byteLength >= TRAILER && view.getUint32(view.byteLength - 4, true) === this.size >>> 0 && this.size > 0) {
      throw this.damaged();
    }
    const message = `the gzip data stops after ${this.consumed} bytes without its checksum: the file is cut short or damaged`;
    throw fileError("TRUNCATED_FILE", message, { file: this.file });
  }

  private isComplete(): boolean {
    let end = this.recent.length;
    while (!this.hasTrailerAt(end - TRAILER)) {
      if (end === 0 || !isPadding(this.recent.subarray(end - 1, end))) return false;
      end--;
    }
    // No member is shorter than its header, an empty block and its trailer.
    return this.consumed >= 20;
  }

  private hasTrailerAt(index: number): boolean {
    if (index < 0 || index + TRAILER > this.recent.length) return false;
    const view = new DataView(this.recent.buffer);
    return view.getUint32(index, true) === this.crc && view.getUint32(index + 4, true) === this.size >>> 0;
  }

  private damaged(): GnssKitError {
    const message = `the gzip data is damaged within its first ${this.consumed} bytes; get the file again`;
    return fileError("CORRUPT_FILE", message, { file: this.file });
  }
}

function isPadding(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0 || byte === 10 || byte === 13);
}

/** The contents of gzip data. The last piece is held back until the checksum is proved, so no reader can miss a fault. */
export function* gunzip(chunks: Chunks, file: string | undefined): Chunks {
  const reader = new MemberReader(file);
  for (const slice of slices(chunks, SLICE)) {
    reader.push(slice);
    yield* reader.output.splice(0, reader.output.length - 1);
  }
  reader.finish();
  yield* reader.output;
}
