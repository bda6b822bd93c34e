import { GnssKitError, type Warning } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { fileError } from "../input/faults.ts";
import { FILE_LIMITS } from "../input/limits.ts";
import { LineReader } from "../input/line-reader.ts";
import { checkReadOptions, type FileInput } from "../input/source.ts";
import { type SatelliteReadOptions, wantedSystems } from "../input/systems.ts";
import { CompactRecords } from "./compact-records.ts";
import type { RecordReader } from "./epoch-line.ts";
import { HeaderState } from "./header.ts";
import { PlainRecords } from "./plain-records.ts";
import type { ObservationEpoch, ObservationEvent, ObservationFile } from "./types.ts";

/** One reading of the file, standing after its header. */
interface Pass {
  readonly lines: LineReader;
  readonly state: HeaderState;
}

/** The epochs among some records. */
export function* epochsOf(records: Iterable<ObservationEpoch | ObservationEvent>): IterableIterator<ObservationEpoch> {
  for (const record of records) if (record.kind === "observations") yield record;
}

/** What has been read since the header. */
interface Tally {
  last: AbsoluteDate | undefined;
  /** s: the shortest step between epochs, or 0 before there is one. */
  step: number;
  satelliteRecords: number;
}

/** The format has no closing line, so a cut between epochs shows only against the header. */
function checkEnd({ lines, state }: Pass, { last, step, satelliteRecords }: Tally, wanted: readonly boolean[]): void {
  const { lastEpoch, interval = 0, timeScale } = state.header;
  if (last === undefined) {
    lines.warn("TRUNCATED_FILE", "the file has no epochs after its header");
  } else if (lastEpoch === undefined) {
    let declared = 0;
    for (const [id, count] of state.declaredCounts) if (wanted[id.charCodeAt(0) - 65]) declared += count;
    if (satelliteRecords >= declared) return;
    const counts = `${declared} satellite records and the file has ${satelliteRecords}`;
    lines.warn("POSSIBLY_TRUNCATED", `the header counts ${counts}: it was thinned out or cut short`);
  } else if (lastEpoch.durationFrom(last) >= Math.max(0.99 * interval, 0.99 * step, 0.01)) {
    const dates = `${last.toString(timeScale)}, but the header says ${lastEpoch.toString(timeScale)}`;
    lines.warn("TRUNCATED_FILE", `the file seems cut short: its last epoch is ${dates}`);
  }
}

/** The epoch with only the first record of each satellite. `seen` holds the date at which each came last. */
function withoutRepeats(lines: LineReader, epoch: ObservationEpoch, seen: Map<string, AbsoluteDate>): ObservationEpoch {
  const satellites = epoch.satellites.filter(({ satellite }) => {
    const isRepeat = seen.get(satellite) === epoch.date;
    if (isRepeat) lines.warn("DUPLICATE_RECORD", `${satellite} comes twice in one epoch; the first is kept`);
    seen.set(satellite, epoch.date);
    return !isRepeat;
  });
  return satellites.length === epoch.satellites.length ? epoch : { ...epoch, satellites };
}

function* readBody(pass: Pass, wanted: readonly boolean[]): IterableIterator<ObservationEpoch | ObservationEvent> {
  const { lines } = pass;
  let { state } = pass;
  const startBody = (): RecordReader =>
    new (state.header.compact ? CompactRecords : PlainRecords)(lines, state, wanted);
  let reader = startBody();
  const tally: Tally = { last: undefined, step: 0, satelliteRecords: 0 };
  const seen = new Map<string, AbsoluteDate>();
  try {
    let blankLines = 0;
    while (lines.next()) {
      if (lines.length === 0) {
        blankLines++;
        continue;
      }
      const blankLinesBefore = blankLines;
      blankLines = 0;
      lines.unread();
      if (lines.startsWith("RINEX VERSION", 60) || lines.startsWith("CRINEX VERS", 60)) {
        // Files joined end to end.
        checkEnd({ lines, state }, tally, wanted);
        tally.satelliteRecords = 0;
        state = new HeaderState(lines);
        reader = startBody();
        yield { kind: "header", date: undefined, lines: [], header: state.header };
        continue;
      }
      const record = reader.next(blankLinesBefore);
      if (record?.kind === "observations") {
        const step = tally.last === undefined ? undefined : record.date.durationFrom(tally.last);
        if (step !== undefined && step <= 0) {
          lines.warn("EPOCH_ORDER", `${record.date.toString(state.header.timeScale)} is not after the epoch before`);
        } else if (step !== undefined && (tally.step === 0 || step < tally.step)) {
          tally.step = step;
        }
        tally.last = record.date;
        tally.satelliteRecords += record.satellites.length;
        yield withoutRepeats(lines, record, seen);
      } else if (record !== undefined) {
        yield record;
      }
    }
    const isReported = lines.warnings.at(-1)?.code === "POSSIBLY_TRUNCATED";
    if (state.header.compact && !isReported) lines.warnIfUnterminated();
    checkEnd({ lines, state }, tally, wanted);
  } catch (error) {
    // A log that stops in mid-epoch is still worth its whole epochs. Broken compression has no line, and stays fatal.
    if (!(error instanceof GnssKitError && error.code === "TRUNCATED_FILE" && error.line !== undefined)) throw error;
    lines.warn("TRUNCATED_FILE", "the file is cut short inside its last epoch, which is left out");
  } finally {
    lines.close();
  }
}

/**
 * Opens a RINEX observation file, version 2, 3 or 4, plain or compact (Hatanaka). Only the header is read here;
 * faults in the body are thrown, or added to `warnings`, as `epochs()` reaches them.
 */
export function readObservations(input: FileInput, options: SatelliteReadOptions = {}): ObservationFile {
  checkReadOptions(options);
  const wanted = wantedSystems(options.systems);
  const open = (): Pass => {
    const maxBytes = options.maxBytes ?? FILE_LIMITS.streamedBytes;
    const lines = new LineReader(input, "rinex-observation", { ...options, maxBytes });
    return { lines, state: new HeaderState(lines) };
  };
  const first = open();
  const isOnePass = typeof input === "object" && "next" in input;
  // Input that can be opened again is let go, so that reading only the header leaves no file open.
  let unused = isOnePass ? first : undefined;
  if (!isOnePass) first.lines.close();
  let furthest = first.lines;
  let latest = furthest;
  const best = (): LineReader => (latest.lineNumber >= furthest.lineNumber ? latest : furthest);
  const records = (): IterableIterator<ObservationEpoch | ObservationEvent> => {
    if (isOnePass && unused === undefined) {
      const message = "the input is a one-pass iterator and was already read; give bytes to read it twice";
      throw fileError("INVALID_STATE", message, { file: options.name });
    }
    const pass = unused ?? open();
    unused = undefined;
    furthest = best();
    latest = pass.lines;
    return readBody(pass, wanted);
  };
  return {
    header: first.state.header,
    get warnings(): readonly Warning[] {
      return best().warnings;
    },
    epochs: () => epochsOf(records()),
    records,
  };
}
