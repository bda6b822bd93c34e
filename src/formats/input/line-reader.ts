/*
 * The cursor that every text reader uses. It undoes compression and encodings, refuses empty input, web pages and
 * other formats, and gives each fault its file, line and field.
 *
 *   const lines = new LineReader(input, "ionex", options);
 *   lines.readHeader((label) => {
 *     if (label === "EXPONENT") exponent = lines.integer(0, 6, "exponent");
 *   });
 *   while (lines.nextFilled()) {
 *     const date = lines.date(0, 36, lines.timeScales.utc);
 *     const height = lines.number(26, 32, "height");
 *     const rate = lines.optionalNumber(32, 51, "rate") ?? 0;
 *     lines.require("the map's values");
 *     if (height < 0) throw lines.error(`the height must be 0 or more, got ${height}`);
 *   }
 *   return { ..., warnings: lines.warnings };
 *
 * Columns count from 0 and exclude `end`, as in `slice`; past the end of the line they are blank. For free-format
 * lines use `words()` with `toNumber` and `toInteger`. Data that the file promises and lacks are `TRUNCATED_FILE`; a
 * missing closing line alone is `POSSIBLY_TRUNCATED`, and a format that has none calls `warnIfUnterminated()`.
 * Binary formats use `byteChunks` or `readBytes` of source.ts, and faults.ts.
 */

import { describe } from "../../errors/checks.ts";
import { type ErrorCode, type FileLocation, GnssKitError, type Warning } from "../../errors/error.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { TimeOffset } from "../../time/time-offset.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { TimeScales } from "../../time/time-scales.ts";
import { columnsOf } from "./accents.ts";
import { SPACE, TAB } from "./ascii.ts";
import { type FileFormat, openInput } from "./detect.ts";
import { type FileWarningCode, fileError, WarningLog } from "./faults.ts";
import { FILE_LIMITS } from "./limits.ts";
import { CONTROL_Z, LineSplitter } from "./line-splitter.ts";
import { BLANK, scanNumber } from "./numbers.ts";
import type { FileInput, ReadOptions } from "./source.ts";

const END_OF_LINE = 2 ** 30;
const CALENDAR_FIELDS = ["year", "month", "day", "hour", "minute"] as const;

/** A cursor over the lines of a text file, which reads fixed-width fields straight from the bytes. */
export class LineReader {
  readonly name: string | undefined;
  readonly timeScales: TimeScales;
  /** For hot loops: the line is `length` bytes from `bytes[offset]`, one for each column. */
  bytes: Uint8Array;
  offset = 0;
  /** Columns in the line, without trailing blanks. */
  length = 0;
  /** At the end of the file, the `length` that its last line had. */
  lastLength = 0;
  private readonly splitter: LineSplitter;
  private readonly log = new WarningLog();
  private readonly decoder = new TextDecoder();
  /** The text of each column, on a line with accents. */
  private columns: string[] | undefined;
  private started = false;
  private repeat = false;
  private tolerant = false;

  /** Throws unless the input is a file of `format`. The cursor stands before the first line that is not blank. */
  constructor(input: FileInput, format: FileFormat, options: ReadOptions = {}) {
    this.splitter = new LineSplitter(openInput(input, options, format).chunks, options.name);
    this.name = options.name;
    this.timeScales = options.context?.timeScales ?? TimeScales.DEFAULT;
    this.bytes = this.splitter.buffer;
  }

  /** From 1. */
  get lineNumber(): number {
    return this.splitter.lineNumber;
  }

  get location(): FileLocation {
    return { file: this.name, line: this.lineNumber };
  }

  /** False on a last line with no line ending, which may have been cut. */
  get terminated(): boolean {
    return this.splitter.terminated;
  }

  /** Whether the file stops right after the line's last character, so that its last word may be a part of one. */
  get endsAbruptly(): boolean {
    const { terminated, start, end } = this.splitter;
    return !terminated && end - start === this.length;
  }

