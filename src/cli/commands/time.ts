import { type Command, Option } from "commander";
import { GnssKitError } from "../../errors/error.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY, padded } from "../../time/date-components.ts";
import { GNSSDate, type SatelliteSystem } from "../../time/gnss-date.ts";
import { TimeScales } from "../../time/time-scales.ts";
import { addCommand } from "../support/command.ts";
import { type DateOptions, parseDate, parseSystem } from "../support/dates.ts";
import { readInputFile } from "../support/files.ts";
import { lineBatches } from "../support/input-lines.ts";
import { printError, printJson, printLine, printTable, printWarning, printWarnings } from "../support/output.ts";
import { setExitCode, terminal } from "../support/terminal.ts";
import { formatCsv, formatJson } from "../support/text.ts";

interface TimeOptions {
  readonly system?: string;
  readonly near?: string;
  readonly fullWeek?: boolean;
  readonly leapSeconds?: string;
  readonly json?: boolean;
  readonly csv?: boolean;
}

const SYSTEMS: readonly SatelliteSystem[] = ["GPS", "GALILEO", "BEIDOU", "QZSS", "NAVIC"];
const LABELS: readonly string[] = ["GPS", "Galileo", "BeiDou", "QZSS", "NavIC"];

/** The columns for many values: name in CSV, heading for people, and width. */
const COLUMNS: readonly (readonly [string, string, number])[] = [
  ["utc", "UTC", 24],
  ["day_of_year", "Day", 3],
  ["mjd", "MJD", 14],
  ["gps_week", "GPS week", 8],
  ["gps_seconds", "seconds", 10],
  ["galileo_week", "Galileo week", 12],
  ["galileo_seconds", "seconds", 10],
  ["beidou_week", "BeiDou week", 11],
  ["beidou_seconds", "seconds", 10],
];

function toRecord(date: AbsoluteDate, { utc, glonass }: TimeScales): Record<string, unknown> {
  const weeks = SYSTEMS.map((system) => {
    const gnss = new GNSSDate(date, system);
    return [system.toLowerCase(), { week: gnss.getWeekNumber(), seconds: gnss.getSecondsInWeek() }];
  });
  return {
    utc: `${date.format(utc)}Z`,
    ...Object.fromEntries(weeks),
    glonass: date.toString(glonass),
    tai: date.toString("TAI"),
    tt: date.toString("TT"),
    dayOfYear: date.getComponents(utc).date.dayOfYear,
    mjd: date.getMjd(utc),
  };
}

function weekCells(date: AbsoluteDate, system: SatelliteSystem): string[] {
  const gnss = new GNSSDate(date, system);
  return [String(gnss.getWeekNumber()), gnss.getSplitSecondsInWeek().toString()];
}

function toRow(date: AbsoluteDate, { utc }: TimeScales): string[] {
  const weeks = SYSTEMS.slice(0, 3).flatMap((system) => weekCells(date, system));
  const { dayOfYear } = date.getComponents(utc).date;
  return [`${date.format(utc)}Z`, String(dayOfYear), date.getMjd(utc).toFixed(8), ...weeks];
}

function printDate(date: AbsoluteDate, scales: TimeScales): void {
  const clock = (name: string): string => date.format(scales.get(name));
  const weekRow = (system: SatelliteSystem, i: number): string[] => {
    const [week, seconds] = weekCells(date, system);
    return [LABELS[i], clock(system), week, seconds, String(Math.floor(Number.parseInt(seconds, 10) / DAY))];
  };
  printTable(
    ["Scale", "Date and time", "Week", "Seconds", "Day of week"],
    [["UTC", clock("UTC")], ...SYSTEMS.map(weekRow), ...["GLONASS", "TAI", "TT"].map((name) => [name, clock(name)])],
  );
  const day = date.getComponents(scales.utc).date;
  printLine();
  printLine(`Day ${day.year}-${padded(day.dayOfYear, 3)}, MJD ${date.getMjd(scales.utc).toFixed(8)} (UTC)`);
}

/** Reads dates, and gives each kind of warning once. */
function dateReader(options: DateOptions, scales: TimeScales): (text: string) => Promise<AbsoluteDate> {
  const warned = new Set<string>();
  const warn = (kind: string, message: string): void => {
    if (!warned.has(kind)) printWarning(message);
    warned.add(kind);
  };
  return async (text) => {
    const date = await parseDate(text, options);
    // A date outside the calendar fails here, and not halfway through its output.
    const { date: day } = date.getComponents(scales.utc);
    if (scales.isPastLeapSecondExpiry(date)) {
      const risk = `UTC on ${day} may be whole seconds off; give a newer table with --leap-seconds`;
      warn("expiry", `the leap-second table expires on ${scales.leapSeconds.expiry}, so ${risk}`);
    }
    // Spreadsheets number the days of 1982 to 2036 from 30000 to 49999.
    if (/^[34]\d{4}([.,]\d*)?$/.test(text)) {
      warn("serial", `${text} is read as an MJD (${day}); if it is a spreadsheet's day number, add 15018 to it`);
    }
    // Product names such as igs21114.sp3 join a GPS week and its day.
    if (/^[12]\d{3}[0-6]$/.test(text)) {
      const asWeek = `${text.slice(0, 4)}:${DAY * Number(text[4])}`;
      warn("week", `${text} is read as an MJD (${day}); if it is a week and a day of week, write ${asWeek}`);
    }
    if (options.system === undefined && /^(19[89]|20[0-3])\d:[1-3]\d\d$/.test(text)) {
      warn("ordinal", `${text} is read as a week and seconds; a day of year is written ${text.replace(":", "-")}`);
    }
    return date;
  };
}

