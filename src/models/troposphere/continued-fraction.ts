import type { TrackingCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import { DEGREE, TWO_PI } from "../../math/constants.ts";
import { type Field, isReal, linearized, realField } from "../../math/field.ts";
import { gradientField } from "../../math/gradient.ts";
import { DAY, MJD_2000 } from "../../time/date-components.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { FEMTO, type SplitSeconds } from "../../time/time-offset.ts";
import { TimeScales } from "../../time/time-scales.ts";
import { checkElevation, checkSite, fieldOfDate, lifted, plainValue } from "./inputs.ts";
import type { TroposphereMappingFunction } from "./tropospheric-model.ts";

/** The three coefficients of a continued fraction in the sine of the elevation. */
export interface Fraction<T> {
  readonly a: T;
  readonly b: T;
  readonly c: T;
}

/** A site's fractions through the year. */
export interface SiteFractions<T> {
  /** rad: added to the phase of the season. */
  readonly phase: number;
  /** The hydrostatic and wet fractions are mean + amplitude × the cosine of that phase. */
  readonly hydrostaticMean: Fraction<T>;
  readonly hydrostaticAmplitude: Fraction<T>;
  readonly wetMean: Fraction<T>;
  readonly wetAmplitude: Fraction<T>;
}

/** rad/day. */
export const SEASON_RATE: number = TWO_PI / 365.25;
/** Niell (1996), table 3: the height correction, per km. */
const HEIGHT: Fraction<number> = { a: 2.53e-5, b: 5.49e-3, c: 1.14e-3 };
/** The height correction diverges at the horizon, so below 1° it keeps its value there. */
const LOWEST_HEIGHT_SINE: number = /* @__PURE__ */ Math.sin(DEGREE);

/** sine + a / (sine + b / (sine + c)). */
function denominator<T>(f: Field<T>, sine: T, { a, b, c }: Fraction<T>): T {
  return f.add(sine, f.div(a, f.add(sine, f.div(b, f.add(sine, c)))));
}

/** Marini's continued fraction, normalised to 1 at the zenith (Herring 1992). */
export function continuedFraction<T>(f: Field<T>, sine: T, fraction: Fraction<T>): T {
  return f.div(denominator(f, f.constant(1), fraction), denominator(f, sine, fraction));
}

/** {@link continuedFraction} for plain numbers, over a common denominator to need one division. */
function plainFraction(sine: number, a: number, b: number, c: number): number {
  const inner = sine * (sine + c) + b;
  const innerAtZenith = 1 + c + b;
  return ((innerAtZenith + a * (1 + c)) * inner) / (innerAtZenith * (sine * inner + a * (sine + c)));
}

/** Its derivative by `sine`, divided by its value. */
function relativeSlope(sine: number, { a, b, c }: Fraction<number>): number {
  const inner = sine * (sine + c) + b;
  const innerSlope = 2 * sine + c;
  return innerSlope / inner - (inner + sine * innerSlope + a) / (sine * inner + a * (sine + c));
}

/** The derivative of {@link denominator} as its coefficients move along `change`, divided by its value. */
function relativeChange(sine: number, { a, b, c }: Fraction<number>, change: Fraction<number>): number {
  const middle = sine + b / (sine + c);
  const middleChange = (change.b - (b * change.c) / (sine + c)) / (sine + c);
  return (change.a - (a * middleChange) / middle) / (sine * middle + a);
}

function seasonal<T>(f: Field<T>, mean: Fraction<T>, amplitude: Fraction<T>, season: T): Fraction<T> {
  return {
    a: f.add(mean.a, f.mul(amplitude.a, season)),
    b: f.add(mean.b, f.mul(amplitude.b, season)),
    c: f.add(mean.c, f.mul(amplitude.c, season)),
  };
}

function plainSeasonal(mean: Fraction<number>, amplitude: Fraction<number>, season: number): Fraction<number> {
  return { a: mean.a + amplitude.a * season, b: mean.b + amplitude.b * season, c: mean.c + amplitude.c * season };
}

export function constantFraction<T>(f: Field<T>, a: number, b: number, c: number): Fraction<T> {
  return { a: f.constant(a), b: f.constant(b), c: f.constant(c) };
}

function utcMjd(date: SplitSeconds): number {
  const offset = TimeScales.DEFAULT.utc.offsetFromTai(date);
  return MJD_2000 + (date.seconds + offset.seconds + (date.femtoseconds + offset.femtoseconds) / FEMTO) / DAY;
}

/** What the Niell and global mapping functions share: seasonal continued fractions, and a height correction. */
export abstract class SeasonalMappingFunction implements TroposphereMappingFunction {
  private lastLatitude: number = Number.NaN;
  private lastLongitude: number = Number.NaN;
  private lastFractions: SiteFractions<number> | undefined = undefined;

  /** @internal */
  protected abstract fractionsAt<T>(f: Field<T>, latitude: T, longitude: T): SiteFractions<T>;

  /** @internal Days since the depth of the northern winter. */
  protected abstract daysSinceWinter(mjd: number): number;

  mappingFactors<T>(
    trackingCoordinates: TrackingCoordinates<T>,
    point: GeodeticPoint | FieldGeodeticPoint<T>,
    date: FieldAbsoluteDate<T>,
  ): [hydrostatic: T, wet: T] {
    const f = fieldOfDate(date);
    const elevation = checkElevation(plainValue(f, trackingCoordinates?.elevation));
    checkSite(f, point);
    if (elevation < 0) return [f.constant(0), f.constant(0)];
    const phase = SEASON_RATE * this.daysSinceWinter(utcMjd(date));
    if (isReal(f)) return this.plainFactors(elevation, point as GeodeticPoint, phase) as [T, T];
    const variable = lifted(f, trackingCoordinates.elevation);
    const isConstantSite =
      typeof point.latitude === "number" && typeof point.longitude === "number" && typeof point.altitude === "number";
    const fieldPhase =
      date.variation === undefined ? f.constant(phase) : f.offset(f.scale(date.variation, SEASON_RATE / DAY), phase);
    if ((f as unknown) === gradientField && isConstantSite) {
      const slopes: number[][] = [];
      const [hydrostatic, wet] = this.plainFactors(elevation, point as GeodeticPoint, phase, slopes);
      const inputs = date.variation === undefined ? [variable] : [variable, fieldPhase];
      return [linearized(f, hydrostatic, inputs, slopes[0]), linearized(f, wet, inputs, slopes[1])];
    }
    return this.fieldFactors(f, variable, point, fieldPhase);
  }

  private fieldFactors<T>(f: Field<T>, elevation: T, point: FieldGeodeticPoint<T | number>, phase: T): [T, T] {
    const site = this.fractionsAt(f, lifted(f, point.latitude), lifted(f, point.longitude));
    const season = f.cos(f.offset(phase, site.phase));
    const sine = f.sin(elevation);
    const heightSine = f.value(sine) > LOWEST_HEIGHT_SINE ? sine : f.constant(LOWEST_HEIGHT_SINE);
    const perKilometre = f.sub(
      f.div(f.constant(1), heightSine),
      continuedFraction(f, heightSine, constantFraction(f, HEIGHT.a, HEIGHT.b, HEIGHT.c)),
    );
    const atSeaLevel = continuedFraction(f, sine, seasonal(f, site.hydrostaticMean, site.hydrostaticAmplitude, season));
    return [
      f.add(atSeaLevel, f.mul(perKilometre, f.scale(lifted(f, point.altitude), 1e-3))),
      continuedFraction(f, sine, seasonal(f, site.wetMean, site.wetAmplitude, season)),
    ];
  }

  /** The same for plain numbers. `slopes`, if given, receives each factor's derivatives by elevation and phase. */
  private plainFactors(elevation: number, point: GeodeticPoint, phase: number, slopes?: number[][]): [number, number] {
    const site = this.plainFractions(point);
    const season = Math.cos(phase + site.phase);
    const sine = Math.sin(elevation);
    const dry = plainSeasonal(site.hydrostaticMean, site.hydrostaticAmplitude, season);
    const moist = plainSeasonal(site.wetMean, site.wetAmplitude, season);
    const atSeaLevel = plainFraction(sine, dry.a, dry.b, dry.c);
    const wet = plainFraction(sine, moist.a, moist.b, moist.c);
    const heightSine = Math.max(sine, LOWEST_HEIGHT_SINE);
    const heightFraction = plainFraction(heightSine, HEIGHT.a, HEIGHT.b, HEIGHT.c);
    const kilometres = 1e-3 * point.altitude;
    if (slopes !== undefined) {
      const cosine = Math.cos(elevation);
      const seasonSlope = -Math.sin(phase + site.phase);
      const heightSlope = heightSine === sine ? -1 / (sine * sine) - heightFraction * relativeSlope(sine, HEIGHT) : 0;
      const bySeason = (fraction: Fraction<number>, amplitude: Fraction<number>): number =>
        seasonSlope * (relativeChange(1, fraction, amplitude) - relativeChange(sine, fraction, amplitude));
      slopes.push(
        [
          cosine * (atSeaLevel * relativeSlope(sine, dry) + kilometres * heightSlope),
          atSeaLevel * bySeason(dry, site.hydrostaticAmplitude),
        ],
        [cosine * wet * relativeSlope(sine, moist), wet * bySeason(moist, site.wetAmplitude)],
      );
    }
    return [atSeaLevel + kilometres * (1 / heightSine - heightFraction), wet];
  }

  private plainFractions({ latitude, longitude }: GeodeticPoint): SiteFractions<number> {
    if (this.lastFractions === undefined || latitude !== this.lastLatitude || longitude !== this.lastLongitude) {
      this.lastFractions = this.fractionsAt(realField, latitude, longitude);
      this.lastLatitude = latitude;
      this.lastLongitude = longitude;
    }
    return this.lastFractions;
  }
}
