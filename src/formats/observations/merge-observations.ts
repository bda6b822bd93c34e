import { checkMethod, describe, invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { epochsOf } from "./read-observations.ts";
import type { ObservationEpoch, ObservationEvent, ObservationFile } from "./types.ts";

type ObservationRecord = ObservationEpoch | ObservationEvent;

function* interleave(files: readonly ObservationFile[]): IterableIterator<ObservationRecord> {
  const sources = files.map((file) => file.records());
  const heads: (ObservationRecord | undefined)[] = [];
  // An event with no date goes with the record before it, or at the very start with its file.
  const dates = files.map(({ header }) => header.firstEpoch ?? AbsoluteDate.PAST_INFINITY);
  const advance = (i: number): void => {
    heads[i] = sources[i].next().value;
    dates[i] = heads[i]?.date ?? dates[i];
  };
  let last = AbsoluteDate.PAST_INFINITY;
  try {
    for (let i = 0; i < files.length; i++) advance(i);
    for (;;) {
      let earliest = -1;
      for (let i = 0; i < files.length; i++) {
        if (heads[i] !== undefined && (earliest < 0 || dates[i].isBefore(dates[earliest]))) earliest = i;
      }
      const record = heads[earliest];
      if (record === undefined) return;
      if (record.kind !== "observations") {
        yield record;
      } else if (record.date.isAfter(last)) {
        last = record.date;
        yield record;
      }
      advance(earliest);
    }
  } finally {
    for (const source of sources) source.return?.();
  }
}

/**
 * Joins one station's files, given in any order, into one run of epochs. An epoch that several hold is taken from the
 * file that starts first. Each epoch keeps its own file's header; `header` is the earliest file's, with the whole span.
 */
export function mergeObservations(files: readonly ObservationFile[]): ObservationFile {
  if (!Array.isArray(files) || files.length === 0) {
    throw invalidArgument("files", "an array of one or more results of readObservations", files);
  }
  for (const file of files) checkMethod("each file", file, "records");
  if (files.length === 1) return files[0];
  const start = ({ header }: ObservationFile): AbsoluteDate => header.firstEpoch ?? AbsoluteDate.FUTURE_INFINITY;
  const ordered: ObservationFile[] = files.toSorted((a, b) => start(a).compareTo(start(b)));
  // A station's nine-character name begins with its four-character one.
  const stations = ordered.map(({ header }) => header.markerName.toUpperCase().replace(/^(\w{4})\d\d[A-Z]{3}$/, "$1"));
  const names = [...new Set(stations)].filter((name) => name !== "");
  if (names.length > 1) {
    throw invalidArgument("the marker name of each file", `the same as the first, ${describe(names[0])}`, names[1]);
  }
  const ends = ordered.flatMap(({ header }) => header.lastEpoch ?? []).sort((a, b) => a.compareTo(b));
  return {
    header: { ...ordered[0].header, lastEpoch: ends.length === ordered.length ? ends.at(-1) : undefined },
    get warnings(): readonly Warning[] {
      return ordered.flatMap((file) => file.warnings);
    },
    epochs: () => epochsOf(interleave(ordered)),
    records: () => interleave(ordered),
  };
}