  /** The warnings so far; the array grows as reading goes on. */
  get warnings(): Warning[] {
    return this.log.warnings;
  }

  /** The whole line, without trailing blanks. */
  get line(): string {
    return this.raw(0, this.length);
  }

  /** Moves to the next line. False at the end of the file. */
  next(): boolean {
    if (this.repeat) {
      this.repeat = false;
      this.takeLine();
      return true;
    }
    do {
      if (!this.splitter.next()) {
        this.lastLength ||= this.length;
        this.length = 0;
        return false;
      }
      this.takeLine();
    } while (!this.started && this.length === 0);
    this.started = true;
    return true;
  }

  /** Moves to the next line that is not blank. False at the end of the file. */
  nextFilled(): boolean {
    while (this.next()) if (this.length > 0) return true;
    return false;
  }

  /** Moves to the next line, or throws `TRUNCATED_FILE` saying that the file ends before `what`. */
  require(what: string): void {
    if (!this.next()) throw this.error(`the file ends before ${what}`, "TRUNCATED_FILE");
  }

  /** Makes the next move stay on this line. */
  unread(): void {
    this.repeat = true;
  }

  /** Puts other ASCII bytes in the line's place, for a format that rebuilds its lines. */
  substitute(bytes: Uint8Array, length: number): void {
    this.columns = undefined;
    this.bytes = bytes;
    this.offset = 0;
    this.length = length;
  }

  /** Lets go of the input. Needed only by a reader that stops early. */
  close(): void {
    this.splitter.close();
  }

  /** Calls `handle` with the label of each line before END OF HEADER, from the next line on. */
  readHeader(handle: (label: string) => void, labelColumn = 60): void {
    for (let count = 0; count < FILE_LIMITS.headerLines; count++) {
      this.require("END OF HEADER");
      const label = this.label(labelColumn);
      if (label === "END OF HEADER" || this.text() === "END OF HEADER") return;
      if (this.length > 0) handle(label);
    }
    throw this.error(`no END OF HEADER within ${FILE_LIMITS.headerLines} lines`, "LIMIT_EXCEEDED");
  }

  /** The label of a RINEX-style header line. */
  label(column = 60): string {
    return this.text(column, column + 20);
  }

  /** The character code in a column; 32 past the end of the line. */
  code(column: number): number {
    return column < this.length ? this.bytes[this.offset + column] : SPACE;
  }

  /** Whether the ASCII `text` stands at `column`. */
  startsWith(text: string, column = 0): boolean {
    for (let i = 0; i < text.length; i++) if (this.code(column + i) !== text.charCodeAt(i)) return false;
    return true;
  }

  isBlank(start = 0, end: number = END_OF_LINE): boolean {
    for (let i = Math.min(end, this.length) - 1; i >= start; i--) if (this.code(i) !== SPACE) return false;
    return true;
  }

  /** The text of some columns, trimmed. */
  text(start = 0, end: number = END_OF_LINE): string {
    return this.raw(start, end).trim();
  }

  /** The text of some columns as it stands, but shorter if the line ends first. */
  raw(start: number, end: number): string {
    const stop = Math.min(end, this.length);
    if (this.columns !== undefined) return this.columns.slice(start, stop).join("");
    if (stop - start > 12) return this.decoder.decode(this.bytes.subarray(this.offset + start, this.offset + stop));
    let text = "";
    for (let i = start; i < stop; i++) text += String.fromCharCode(this.bytes[this.offset + i]);
    return text;
  }

  /** The blank-separated words of some columns. */
  words(start = 0, end: number = END_OF_LINE): string[] {
    const text = this.text(start, end);
    return text === "" ? [] : text.split(/\s+/);
  }

  /** The finite number in a field, or undefined if the field is blank. `field` names it in messages. */
  optionalNumber(start: number, end: number, field: string): number | undefined {
    const value = this.scan(start, end, field);
    return value === BLANK ? undefined : value;
  }

