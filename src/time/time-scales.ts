import { checkFields, checkInstance, checkMethod, invalidArgument } from "../errors/checks.ts";
import { type DateComponents, MJD_2000 } from "./date-components.ts";
import { LeapSecondTable } from "./leap-seconds.ts";
import { checkSplit, type SplitSeconds, TimeOffset } from "./time-offset.ts";
import { type ClockReading, FixedScale, TdbScale, TimeScale, TT_MINUS_TAI } from "./time-scale.ts";
import { UtcScale } from "./utc-scale.ts";

/** Names of the built-in time scales. GST is Galileo's and BDT BeiDou's. */
export type TimeScaleName = "TAI" | "UTC" | "TT" | "TDB" | "UT1" | "GPS" | "GST" | "QZSS" | "BDT" | "NAVIC" | "GLONASS";

/** A time scale, or the name of one in `TimeScales.DEFAULT`. */
export type TimeScaleLike = TimeScale | TimeScaleName;

/** What time scales need of measured Earth orientation. `EarthOrientation` is one. */
export interface Ut1Source {
  /** The day of the last entry. */
  readonly lastDay: DateComponents;
  /** UT1 − TAI in seconds. */
  ut1MinusTai(date: SplitSeconds): number;
}

/** The data behind a set of time scales. */
export interface TimeScalesOptions {
  /** Default: the built-in table. */
  readonly leapSeconds?: LeapSecondTable;
  /** Without it, UT1 = UTC. */
  readonly earthOrientation?: Ut1Source;
}

class Ut1Scale extends TimeScale {
  private readonly source: Ut1Source;
  private readonly utc: TimeScale;

  constructor(source: Ut1Source, utc: TimeScale) {
    super("UT1");
    this.source = source;
    this.utc = utc;
  }

  offsetFromTai(date: SplitSeconds): TimeOffset {
    return new TimeOffset(this.source.ut1MinusTai(checkSplit("date", date)));
  }

  /** @internal */
  override toInstant(clock: ClockReading): TimeOffset {
    const reading = new TimeOffset(60 * clock.minute).add(clock.second);
    // UTC is a first guess within a second, so the search stays inside the data.
    let instant = this.utc.toInstant(clock);
    for (let round = 0; round < 3; round++) instant = reading.subtract(this.offsetFromTai(instant));
    return instant;
  }
}

/** Other words for a scale: constellation names, and the codes of RINEX and SP3 headers. */
const ALIASES: Readonly<Record<string, TimeScaleName>> = {
  GPST: "GPS",
  GAL: "GST",
  GALILEO: "GST",
  QZS: "QZSS",
  BDS: "BDT",
  BEIDOU: "BDT",
  IRN: "NAVIC",
  IRNSS: "NAVIC",
};

let defaultScales: TimeScales | undefined;

/** An immutable set of time scales, built on one leap-second table and one Earth orientation history. */
export class TimeScales {
  readonly leapSeconds: LeapSecondTable;
  readonly earthOrientation: Ut1Source | undefined;
  readonly tai: TimeScale = new FixedScale("TAI", TimeOffset.ZERO);
  readonly tt: TimeScale = new FixedScale("TT", TT_MINUS_TAI);
  readonly tdb: TimeScale = new TdbScale("TDB");
  readonly gps: TimeScale = new FixedScale("GPS", new TimeOffset(-19));
  readonly gst: TimeScale = new FixedScale("GST", new TimeOffset(-19));
  readonly qzss: TimeScale = new FixedScale("QZSS", new TimeOffset(-19));
  readonly navic: TimeScale = new FixedScale("NAVIC", new TimeOffset(-19));
  readonly bdt: TimeScale = new FixedScale("BDT", new TimeOffset(-33));
  readonly utc: TimeScale;
  /** Three hours ahead of UTC, with its leap seconds. */
  readonly glonass: TimeScale;
  readonly ut1: TimeScale;
  private readonly byName: ReadonlyMap<string, TimeScale>;

  constructor(options: TimeScalesOptions = {}) {
    // `warnings` lets a reader's result serve as options.
    checkFields("options", options, ["leapSeconds", "earthOrientation", "warnings"]);
    const { leapSeconds = LeapSecondTable.BUILT_IN, earthOrientation } = options;
    this.leapSeconds = checkInstance("leapSeconds", leapSeconds, LeapSecondTable);
    this.earthOrientation = earthOrientation;
    this.utc = new UtcScale("UTC", leapSeconds);
    this.glonass = new UtcScale("GLONASS", leapSeconds, 180);
    this.ut1 =
      earthOrientation === undefined
        ? new UtcScale("UT1", leapSeconds)
        : new Ut1Scale(checkMethod("earthOrientation", earthOrientation, "ut1MinusTai"), this.utc);
    const scales = Object.values(this).filter((member) => member instanceof TimeScale);
    this.byName = new Map(scales.map((scale) => [scale.name, scale]));
  }

  /** Built-in leap seconds, and UT1 = UTC. */
  static get DEFAULT(): TimeScales {
    defaultScales ??= new TimeScales();
    return defaultScales;
  }

  /** The scale with this name, in any letter case. Constellation names such as `Galileo` work too. */
  get(name: string): TimeScale {
    const exact = this.byName.get(name);
    if (exact !== undefined) return exact;
    const upper = typeof name === "string" ? name.toUpperCase() : "";
    const scale = this.byName.get(ALIASES[upper] ?? upper);
    if (scale !== undefined) return scale;
    throw invalidArgument("a time scale", "TAI, UTC, TT, TDB, UT1, GPS, GST, QZSS, BDT, NAVIC or GLONASS", name);
  }

  /** Whether `date` is on or after the leap-second table's expiry, where its UTC could be whole seconds off. */
  isPastLeapSecondExpiry(date: SplitSeconds): boolean {
    checkSplit("date", date);
    const { expiry } = this.leapSeconds;
    if (expiry === undefined) return false;
    const minute = (expiry.mjd - MJD_2000) * 1440;
    return date.seconds >= this.utc.toInstant({ minute, second: TimeOffset.ZERO }).seconds;
  }
}

export function resolveScale(scale: TimeScaleLike): TimeScale {
  return scale instanceof TimeScale ? scale : TimeScales.DEFAULT.get(scale);
}
