import type { Warning } from "../../errors/error.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import type { TimeScale } from "../../time/time-scale.ts";
import { TimeScales } from "../../time/time-scales.ts";
import { readAntex } from "../antex/read-antex.ts";
import { readClock } from "../clock/read-clock.ts";
import { readEarthOrientation } from "../eop/read-earth-orientation.ts";
import { readIcgem } from "../icgem/read-icgem.ts";
import { type FileFormat, openInput } from "../input/detect.ts";
import { FILE_LIMITS } from "../input/limits.ts";
import { checkReadOptions, type FileInput, type ReadOptions } from "../input/source.ts";
import { readIonex } from "../ionex/read-ionex.ts";
import { readCrd } from "../laser/read-crd.ts";
import { readSinex } from "../laser/read-sinex.ts";
import { readLeapSeconds } from "../leap-seconds/read-leap-seconds.ts";
import { readNavigation } from "../navigation/read-navigation.ts";
import { readObservations } from "../observations/read-observations.ts";
import { readRtcm } from "../rtcm/read-rtcm.ts";
import { readSp3 } from "../sp3/read-sp3.ts";

/** What a file is and holds. */
export interface FileSummary {
  readonly format: FileFormat;
  /** The version of the format, where the file states one. */
  readonly version?: string;
  /** The scale of the file's epochs; absent, like `start` and `end`, if it has none. */
  readonly timeScale?: TimeScale;
  readonly start?: AbsoluteDate;
  readonly end?: AbsoluteDate;
  /** Such as `epochs`, `satellites` or `antennas`, by format. */
  readonly counts: Readonly<Record<string, number>>;
  /** Facts for people, such as the agency or the antenna. The text is the file's own, and not escaped. */
  readonly details: Readonly<Record<string, string>>;
  readonly warnings: readonly Warning[];
}

type Contents = Omit<FileSummary, "format">;
type Span = Pick<FileSummary, "timeScale" | "start" | "end">;

function spanOf(dates: readonly (AbsoluteDate | undefined)[], timeScale: TimeScale): Span {
  const sorted = dates.filter((date): date is AbsoluteDate => date?.isFinite() === true).sort((a, b) => a.compareTo(b));
  return sorted.length === 0 ? {} : { timeScale, start: sorted[0], end: sorted.at(-1) };
}

/** Such as `E 24, G 32`. */
function bySystem(ids: Iterable<string>): string {
  const counts: Record<string, number> = {};
  for (const id of [...ids].sort()) counts[id[0]] = (counts[id[0]] ?? 0) + 1;
  return listed(counts);
}

function listed(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(", ");
}

const sum = (counts: Readonly<Record<string, number>>): number => Object.values(counts).reduce((a, b) => a + b, 0);
const seconds = (value: number | undefined): string => (value ? `${value} s` : "");
const scalesOf = (options: ReadOptions): TimeScales => options.context?.timeScales ?? TimeScales.DEFAULT;

function inspectSp3(input: FileInput, options: ReadOptions): Contents {
  const { version, epochs, satellites, timeScale, agency, coordinateSystem, interval, warnings } = readSp3(
    input,
    options,
  );
  const maneuvers = [...satellites.values()].flatMap(({ id, records }) =>
    records.flatMap((r) => (r.maneuver ? [id] : [])),
  );
  return {
    version,
    ...spanOf(epochs, timeScale),
    counts: { epochs: epochs.length, satellites: satellites.size, maneuvers: maneuvers.length },
    details: {
      systems: bySystem(satellites.keys()),
      interval: seconds(interval),
      agency,
      frame: coordinateSystem,
      maneuvering: [...new Set(maneuvers)].join(" "),
    },
    warnings,
  };
}

