import { invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { BroadcastEphemeris } from "../../orbits/broadcast/broadcast-ephemeris.ts";
import { type AbsoluteDate, checkDate } from "../../time/absolute-date.ts";

/** One set of broadcast ionosphere coefficients, in the units that `KlobucharIonoModel` takes. */
export interface KlobucharCoefficients {
  /** BeiDou's are for its own variant of the model. */
  readonly system: "GPS" | "QZSS" | "BEIDOU" | "NAVIC";
  /** When they were sent. A header's are dated at the start of the day in the middle of the file's records. */
  readonly date: AbsoluteDate;
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
}

/** The contents of one navigation file or several. */
export interface NavigationData {
  /** The GPS, Galileo, BeiDou, QZSS and GLONASS orbits and clocks. */
  readonly ephemeris: BroadcastEphemeris;
  /** In time order. */
  readonly klobuchar: readonly KlobucharCoefficients[];
  /** Sorted: those with an ephemeris record of any kind, SBAS and NavIC too. */
  readonly satellites: readonly string[];
  /** How many records there are of each kind, used or not, by names such as `EPH G LNAV` and `STO E IFNV`. */
  readonly recordCounts: Readonly<Record<string, number>>;
  /** Epoch of the earliest ephemeris record. */
  readonly start: AbsoluteDate | undefined;
  /** Epoch of the latest ephemeris record. */
  readonly end: AbsoluteDate | undefined;
  readonly warnings: readonly Warning[];
}

/** A RINEX navigation file. */
export interface NavigationFile extends NavigationData {
  readonly version: number;
}

function checkNavigation(name: string, data: NavigationData): void {
  if (!(data?.ephemeris instanceof BroadcastEphemeris)) throw invalidArgument(name, "from readNavigation", data);
}

/** Several files as one, whatever their order and overlap. */
export function mergeNavigation(files: readonly NavigationData[]): NavigationData {
  if (!Array.isArray(files as unknown)) throw invalidArgument("files", "an array", files);
  const recordCounts: Record<string, number> = {};
  for (const file of files) {
    checkNavigation("each file", file);
    for (const [kind, count] of Object.entries(file.recordCounts)) {
      recordCounts[kind] = (recordCounts[kind] ?? 0) + count;
    }
  }
  const dates = files.flatMap(({ start, end }) => (start && end ? [start, end] : [])).sort((a, b) => a.compareTo(b));
  return {
    ephemeris: new BroadcastEphemeris(files.flatMap((file) => file.ephemeris.getRecords())),
    klobuchar: files.flatMap((file) => file.klobuchar).sort((a, b) => a.date.compareTo(b.date)),
    satellites: [...new Set(files.flatMap((file) => file.satellites))].sort(),
    recordCounts,
    start: dates[0],
    end: dates.at(-1),
    warnings: files.flatMap((file) => file.warnings),
  };
}

/** The GPS coefficients in force at `date`: the latest before it, or else the earliest. Undefined if there are none. */
export function findKlobuchar(navigation: NavigationData, date: AbsoluteDate): KlobucharCoefficients | undefined {
  checkNavigation("navigation", navigation);
  checkDate("date", date);
  const { klobuchar } = navigation;
  return (
    klobuchar.findLast((set) => set.system === "GPS" && !set.date.isAfter(date)) ??
    klobuchar.find((set) => set.system === "GPS")
  );
}