  /** The finite number in a field, or `fallback` if the field is blank. */
  numberOr(start: number, end: number, field: string, fallback: number): number {
    const value = this.scan(start, end, field);
    return value === BLANK ? fallback : value;
  }

  /** The finite number in a field. */
  number(start: number, end: number, field: string): number {
    const value = this.scan(start, end, field);
    if (value === BLANK) throw this.fieldError(start, end, field, "a number");
    return value;
  }

  /** The whole number in a field. */
  integer(start: number, end: number, field: string): number {
    const value = this.scan(start, end, field);
    if (!Number.isSafeInteger(value)) throw this.fieldError(start, end, field, "a whole number");
    return value;
  }

  optionalInteger(start: number, end: number, field: string): number | undefined {
    return this.isBlank(start, end) ? undefined : this.integer(start, end, field);
  }

  /** A declared count, from 0 to `limit`: check it this way before allocating for it. */
  count(start: number, end: number, field: string, limit: number): number {
    const value = this.integer(start, end, field);
    if (value < 0) throw this.fieldError(start, end, field, "0 or more");
    if (value > limit) throw this.error(`${field} is ${value}, past the limit of ${limit}`, "LIMIT_EXCEEDED");
    return value;
  }

  /** The finite number that one of `words()` spells. */
  toNumber(word: string | undefined, field: string): number {
    const text = word ?? "";
    const isNumber = /^[+-]?(\d+(\.\d*)?|\.\d+)([dDeE][+-]?\d+)?$/.test(text);
    const value = isNumber ? Number(text.replace(/[dD]/, "e")) + 0 : Number.NaN;
    if (Number.isFinite(value)) return value;
    throw this.error(`${field} must be a number, got ${word === undefined ? "nothing" : describe(word)}`);
  }

  /** The whole number that one of `words()` spells. */
  toInteger(word: string | undefined, field: string): number {
    const value = this.toNumber(word, field);
    if (!Number.isSafeInteger(value)) throw this.error(`${field} must be a whole number, got ${describe(word)}`);
    return value;
  }

  /** The scale that a header names. GLO is the UTC of GLONASS, with no three-hour offset. */
  timeScale(code: string): TimeScale {
    try {
      return this.timeScales.get(code.toUpperCase() === "GLO" ? "UTC" : code);
    } catch {
      throw this.error(`the time system must be GPS, GAL, BDT, QZS, IRN, GLO, UTC or TAI, got ${describe(code)}`);
    }
  }

  /** The epoch in some columns, written as year, month, day, hour, minute and second with blanks between. */
  date(start: number, end: number, scale: TimeScale): AbsoluteDate {
    const words = this.words(start, end);
    if (words.length !== 6) throw this.fieldError(start, end, "the epoch", "six numbers from year to second");
    const [year, month, day, hour, minute] = CALENDAR_FIELDS.map((name, i) => this.toInteger(words[i], `the ${name}`));
    return this.epoch(year, month, day, hour, minute, this.toNumber(words[5], "the second"), scale);
  }

  /**
   * An epoch from its fields, to the picosecond. Two-digit years run from 1980 to 2079.
   * Hour 24, minute 60 and an ordinary second 60 carry over, with a warning.
   */
  epoch(
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    second: number,
    scale: TimeScale,
  ): AbsoluteDate {
    const fullYear = year >= 0 && year < 100 ? year + (year < 80 ? 2000 : 1900) : year;
    if (!(fullYear >= 1900 && fullYear < 2200)) throw this.error(`the year must be from 1900 to 2199, got ${year}`);
    if (hour === 24 && (minute !== 0 || second !== 0))
      throw this.error(`hour 24 must be 24:00:00, got minute ${minute}`);
    const whole = Math.floor(second);
    try {
      const exact = new TimeOffset(whole, 1000 * Math.round((second - whole) * 1e12));
      if (hour !== 24 && minute !== 60 && whole !== 60) {
        return AbsoluteDate.fromCalendar(fullYear, month, day, hour, minute, exact, scale);
      }
      const carries = hour === 24 || minute === 60;
      const lastHour = hour === 24 ? 23 : hour;
      const start = AbsoluteDate.fromCalendar(fullYear, month, day, lastHour, carries ? 59 : minute, 0, scale);
      const duration = scale.minuteDuration(scale.readClock(start).minute);
      if (carries || duration === 60) {
        this.warn("EPOCH_CARRIED", `the time ${hour}:${minute}:${second} is read as running into the next unit`);
      }
      if (!(second >= 0 && whole <= 60)) throw this.error(`the second must be from 0 to 60, got ${second}`);
      return start.shiftedBy(carries ? duration : 0).shiftedBy(exact);
    } catch (error) {
      if (error instanceof GnssKitError && error.line === undefined) throw this.error(error.message);
      throw error;
    }
  }

