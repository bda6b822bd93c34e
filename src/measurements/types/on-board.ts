import { SUN } from "../../bodies/celestial-body.ts";
import { checkFinite, checkMethod, checkOptions, invalidArgument } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { type AttitudeProvider, YawSteeringAttitude } from "../../orbits/attitude.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { type Link, SignalMeasurement } from "../signal/signal-measurement.ts";
import { CarrierPhaseMeasurement } from "./phase.ts";

/** A GNSS satellite's clock reading minus true time (s): one value, or a function of the date of emission. */
export type EmitterClockOffset = number | ((date: AbsoluteDate) => number);

/** More about the GNSS satellite and the signal of an on-board measurement. */
export interface OneWayGNSSOptions {
  /** The GNSS satellite's, for antenna offsets and wind-up. Default: nominal yaw steering. */
  readonly attitude?: AttitudeProvider;
  /** The GNSS satellite's, for the name of a phase's shared ambiguity. Default: "gnss". */
  readonly name?: string;
  /** A phase's ambiguity (cycles). Give each pass its own. */
  readonly ambiguity?: ParameterDriver;
}

function onBoardLink(
  observable: "range" | "phase",
  orbit: PVCoordinatesProvider,
  clockOffset: EmitterClockOffset,
  options: OneWayGNSSOptions,
): Link {
  if (typeof options !== "object" || options === null || "getValue" in options) {
    throw invalidArgument("options", "an object such as { ambiguity: driver }", options);
  }
  const { attitude = new YawSteeringAttitude(SUN) } = checkOptions(options, ["attitude", "name", "ambiguity"]);
  checkMethod("remote", checkMethod("remote", orbit, "getPosition"), "getPVCoordinates");
  checkMethod("attitude", attitude, "getAxes");
  if (typeof clockOffset !== "function") checkFinite("dtRemote", clockOffset);
  return { observable, twoWay: false, station: undefined, emitter: { orbit, clockOffset, attitude } };
}

/** GNSS code (m) received on board `local`, from a satellite whose orbit `remote` and clock `dtRemote` are known. */
export class OneWayGNSSRange extends SignalMeasurement {
  constructor(
    remote: PVCoordinatesProvider,
    dtRemote: EmitterClockOffset,
    date: AbsoluteDate,
    range: number,
    sigma: number,
    baseWeight: number,
    local: ObservableSatellite,
    options: OneWayGNSSOptions = {},
  ) {
    super(onBoardLink("range", remote, dtRemote, options), date, checkFinite("range", range), sigma, baseWeight, [
      local,
    ]);
  }

  override getMeasurementType(): string {
    return "OneWayGNSSRange";
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    return [this.pseudorange(evaluation)];
  }
}

/** GNSS carrier phase (cycles) received on board `local`: see {@link OneWayGNSSRange}. `wavelength` is in metres. */
export class OneWayGNSSPhase extends CarrierPhaseMeasurement {
  constructor(
    remote: PVCoordinatesProvider,
    dtRemote: EmitterClockOffset,
    date: AbsoluteDate,
    phase: number,
    wavelength: number,
    sigma: number,
    baseWeight: number,
    local: ObservableSatellite,
    options: OneWayGNSSOptions = {},
  ) {
    const link = onBoardLink("phase", remote, dtRemote, options);
    const carrier = { wavelength, ambiguity: options.ambiguity, emitterName: options.name ?? "gnss" };
    super(link, carrier, date, phase, sigma, baseWeight, local);
  }

  override getMeasurementType(): string {
    return "OneWayGNSSPhase";
  }
}
