import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { ASTERISK, LETTER_G, SPACE } from "../input/ascii.ts";
import type { LineReader } from "../input/line-reader.ts";
import { readSatelliteKey, satelliteId } from "../input/satellite-id.ts";
import {
  CYCLE_SLIP_FLAG,
  isReadable,
  layoutOf,
  packFlags,
  type RecordReader,
  readEpochLine,
  readEvent,
} from "./epoch-line.ts";
import type { HeaderState } from "./header.ts";
import { SatelliteObservations, type TypeLayout } from "./satellite-observations.ts";
import type { ObservationEpoch, ObservationEvent } from "./types.ts";

/** F14.3 and two flags. */
const FIELD = 16;
const VALUE = 14;
const VALUES_PER_LINE_2 = 5;
const SATELLITES_PER_LINE_2 = 12;
const KEY_OF_GPS = 600;

/** The body of plain RINEX. Version 2 lists an epoch's satellites first; later ones give each its own line. */
export class PlainRecords implements RecordReader {
  private readonly lines: LineReader;
  private readonly state: HeaderState;
  private readonly wanted: readonly boolean[];

  constructor(lines: LineReader, state: HeaderState, wanted: readonly boolean[]) {
    this.lines = lines;
    this.state = state;
    this.wanted = wanted;
  }

  next(): ObservationEpoch | ObservationEvent | undefined {
    const { lines, state } = this;
    lines.require("an epoch");
    const isVersion2 = state.header.version < 3;
    if (!isVersion2 && !lines.startsWith(">") && /^[A-Z][ \d]\d/.test(lines.raw(0, 3))) {
      // Its epoch line may be lost, so it cannot be given to the epoch before.
      lines.warn("UNKNOWN_RECORD", `${lines.raw(0, 3)} is skipped: no epoch line counts this record`);
      return undefined;
    }
    const line = readEpochLine(lines, state);
    const { flag, count } = line;
    if (flag === CYCLE_SLIP_FLAG && isVersion2 && count > 0) {
      const perSatellite = Math.ceil(layoutOf(lines, state, KEY_OF_GPS).types.length / VALUES_PER_LINE_2);
      return readEvent(lines, state, line, Math.ceil(count / SATELLITES_PER_LINE_2) - 1 + count * perSatellite);
    }
    if (flag > 1) return readEvent(lines, state, line, count);
    const clockOffset = lines.optionalNumber(isVersion2 ? 68 : 35, isVersion2 ? 80 : 56, "the clock offset");
    // RINEX 4.02 may add five more decimals of the second.
    const picoseconds = state.header.version > 4.01 ? lines.optionalInteger(56, 62, "the picoseconds") : undefined;
    const date = (line.date as AbsoluteDate).shiftedBy((picoseconds ?? 0) / 1e12);
    const satellites = isVersion2 ? this.readVersion2(count) : this.readVersion3(count);
    return { kind: "observations", date, powerFailure: flag === 1, clockOffset, satellites, header: state.header };
  }

  private readVersion3(count: number): SatelliteObservations[] {
    const { lines } = this;
    const satellites: SatelliteObservations[] = [];
    for (let i = 0; i < count; i++) {
      if (!lines.nextFilled()) throw lines.error("the file ends before the epoch's last satellite", "TRUNCATED_FILE");
      if (lines.startsWith(">")) {
        // Phone loggers count satellites that they then leave out.
        lines.warn("HEADER_MISMATCH", `the epoch before declares ${count} satellites and has ${i}`);
        lines.unread();
        break;
      }
      const key = readSatelliteKey(lines, 0);
      if (!isReadable(lines, this.state, this.wanted, key)) {
        lines.warnIfUnterminated();
        continue;
      }
      const layout = layoutOf(lines, this.state, key);
      const values = layout.noValues.slice();
      const flags = layout.noFlags.slice();
      this.readValues(layout, 3, 0, layout.types.length, values, flags);
      satellites.push(new SatelliteObservations(satelliteId(key), layout, values, flags));
    }
    return satellites;
  }

  private readVersion2(count: number): SatelliteObservations[] {
    const { lines, state } = this;
    const { system } = state.header;
    const keys: number[] = [];
    for (let i = 0; i < count; i++) {
      const slot = i % SATELLITES_PER_LINE_2;
      if (i > 0 && slot === 0) lines.require("the rest of the epoch's satellites");
      keys.push(readSatelliteKey(lines, 32 + 3 * slot, system === "M" ? LETTER_G : system.charCodeAt(0)));
    }
    const satellites: SatelliteObservations[] = [];
    for (const key of keys) {
      const layout = layoutOf(lines, state, key);
      const isWanted = this.wanted[Math.floor(key / 100)];
      const values = layout.noValues.slice();
      const flags = layout.noFlags.slice();
      for (let first = 0; first < values.length; first += VALUES_PER_LINE_2) {
        lines.require("the epoch's last satellite");
        if (isWanted)
          this.readValues(layout, 0, first, Math.min(values.length - first, VALUES_PER_LINE_2), values, flags);
        else lines.warnIfUnterminated();
      }
      if (isWanted) satellites.push(new SatelliteObservations(satelliteId(key), layout, values, flags));
    }
    return satellites;
  }

  /** Fills `count` values from index `first` on, which stand from column `start` on. A line may stop after its last value. */
  private readValues(
    layout: TypeLayout,
    start: number,
    first: number,
    count: number,
    values: number[],
    flags: number[],
  ): void {
    const { lines } = this;
    const end = start + FIELD * count;
    const stop = Math.min(end, lines.length);
    for (let column = start, index = first; column < stop; column += FIELD, index++) {
      const type = layout.types[index];
      const lastCharacter = lines.code(column + VALUE - 1);
      if (lastCharacter === ASTERISK && lines.startsWith("*".repeat(VALUE), column)) {
        lines.warn("IMPLAUSIBLE_VALUE", `${type} was too large for its field, and is left out`);
        continue;
      }
      const value = lines.numberOr(column, column + VALUE, type, 0);
      // A value that stops short of its field's end was cut or shifted.
      if (value !== 0 && (lastCharacter === SPACE || Math.abs(value) >= 1e11)) {
        throw lines.fieldError(column, column + VALUE, type, "a number of the form F14.3");
      }
      const packed = packFlags(lines.code(column + VALUE), lines.code(column + VALUE + 1));
      if (packed < 0)
        throw lines.fieldError(column + VALUE, column + FIELD, `the flags of ${type}`, "digits or blanks");
      values[index] = value / layout.factors[index];
      flags[index] = packed;
    }
    if (lines.length > end) throw lines.fieldError(end, lines.length, `the text after ${count} values`, "blank");
    if (lines.length < end - 2) lines.warnIfUnterminated();
  }
}
