import { checkInstance, checkMethod, checkOptions, checkPositive } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { DataContext } from "../../frames/data-context.ts";
import { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { localDirection, TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { Vector3D } from "../../math/vector.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { checkFrequency, SIGNAL_FREQUENCIES, type SignalName, signalFrequency } from "../ionosphere/frequencies.ts";
import type { IonosphericModel } from "../ionosphere/ionospheric-model.ts";
import { checkAzimuth, checkElevation } from "../troposphere/inputs.ts";
import { SaastamoinenModel } from "../troposphere/saastamoinen.ts";
import type { TroposphericDelay, TroposphericModel } from "../troposphere/tropospheric-model.ts";
import { type PressureTemperatureHumidity, standardAtmosphere } from "../troposphere/weather.ts";

/** The models behind {@link pathDelay} and {@link pathDelays}. */
export interface PathDelayOptions {
  /** Default: Saastamoinen with Niell mapping. */
  readonly troposphere?: TroposphericModel;
  /** Measured at the site. Default: the standard atmosphere at its height. */
  readonly weather?: PressureTemperatureHumidity;
  /** Without one there is no ionospheric delay in the result. */
  readonly ionosphere?: IonosphericModel;
  /** m to the target, which decides the layers crossed. Default: 20,000 km, above them all. */
  readonly range?: number;
}

/** One-way delays along one direction, in metres. */
export interface PathDelay {
  readonly troposphere: number;
  /** The delay of the code, and the advance of the phase. Undefined without an ionospheric model. */
  readonly ionosphere: number | undefined;
  /** Their sum: the delay of the code. */
  readonly total: number;
  readonly troposphereParts: TroposphericDelay;
}

/** One-way delays along many directions, in metres: see {@link PathDelay}. */
export interface PathDelays {
  readonly troposphere: Float64Array;
  readonly ionosphere: Float64Array | undefined;
  readonly total: Float64Array;
}

const DEFAULT_RANGE = 2e7;
/** Does once all that does not depend on the direction. */
function delaysFrom(
  site: GeodeticPoint,
  date: AbsoluteDate,
  frequency: number | SignalName,
  options: PathDelayOptions,
): (azimuth: number, elevation: number) => PathDelay {
  checkInstance("site", site, GeodeticPoint);
  checkFiniteDate("date", date);
  const hertz = typeof frequency === "string" ? signalFrequency(frequency) : checkFrequency(frequency);
  checkOptions(options, ["troposphere", "weather", "ionosphere", "range"]);
  const { troposphere = new SaastamoinenModel(), weather = standardAtmosphere(site.altitude) } = options;
  const { ionosphere, range = DEFAULT_RANGE } = options;
  checkPositive("range", range);
  const active =
    checkMethod<TroposphericModel>("troposphere", troposphere, "pathDelay").getTroposphericModel?.(date) ?? troposphere;
  const parameters = active.getParameters();
  let ionosphericDelay: ((direction: Vector3D) => number) | undefined;
  if (ionosphere !== undefined) {
    const values = checkMethod("ionosphere", ionosphere, "pathDelay").getParameters();
    const frame = new TopocentricFrame(DataContext.DEFAULT.earth, site);
    ionosphericDelay = (direction) =>
      ionosphere.pathDelay(Vector3D.ZERO, direction.scalarMultiply(range), frame, date, hertz, values);
  }
  return (azimuth, givenElevation) => {
    checkAzimuth(azimuth);
    const elevation = Math.max(-Math.PI / 2, Math.min(checkElevation(givenElevation), Math.PI / 2));
    const parts = active.pathDelay({ azimuth, elevation, range }, site, weather, parameters, date);
    const dispersive = ionosphericDelay?.(localDirection(azimuth, elevation));
    return {
      troposphere: parts.delay,
      ionosphere: dispersive,
      total: parts.delay + (dispersive ?? 0),
      troposphereParts: parts,
    };
  };
}

/**
 * The delays of a signal that reaches `site` from one direction (rad), with no frames or parameter arrays.
 * `frequency` is in Hz, or a name such as `"E5a"`. Both delays are zero below the horizon.
 */
export function pathDelay(
  site: GeodeticPoint,
  date: AbsoluteDate,
  azimuth: number,
  elevation: number,
  frequency: number | SignalName = SIGNAL_FREQUENCIES.L1,
  options: PathDelayOptions = {},
): PathDelay {
  return delaysFrom(site, date, frequency, options)(azimuth, elevation);
}

/** {@link pathDelay} for many directions at one site and date. */
export function pathDelays(
  site: GeodeticPoint,
  date: AbsoluteDate,
  azimuths: ArrayLike<number>,
  elevations: ArrayLike<number>,
  frequency: number | SignalName = SIGNAL_FREQUENCIES.L1,
  options: PathDelayOptions = {},
): PathDelays {
  const count = azimuths?.length;
  if (typeof azimuths !== "object" || !Number.isInteger(count) || count !== elevations?.length) {
    const got = `${count} and ${elevations?.length}`;
    throw new GnssKitError("INVALID_ARGUMENT", `azimuths and elevations must be arrays of one length, got ${got}`);
  }
  const along = delaysFrom(site, date, frequency, options);
  const troposphere = new Float64Array(count);
  const ionosphere = options.ionosphere === undefined ? undefined : new Float64Array(count);
  const total = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const delay = along(azimuths[i], elevations[i]);
    troposphere[i] = delay.troposphere;
    if (ionosphere !== undefined) ionosphere[i] = delay.ionosphere as number;
    total[i] = delay.total;
  }
  return { troposphere, ionosphere, total };
}
