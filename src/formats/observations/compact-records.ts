import { describe } from "../../errors/checks.ts";
import type { GnssKitError } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { AMPERSAND, LETTER_G, MINUS, SPACE, ZERO } from "../input/ascii.ts";
import type { LineReader } from "../input/line-reader.ts";
import { bySatelliteKey, readSatelliteKey, satelliteId } from "../input/satellite-id.ts";
import { isReadable, layoutOf, packFlags, type RecordReader, readEpochLine, readEvent } from "./epoch-line.ts";
import type { HeaderState } from "./header.ts";
import { SatelliteObservations, type TypeLayout } from "./satellite-observations.ts";
import type { ObservationEpoch, ObservationEvent } from "./types.ts";

/** The value and its differences up to the ninth, the most that one digit can ask for. */
const TERMS = 10;
/** Room for 999 satellites. */
const LONGEST_EPOCH_LINE = 41 + 3 * 999;
/** Past what RINEX can hold, and far below where sums of doubles stop being exact. */
const LARGEST_VALUE = 1e15;

/** Series of whole numbers, each sent as `order&first` and then as differences of rising order, up to that one. */
class Arcs {
  /** What `read` last gave. */
  value = 0;
  private readonly terms: Float64Array;
  private readonly orders: Int8Array;
  /** The order of each series' last difference, or −1 if it has not begun. */
  private readonly reached: Int8Array;

  constructor(count: number) {
    this.terms = new Float64Array(count * TERMS);
    this.orders = new Int8Array(count);
    this.reached = new Int8Array(count).fill(-1);
  }

  endAll(): void {
    this.reached.fill(-1);
  }

  /** Takes the field at `start` into `value`, which is 0 for an empty field, and returns the column after it. */
  read(lines: LineReader, start: number, series: number, name: string): number {
    const { bytes, offset } = lines;
    const end = offset + lines.length;
    let i = offset + start;
    if (i >= end || bytes[i] === SPACE) {
      this.reached[series] = -1;
      this.value = 0;
      return start;
    }
    let level = Math.min(this.reached[series] + 1, this.orders[series]);
    if (i + 1 < end && bytes[i + 1] === AMPERSAND) {
      const order = bytes[i] - ZERO;
      if (order < 0 || order >= TERMS) throw badField(lines, start, name, "has a bad order of differences");
      this.orders[series] = order;
      level = 0;
      i += 2;
    } else if (this.reached[series] < 0) {
      throw badField(lines, start, name, "is a difference with no first value before it");
    }
    const negative = i < end && bytes[i] === MINUS;
    if (negative) i++;
    const firstDigit = i;
    let sum = 0;
    for (; i < end; i++) {
      const digit = bytes[i] - ZERO;
      if (digit < 0 || digit > 9) break;
      sum = 10 * sum + digit;
    }
    if (i === firstDigit || (i < end && bytes[i] !== SPACE)) throw badField(lines, start, name, "is no whole number");
    if (negative) sum = 0 - sum;
    const { terms } = this;
    const base = series * TERMS;
    this.reached[series] = level;
    terms[base + level] = sum;
    for (let k = base + level - 1; k >= base; k--) {
      sum += terms[k];
      terms[k] = sum;
    }
    if (!(Math.abs(sum) < LARGEST_VALUE)) throw badField(lines, start, name, "gives a value too large for RINEX");
    this.value = sum;
    return i - offset;
  }
}

function badField(lines: LineReader, start: number, name: string, fault: string): GnssKitError {
  return lines.error(`${name} (from column ${start + 1}) ${fault}: ${describe(lines.words(start)[0])}`);
}

/** Changes `text` by the line from `start` on: a blank keeps a character, `&` blanks it, any other replaces it. */
function applyTextDifference(text: Uint8Array, lines: LineReader, start: number, name: string): void {
  const count = lines.length - start;
  if (count > text.length) throw lines.fieldError(start, lines.length, name, `at most ${text.length} characters`);
  const { bytes } = lines;
  for (let i = 0, from = lines.offset + start; i < count; i++, from++) {
    if (bytes[from] !== SPACE) text[i] = bytes[from] === AMPERSAND ? SPACE : bytes[from];
  }
}

/** What a satellite's next line is a difference from. */
interface Channel {
  readonly layout: TypeLayout;
  readonly arcs: Arcs;
  readonly flagText: Uint8Array;
  lastEpoch: number;
}

/**
 * The body of compact RINEX 1 and 3, decoded straight to numbers. From Hatanaka (2008), "A compression format and
 * tools for GNSS observation data", Bulletin of the Geographical Survey Institute 55.
 */
export class CompactRecords implements RecordReader {
  private readonly lines: LineReader;
  private readonly state: HeaderState;
  private readonly wanted: readonly boolean[];
  private readonly isVersion1: boolean;
  private readonly epochText = new Uint8Array(LONGEST_EPOCH_LINE);
  private readonly clock = new Arcs(1);
  private readonly channels: (Channel | undefined)[] = bySatelliteKey();
  private epochLength = 0;
  private epochNumber = 0;
  /** Blank lines that were passed over, and are still to be read. */
  private blankLines = 0;

