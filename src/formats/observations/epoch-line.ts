import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { SPACE, ZERO } from "../input/ascii.ts";
import type { LineReader } from "../input/line-reader.ts";
import { satelliteId } from "../input/satellite-id.ts";
import type { HeaderState } from "./header.ts";
import type { TypeLayout } from "./satellite-observations.ts";
import type { ObservationEpoch, ObservationEvent } from "./types.ts";

/** The start of an epoch line, which every version and the compact form share. */
export interface EpochLine {
  readonly flag: number;
  /** Satellites, or lines of an event. */
  readonly count: number;
  readonly date: AbsoluteDate | undefined;
}

export interface RecordReader {
  /** Reads the record that starts on the next line, after `blankLines`. Undefined for a line that is to be skipped. */
  next(blankLines: number): ObservationEpoch | ObservationEvent | undefined;
}

const EVENT_KINDS = ["antenna-moving", "new-site", "header", "external-event", "cycle-slips"] as const;
export const CYCLE_SLIP_FLAG = 6;

export function readEpochLine(lines: LineReader, state: HeaderState): EpochLine {
  const isVersion2 = state.header.version < 3;
  if (!isVersion2 && !lines.startsWith(">")) {
    throw lines.fieldError(0, 35, "an epoch line", "a line that begins with >, after as many satellites as declared");
  }
  // Version 3 has a mark and two more digits of the year in front.
  const shift = isVersion2 ? 0 : 3;
  const flag = lines.optionalInteger(26 + shift, 29 + shift, "the epoch flag") ?? 0;
  if (flag < 0 || flag > 6) throw lines.fieldError(26 + shift, 29 + shift, "the epoch flag", "from 0 to 6");
  const isEvent = flag > 1;
  const hasNoCount = isEvent && lines.isBlank(29 + shift, 32 + shift);
  const count = hasNoCount ? 0 : lines.count(29 + shift, 32 + shift, "the number of satellites or lines", 999);
  if (isEvent && lines.isBlank(1, 26 + shift)) return { flag, count, date: undefined };
  const date = lines.epoch(
    lines.integer(isVersion2 ? 0 : 1, 3 + shift, "the year"),
    lines.integer(3 + shift, 6 + shift, "the month"),
    lines.integer(6 + shift, 9 + shift, "the day"),
    lines.integer(9 + shift, 12 + shift, "the hour"),
    lines.integer(12 + shift, 15 + shift, "the minute"),
    lines.number(15 + shift, 26 + shift, "the second"),
    state.header.timeScale,
  );
  return { flag, count, date };
}

/** Reads the `lineCount` lines after an event's own, and lets those of flags 2 to 5 change the header. */
export function readEvent(lines: LineReader, state: HeaderState, line: EpochLine, lineCount: number): ObservationEvent {
  const texts: string[] = [];
  for (let i = 0; i < lineCount; i++) {
    lines.require("the last line of an event");
    texts.push(lines.line);
    if (line.flag !== CYCLE_SLIP_FLAG) state.applyEventLine();
  }
  state.endEvent();
  return { kind: EVENT_KINDS[line.flag - 2], date: line.date, lines: texts, header: state.header };
}

/** The types of a satellite's system; `key` is from `readSatelliteKey`. */
export function layoutOf(lines: LineReader, state: HeaderState, key: number): TypeLayout {
  const system = Math.floor(key / 100);
  const layout = state.layouts[system];
  if (layout !== undefined) return layout;
  throw lines.error(`the header lists no observation types for system ${String.fromCharCode(65 + system)}`);
}

/** Whether a satellite's line is to be read: its system is wanted, and the header says what its values are. */
export function isReadable(lines: LineReader, state: HeaderState, wanted: readonly boolean[], key: number): boolean {
  const system = Math.floor(key / 100);
  if (!wanted[system]) return false;
  if (state.layouts[system] !== undefined) return true;
  lines.warn("UNKNOWN_RECORD", `${satelliteId(key)} is skipped: the header lists no types for its system`);
  return false;
}

/** The loss-of-lock and strength characters as `SatelliteObservations` keeps them, or −1 unless blanks or digits. */
export function packFlags(lossOfLock: number, strength: number): number {
  const high = lossOfLock === SPACE ? 0 : lossOfLock - ZERO;
  const low = strength === SPACE ? 0 : strength - ZERO;
  return high >= 0 && high <= 9 && low >= 0 && low <= 9 ? (high << 4) | low : -1;
}