function inspectClock(input: FileInput, options: ReadOptions): Contents {
  const { version, epochs, satellites, receivers, timeScale, analysisCenter, warnings } = readClock(input, options);
  const stationDates = [...receivers.values()].flatMap(({ dates }) => [dates[0], dates.at(-1)]);
  return {
    version: version.toFixed(2),
    ...spanOf([epochs[0], epochs.at(-1), ...stationDates], timeScale),
    counts: { epochs: epochs.length, satellites: satellites.size, stations: receivers.size },
    details: { systems: bySystem(satellites.keys()), agency: analysisCenter },
    warnings,
  };
}

function inspectObservations(input: FileInput, options: ReadOptions): Contents {
  const file = readObservations(input, options);
  const { header } = file;
  const satellites = new Set<string>();
  let [epochs, events, observations] = [0, 0, 0];
  let [start, end] = [AbsoluteDate.FUTURE_INFINITY, AbsoluteDate.PAST_INFINITY];
  // An epoch written twice counts once. Repeats stand close together, so a short memory serves.
  const recent = new Set<string>();
  for (const record of file.records()) {
    if (record.kind !== "observations") {
      events++;
      continue;
    }
    const key = `${record.date.seconds} ${record.date.femtoseconds}`;
    if (recent.has(key)) continue;
    if (recent.size === 10_000) recent.clear();
    recent.add(key);
    epochs++;
    if (record.date.isBefore(start)) start = record.date;
    if (record.date.isAfter(end)) end = record.date;
    for (const { satellite, values } of record.satellites) {
      satellites.add(satellite);
      for (const value of values) if (value !== 0) observations++;
    }
  }
  return {
    version: header.version.toFixed(2),
    ...spanOf([start, end], header.timeScale),
    counts: { epochs, satellites: satellites.size, observations, events },
    details: {
      systems: bySystem(satellites),
      interval: seconds(header.interval),
      marker: header.markerName,
      agency: header.agency,
      receiver: header.receiverType,
      antenna: `${header.antennaType} ${header.radome}`.trim(),
      encoding: header.compact ? "compact (Hatanaka)" : "",
    },
    warnings: file.warnings,
  };
}

function inspectNavigation(input: FileInput, options: ReadOptions): Contents {
  const { version, start, end, satellites, recordCounts, warnings } = readNavigation(input, options);
  return {
    version: version.toFixed(2),
    ...spanOf([start, end], scalesOf(options).gps),
    counts: { satellites: satellites.length, records: sum(recordCounts) },
    details: { systems: bySystem(satellites), kinds: listed(recordCounts) },
    warnings,
  };
}

function inspectAntex(input: FileInput, options: ReadOptions): Contents {
  const { version, antennas, warnings } = readAntex(input, options);
  const satelliteAntennas = antennas.filter(({ satellite }) => satellite !== undefined).length;
  const receiverAntennas = antennas.length - satelliteAntennas;
  const counts = { antennas: antennas.length, satelliteAntennas, receiverAntennas };
  return { version: version.toFixed(1), counts, details: {}, warnings };
}

function inspectIonex(input: FileInput, options: ReadOptions): Contents {
  const { version, maps, interval, height, latitudes, longitudes, warnings } = readIonex(input, options);
  const grid = `${latitudes.count} latitudes by ${longitudes.count} longitudes at ${height / 1000} km`;
  return {
    version: version.toFixed(1),
    ...spanOf([maps[0]?.date, maps.at(-1)?.date], scalesOf(options).utc),
    counts: { epochs: maps.length },
    details: { interval: seconds(interval), grid },
    warnings,
  };
}

function inspectRtcm(input: FileInput, options: ReadOptions): Contents {
  const { messages, counts, skippedBytes, warnings } = readRtcm(input, options);
  const vtecSpan = messages.length === 0 ? "" : `GPS seconds of week ${messages[0].epoch} to ${messages.at(-1)?.epoch}`;
  return {
    counts: { messages: sum(counts), vtecMessages: messages.length, skippedBytes },
    details: { kinds: listed(counts), vtecSpan },
    warnings,
  };
}