/** The text of many values, written piece by piece. */
interface Listing {
  readonly head: string;
  item(date: AbsoluteDate, index: number): string;
  /** Stands in for a refused value, so that later ones keep their places. */
  refused(error: GnssKitError, index: number): string;
  readonly tail: string;
}

function listing({ json, csv }: TimeOptions, scales: TimeScales): Listing {
  if (json) {
    const element = (value: unknown, index: number): string =>
      `${index === 0 ? "" : ","}\n  ${formatJson(value).replaceAll("\n", "\n  ")}`;
    return {
      head: "[",
      item: (date, index) => element(toRecord(date, scales), index),
      refused: ({ code, message, line }, index) => element({ error: { code, message, line } }, index),
      tail: "\n]\n",
    };
  }
  const aligned = (cell: string, i: number): string => cell[i === 0 ? "padEnd" : "padStart"](COLUMNS[i][2]);
  const line = (cells: string[]): string => (csv ? formatCsv([cells]) : `${cells.map(aligned).join("  ")}\n`);
  return {
    head: line(COLUMNS.map(([name, heading]) => (csv ? name : heading))),
    item: (date) => line(toRow(date, scales)),
    refused: () => line(COLUMNS.map(() => (csv ? "" : "-"))),
    tail: "",
  };
}

async function convertLines(read: (text: string) => Promise<AbsoluteDate>, output: Listing): Promise<void> {
  let line = 0;
  let count = 0;
  try {
    for await (const batch of lineBatches(terminal().input() ?? [])) {
      let text = "";
      for (const raw of batch) {
        line++;
        // Spreadsheets leave separators for their empty cells.
        const value = raw
          .split("#")[0]
          .replace(/^[\s,;]+/, "")
          .replace(/(?<![\s,;])[\s,;]+$/, "");
        if (value === "") continue;
        if (count === 0) text += output.head;
        try {
          text += output.item(await read(value), count);
        } catch (cause) {
          if (!(cause instanceof GnssKitError)) throw cause;
          const error = new GnssKitError(cause.code, cause.message, { line });
          printError(error);
          setExitCode(1);
          text += output.refused(error, count);
        }
        count++;
      }
      terminal().writeOut(text);
      await terminal().drained();
    }
  } finally {
    if (count > 0) terminal().writeOut(output.tail);
  }
  if (count > 0) return;
  throw new GnssKitError(
    "MISSING_DATA",
    "give a date, such as 2020-06-25T12:00Z or 2111:388800, or pipe in one a line",
  );
}

async function loadTimeScales(path: string | undefined): Promise<TimeScales> {
  if (path === undefined) return TimeScales.DEFAULT;
  const { readLeapSeconds } = await import("../../formats/leap-seconds/index.ts");
  const { leapSeconds, warnings } = readLeapSeconds(readInputFile(path), { name: path });
  printWarnings(warnings);
  return new TimeScales({ leapSeconds });
}

async function run(words: string[], options: TimeOptions): Promise<void> {
  const timeScales = await loadTimeScales(options.leapSeconds);
  const system = options.system === undefined ? undefined : parseSystem(options.system);
  const near = options.near === undefined ? undefined : await parseDate(options.near, { timeScales, system });
  const read = dateReader({ timeScales, system, near, fullWeek: options.fullWeek }, timeScales);
  const text = words.join(" ");
  const output = listing(options, timeScales);
  if (words.length === 0 || text === "-") return convertLines(read, output);
  const date = await read(text);
  if (options.json) printJson(toRecord(date, timeScales));
  else if (options.csv) terminal().writeOut(output.head + output.item(date, 0));
  else printDate(date, timeScales);
}

/** Adds `gnsskit time`. */
export function register(program: Command): void {
  addCommand(program, "time", "convert between calendar dates, time scales and GNSS weeks", [
    "gnsskit time 2020-06-25 12:00",
    "gnsskit time 2111:388800 --json",
    "gnsskit time 63:388800 --near 2020-01-01",
    "gnsskit time 755:388786 --system beidou",
    "gnsskit time --csv < dates.txt",
  ])
    .argument(
      "[date...]",
      "a date (UTC unless it ends with an offset, a time scale or a zone), YYYY-DDD, YY:DDD:SSSSS, an MJD, " +
        "WEEK:SECONDS or now; without it, one value a line from standard input",
    )
    .option("--system <name>", "whose weeks are given: gps (default), galileo, beidou, qzss, navic or sbas")
    .option("--near <date>", "resolve a rolled-over week, or :SECONDS of a week, near this date")
    .option("--full-week", "count the week from the system's epoch, with no rollover")
    .option("--leap-seconds <file>", "Leap_Second.dat or leap-seconds.list to use instead of the built-in table")
    .addOption(new Option("--csv", "print comma-separated values").conflicts("json"))
    .action(run);
}
