import type { GnssKitError } from "../../errors/error.ts";
import { type Chunks, slices } from "./chunks.ts";
import { fileError } from "./faults.ts";

const HEADER = 3;
const CLEAR = 256;
const MIN_WIDTH = 9;
const MAX_WIDTH = 16;
const LONGEST_PHRASE = 1 << MAX_WIDTH;

/** The LZW code of Unix `compress`. Each phrase is an earlier phrase and one more byte. */
class LzwDecoder {
  private readonly file: string | undefined;
  private readonly prefixes = new Uint16Array(1 << MAX_WIDTH);
  private readonly lastBytes = new Uint8Array(1 << MAX_WIDTH);
  private readonly lengths = new Uint16Array(1 << MAX_WIDTH).fill(1, 0, 256);
  private readonly output = new Uint8Array(4 * LONGEST_PHRASE);
  private filled = 0;
  private headerBytes = 0;
  private maxWidth = MAX_WIDTH;
  private canClear = true;
  private width = MIN_WIDTH;
  private nextCode = 0;
  private previous = -1;
  private bits = 0;
  private bitCount = 0;
  /** Codes come in groups of eight; a change of width wastes the rest of the group. */
  private codesInGroup = 0;
  private bytesToSkip = 0;

  constructor(file: string | undefined) {
    this.file = file;
  }

  /** Decodes from `start` until the input ends or the output is nearly full, and returns where it stopped. */
  decode(input: Uint8Array, start: number): number {
    let i = start;
    while (i < input.length && this.filled < this.output.length - LONGEST_PHRASE) {
      const byte = input[i++];
      if (this.headerBytes < HEADER) {
        if (++this.headerBytes === HEADER) this.readFlags(byte);
      } else if (this.bytesToSkip > 0) {
        this.bytesToSkip--;
      } else {
        this.bits |= byte << this.bitCount;
        this.bitCount += 8;
        if (this.bitCount >= this.width) this.readCode();
      }
    }
    return i;
  }

  takeOutput(): Uint8Array {
    const piece = this.output.subarray(0, this.filled);
    this.filled = 0;
    return piece;
  }

  /** The format has no checksum or length, so only a stop inside a code shows here. */
  finish(): void {
    if (this.headerBytes === HEADER && this.bitCount < 8) return;
    throw fileError("TRUNCATED_FILE", "the .Z data stops inside a code: the file is cut short", { file: this.file });
  }

  private readFlags(flags: number): void {
    this.maxWidth = flags & 31;
    this.canClear = flags >= 128;
    this.nextCode = this.canClear ? CLEAR + 1 : CLEAR;
    if (this.maxWidth < MIN_WIDTH || this.maxWidth > MAX_WIDTH) throw this.damaged();
  }

  private readCode(): void {
    const code = this.bits & ((1 << this.width) - 1);
    this.bits >>>= this.width;
    this.bitCount -= this.width;
    this.codesInGroup = (this.codesInGroup + 1) & 7;
    if (code === CLEAR && this.canClear) {
      this.changeWidth(MIN_WIDTH);
      this.nextCode = CLEAR + 1;
      this.previous = -1;
      return;
    }
    if (this.previous < 0 ? code > 255 : code > this.nextCode) throw this.damaged();
    const start = this.filled;
    // A code may name the phrase that it is about to define: the previous one and that one's first byte.
    const isNew = code === this.nextCode;
    this.write(isNew ? this.previous : code);
    if (isNew) this.output[this.filled++] = this.output[start];
    if (this.previous >= 0 && this.nextCode < 1 << this.maxWidth) {
      this.prefixes[this.nextCode] = this.previous;
      this.lastBytes[this.nextCode] = this.output[start];
      this.lengths[this.nextCode++] = this.lengths[this.previous] + 1;
    }
    this.previous = code;
    if (this.nextCode >= 1 << this.width && this.width < this.maxWidth) this.changeWidth(this.width + 1);
  }

  private write(code: number): void {
    const { output, prefixes, lastBytes } = this;
    this.filled += this.lengths[code];
    let position = this.filled - 1;
    let phrase = code;
    for (; phrase > 255; phrase = prefixes[phrase]) output[position--] = lastBytes[phrase];
    output[position] = phrase;
  }

  private changeWidth(width: number): void {
    this.bytesToSkip = (((8 - this.codesInGroup) & 7) * this.width) >> 3;
    this.bits = 0;
    this.bitCount = 0;
    this.codesInGroup = 0;
    this.width = width;
  }

  private damaged(): GnssKitError {
    return fileError("CORRUPT_FILE", "the .Z data is damaged; get the file again", { file: this.file });
  }
}

/** The contents of a Unix `.Z` file. */
export function* uncompress(chunks: Chunks, file: string | undefined): Chunks {
  const decoder = new LzwDecoder(file);
  for (const slice of slices(chunks, 16_384)) {
    for (let offset = 0; offset < slice.length; ) {
      offset = decoder.decode(slice, offset);
      yield decoder.takeOutput();
    }
  }
  decoder.finish();
}