  /** The error to throw for a fault on this line; it closes the input. On a last line with no ending, it blames a cut. */
  error(message: string, code: ErrorCode = "CORRUPT_FILE"): GnssKitError {
    if (!this.tolerant) this.close();
    if (code !== "CORRUPT_FILE" || this.terminated) return fileError(code, message, this.location);
    return fileError("TRUNCATED_FILE", `the file seems cut short: ${message}`, this.location);
  }

  /** The error to throw for a field that is not what `allowed` says. */
  fieldError(start: number, end: number, field: string, allowed: string): GnssKitError {
    const place = end > FILE_LIMITS.lineLength ? `from column ${start + 1}` : `columns ${start + 1} to ${end}`;
    const got = this.isBlank(start, end) ? "nothing" : describe(this.text(start, end));
    return this.error(`${field} (${place}) must be ${allowed}, got ${got}`);
  }

  /** Reads a line that the reader can do without: if `read` finds it corrupt, that is only a warning. */
  tolerate(what: string, read: () => void): void {
    this.tolerant = true;
    try {
      read();
    } catch (error) {
      if (!(error instanceof GnssKitError && error.code === "CORRUPT_FILE")) throw error;
      this.warn("UNUSUAL_HEADER", `${what} cannot be read, and is ignored: ${describe(this.text(0, 60))}`);
    } finally {
      this.tolerant = false;
    }
  }

  /** Adds a warning about this line. */
  warn(code: FileWarningCode, message: string): void {
    this.log.add(code, message, this.location);
  }

  /** At the end of a format with no closing line: warns if the last line has no ending, as a cut file's would not. */
  warnIfUnterminated(): void {
    if (!this.terminated)
      this.warn("POSSIBLY_TRUNCATED", "the last line has no line ending: the file may be cut short");
  }

  private scan(start: number, end: number, field: string): number {
    const { offset, length } = this;
    const value = scanNumber(this.bytes, offset + start, offset + Math.min(end, length));
    if (Number.isNaN(value) || (end > length && value !== BLANK && this.isCutAt(end))) {
      throw this.fieldError(start, end, field, "a complete number");
    }
    return value;
  }

  /** Numbers stand at the right of their fields, so the file must not stop before a field that has begun is full. */
  private isCutAt(end: number): boolean {
    return this.endsAbruptly && end <= FILE_LIMITS.lineLength;
  }

  private takeLine(): void {
    const { buffer, start, end, ascii } = this.splitter;
    this.columns = ascii ? undefined : columnsOf(buffer.subarray(start, end));
    const bytes = this.columns === undefined ? buffer : Uint8Array.from(this.columns, columnByte);
    const offset = ascii ? start : 0;
    let stop = ascii ? end : bytes.length;
    for (; stop > offset; stop--) {
      const byte = bytes[stop - 1];
      if (byte !== SPACE && byte !== TAB && byte !== CONTROL_Z) break;
    }
    this.bytes = bytes;
    this.offset = offset;
    this.length = stop - offset;
  }
}

/** An accent becomes a byte that is no part of any number. */
function columnByte(column: string): number {
  const code = column.charCodeAt(0);
  return code < 128 ? code : 255;
}