function inspectEarthOrientation(input: FileInput, options: ReadOptions): Contents {
  const { earthOrientation, warnings } = readEarthOrientation(input, options);
  const { entries } = earthOrientation;
  const { utc } = scalesOf(options);
  const ends = [entries[0], entries[entries.length - 1]].map(({ mjd }) => AbsoluteDate.fromMjd(mjd, utc));
  const predictions = entries.filter(({ predicted }) => predicted).length;
  return { ...spanOf(ends, utc), counts: { epochs: entries.length, predictions }, details: {}, warnings };
}

function inspectLeapSeconds(input: FileInput, options: ReadOptions): Contents {
  const { leapSeconds, warnings } = readLeapSeconds(input, options);
  const { entries, expiry } = leapSeconds;
  const { utc } = new TimeScales({ leapSeconds });
  const dates = entries.map(({ day }) => AbsoluteDate.fromDay(day, 0, utc));
  return {
    ...spanOf(dates, utc),
    counts: { leapSeconds: entries.length - 1 },
    details: { taiMinusUtc: seconds(entries.at(-1)?.taiMinusUtc), expiry: expiry?.toString() ?? "" },
    warnings,
  };
}

function inspectIcgem(input: FileInput, options: ReadOptions): Contents {
  const { field, modelName, maxDegree, warnings } = readIcgem(input, options);
  return {
    counts: { degree: maxDegree },
    details: { model: modelName, tideSystem: field.tideSystem },
    warnings: warnings.filter(({ code }) => code !== "DEGREE_REDUCED"),
  };
}

function inspectCrd(input: FileInput, options: ReadOptions): Contents {
  const { version, passes, warnings } = readCrd(input, options);
  const dates = passes.flatMap(({ ranges }) => ranges.map(({ date }) => date));
  const stations = new Set(passes.map(({ station }) => station)).size;
  return {
    version: String(version),
    ...spanOf(dates, scalesOf(options).utc),
    counts: { passes: passes.length, ranges: dates.length, stations },
    details: { targets: [...new Set(passes.map(({ target }) => target))].join(" ") },
    warnings,
  };
}

function inspectSinex(input: FileInput, options: ReadOptions): Contents {
  const { version, solutions, eccentricities, warnings } = readSinex(input, options);
  const entries = [...solutions, ...eccentricities];
  const dates = entries.flatMap(({ start, end }) => [start, end]);
  const stations = new Set(entries.map(({ station }) => station)).size;
  return {
    version: version.toFixed(2),
    ...spanOf(dates, scalesOf(options).utc),
    counts: { stations, solutions: solutions.length, eccentricities: eccentricities.length },
    details: {},
    warnings,
  };
}

const INSPECTORS: Readonly<Record<FileFormat, (input: FileInput, options: ReadOptions) => Contents>> = {
  sp3: inspectSp3,
  "rinex-observation": inspectObservations,
  "rinex-navigation": inspectNavigation,
  "rinex-clock": inspectClock,
  antex: inspectAntex,
  ionex: inspectIonex,
  rtcm3: inspectRtcm,
  "earth-orientation": inspectEarthOrientation,
  "leap-seconds": inspectLeapSeconds,
  icgem: inspectIcgem,
  crd: inspectCrd,
  sinex: inspectSinex,
};

/** Recognises a file of any known format, reads all of it in one pass, and says what it holds. */
export function inspectFile(input: FileInput, options: ReadOptions = {}): FileSummary {
  checkReadOptions(options);
  // The format's own reader then applies its own, perhaps lower, limit.
  const { format, chunks } = openInput(input, { ...options, maxBytes: options.maxBytes ?? FILE_LIMITS.streamedBytes });
  const contents = INSPECTORS[format](chunks, options);
  const details = Object.fromEntries(Object.entries(contents.details).filter(([, text]) => text !== ""));
  return { format, ...contents, details };
}
