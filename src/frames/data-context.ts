import { checkFields, checkFlag, checkInstance } from "../errors/checks.ts";
import { ARCSECOND, EARTH_EQUATORIAL_RADIUS } from "../math/constants.ts";
import { Rotation } from "../math/rotation.ts";
import { Vector3D } from "../math/vector.ts";
import { LeapSecondTable } from "../time/leap-seconds.ts";
import { TimeScales } from "../time/time-scales.ts";
import { EarthOrientation } from "./earth-orientation.ts";
import { OneAxisEllipsoid } from "./ellipsoid.ts";
import { Frame } from "./frame.ts";
import { createItrf } from "./itrf.ts";
import { Transform } from "./transform.ts";

/** The data behind a {@link DataContext}. */
export interface DataContextOptions {
  /** Default: the table that `earthOrientation` was made with, else the built-in one. */
  readonly leapSeconds?: LeapSecondTable;
  /** Several are merged. Without any, UT1 = UTC and there is no polar motion: the ground is then up to 420 m off. */
  readonly earthOrientation?: EarthOrientation | readonly EarthOrientation[];
  /** Whether ocean tides and libration are added to polar motion and UT1. Default: when there is Earth orientation. */
  readonly subDaily?: boolean;
}

const WGS84_FLATTENING: number = 1 / 298.257223563;

let defaultContext: DataContext | undefined;
let eme2000: Frame | undefined;

/** The frame bias of the IERS Conventions 2010: R1(−η₀) R2(ξ₀) R3(dα₀). */
function createEme2000(): Frame {
  const bias = Rotation.about(Vector3D.PLUS_K, -0.0146 * ARCSECOND)
    .followedBy(Rotation.about(Vector3D.PLUS_J, -0.041775 * ARCSECOND * Math.sin(84_381.448 * ARCSECOND)))
    .followedBy(Rotation.about(Vector3D.PLUS_I, 0.0068192 * ARCSECOND));
  return new Frame(Frame.GCRF, new Transform(bias), "EME2000", true);
}

function merged(sources: DataContextOptions["earthOrientation"]): EarthOrientation | undefined {
  if (Array.isArray(sources)) return sources.length === 0 ? undefined : EarthOrientation.merge(sources);
  return sources === undefined
    ? undefined
    : checkInstance("earthOrientation", sources as EarthOrientation, EarthOrientation);
}

/** Immutable leap seconds and Earth orientation, with the time scales, frames and Earth shape that follow from them. */
export class DataContext {
  readonly timeScales: TimeScales;
  readonly earthOrientation: EarthOrientation | undefined;
  /** Whether `itrf` has the sub-daily terms of polar motion and UT1. */
  readonly subDaily: boolean;
  /** The same frame in every context. */
  readonly gcrf: Frame = Frame.GCRF;
  /** The mean equator and equinox of J2000: the same frame in every context. */
  readonly eme2000: Frame;
  /** The Earth-fixed frame, by the IERS Conventions 2010 (IAU 2006/2000A, CIO based). */
  readonly itrf: Frame;
  /** The WGS84 ellipsoid, fixed in `itrf`. */
  readonly earth: OneAxisEllipsoid;

  constructor(options: DataContextOptions = {}) {
    // `warnings` lets a reader's result serve as options.
    checkFields("options", options, ["leapSeconds", "earthOrientation", "subDaily", "warnings"]);
    const given = merged(options.earthOrientation);
    const { leapSeconds = given?.leapSeconds ?? LeapSecondTable.BUILT_IN, subDaily = given !== undefined } = options;
    const earthOrientation =
      given === undefined || given.leapSeconds === leapSeconds
        ? given
        : new EarthOrientation(given.entries, leapSeconds);
    const isBuiltIn = earthOrientation === undefined && leapSeconds === LeapSecondTable.BUILT_IN;
    this.timeScales = isBuiltIn ? TimeScales.DEFAULT : new TimeScales({ leapSeconds, earthOrientation });
    this.earthOrientation = earthOrientation;
    this.subDaily = checkFlag("subDaily", subDaily);
    eme2000 ??= createEme2000();
    this.eme2000 = eme2000;
    this.itrf = createItrf(this.timeScales.utc, earthOrientation, subDaily);
    this.earth = new OneAxisEllipsoid(EARTH_EQUATORIAL_RADIUS, WGS84_FLATTENING, this.itrf);
    Object.freeze(this);
  }

  /** Built-in leap seconds, UT1 = UTC and no polar motion. */
  static get DEFAULT(): DataContext {
    defaultContext ??= new DataContext();
    return defaultContext;
  }
}