  constructor(lines: LineReader, state: HeaderState, wanted: readonly boolean[]) {
    this.lines = lines;
    this.state = state;
    this.wanted = wanted;
    this.isVersion1 = state.header.version < 3;
  }

  next(blankLines: number): ObservationEpoch | ObservationEvent | undefined {
    const { lines, state, isVersion1 } = this;
    // An epoch that is written twice differs from the one before by a blank line.
    const isDifference = this.epochLength > 0 && !lines.startsWith("&") && !lines.startsWith(">");
    this.blankLines = isDifference ? blankLines : 0;
    this.advance("an epoch");
    // Version 3 reserves lines that begin with an ampersand.
    if (!isVersion1 && lines.startsWith("&")) return undefined;
    this.rebuildEpochLine();
    const line = readEpochLine(lines, state);
    if (line.flag > 1) return readEvent(lines, state, line, line.count);
    const { header } = state;
    const blankSystem = header.system === "M" ? LETTER_G : header.system.charCodeAt(0);
    const keys: number[] = [];
    for (let i = 0; i < line.count; i++)
      keys.push(readSatelliteKey(lines, (isVersion1 ? 32 : 41) + 3 * i, blankSystem));
    const clockOffset = this.readClock();
    const satellites: SatelliteObservations[] = [];
    for (const key of keys) {
      this.advance("the epoch's last satellite");
      if (isReadable(lines, state, this.wanted, key)) satellites.push(this.readSatellite(key));
    }
    const date = line.date as AbsoluteDate;
    return { kind: "observations", date, powerFailure: line.flag === 1, clockOffset, satellites, header };
  }

  private advance(what: string): void {
    if (this.blankLines === 0) {
      this.lines.require(what);
      return;
    }
    this.blankLines--;
    this.lines.substitute(this.epochText, 0);
  }

  /** A compact number has no fixed width, so one that the file stops in, at column `end`, cannot be told from a part. */
  private isDoubtful(end: number, name: string): boolean {
    const { lines } = this;
    if (end !== lines.length || !lines.endsAbruptly) return false;
    lines.warn("POSSIBLY_TRUNCATED", `the last line has no line ending: its ${name} may be cut short, and is left out`);
    return true;
  }

  private rebuildEpochLine(): void {
    const { lines, epochText } = this;
    this.epochNumber++;
    if (lines.startsWith(this.isVersion1 ? "&" : ">")) {
      // A line sent whole starts every series afresh.
      epochText.fill(SPACE);
      this.epochLength = 0;
      this.epochNumber++;
      this.clock.endAll();
    } else if (this.epochLength === 0) {
      throw lines.error(`the first epoch line must begin with ${this.isVersion1 ? "&" : ">"}`);
    }
    applyTextDifference(epochText, lines, 0, "the epoch line");
    this.epochLength = Math.max(this.epochLength, lines.length);
    lines.substitute(epochText, this.epochLength);
  }

  private readClock(): number | undefined {
    const { lines, clock } = this;
    this.advance("the epoch's clock line");
    const end = clock.read(lines, 0, 0, "the clock offset");
    if (end < lines.length) {
      if (this.state.header.version <= 4.01) throw lines.fieldError(0, lines.length, "the clock line", "one number");
      lines.warn("UNSUPPORTED_FEATURE", "the epoch's decimals past 100 ns are not read from compact RINEX");
    }
    return end === 0 || this.isDoubtful(end, "clock offset") ? undefined : clock.value / (this.isVersion1 ? 1e9 : 1e12);
  }

  private channelOf(key: number): Channel {
    const layout = layoutOf(this.lines, this.state, key);
    let channel = this.channels[key];
    if (channel?.layout !== layout) {
      const count = layout.types.length;
      channel = { layout, arcs: new Arcs(count), flagText: new Uint8Array(2 * count), lastEpoch: -1 };
      this.channels[key] = channel;
    }
    if (channel.lastEpoch !== this.epochNumber - 1) {
      channel.arcs.endAll();
      channel.flagText.fill(SPACE);
    }
    channel.lastEpoch = this.epochNumber;
    return channel;
  }

  private readSatellite(key: number): SatelliteObservations {
    const { lines } = this;
    const { layout, arcs, flagText } = this.channelOf(key);
    const { types, factors } = layout;
    const values = layout.noValues.slice();
    const flags = layout.noFlags.slice();
    let column = 0;
    for (let i = 0; i < types.length; i++) {
      const end = arcs.read(lines, column, i, types[i]);
      // Version 1 does not send the blanking of a missing value's flags.
      if (end === column && this.isVersion1) flagText.fill(SPACE, 2 * i, 2 * i + 2);
      values[i] = arcs.value / 1000 / factors[i];
      column = end + 1;
    }
    if (!lines.terminated) {
      const last = lines.line.split(" ").length - 1;
      if (last < types.length && this.isDoubtful(lines.length, types[last])) values[last] = 0;
    }
    applyTextDifference(flagText, lines, column, "the flags");
    for (let i = 0; i < types.length; i++) {
      const packed = packFlags(flagText[2 * i], flagText[2 * i + 1]);
      if (packed < 0) throw lines.fieldError(column, lines.length, `the flags of ${types[i]}`, "digits or blanks");
      flags[i] = packed;
    }
    return new SatelliteObservations(satelliteId(key), layout, values, flags);
  }
}
