import { checkInstance, invalidArgument } from "../../errors/checks.ts";
import { Frame } from "../../frames/frame.ts";
import { azimuthOf, elevationOf } from "../../frames/topocentric-frame.ts";
import { TWO_PI } from "../../math/constants.ts";
import { vectorOf } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { type Components, toComponents } from "../components.ts";
import type { GroundStation } from "../ground-station.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { groundLink, SignalMeasurement } from "../signal/signal-measurement.ts";
import type { StationTerminal } from "../signal/station-terminal.ts";

/** The limits leave room for noise about the pole and the full turn. */
function checkAngles(angles: readonly number[]): number[] {
  const [around, above] = toComponents("the angles", angles, 2);
  if (Math.abs(around) > 6.4 || Math.abs(above) > 1.6) {
    throw invalidArgument("the angles", "within ±2π and ±π/2 rad (are they in degrees?)", `${around}, ${above}`);
  }
  return [around, above];
}

function angleDifference(a: readonly number[], b: readonly number[]): number[] {
  const around = a[0] - b[0];
  return [around - TWO_PI * Math.round(around / TWO_PI), a[1] - b[1]];
}

/** Azimuth (0 to 2π) and elevation, in radians, of the satellite when its signal left. No refraction or aberration. */
export class AngularAzEl extends SignalMeasurement {
  constructor(
    station: GroundStation,
    date: AbsoluteDate,
    angular: readonly number[],
    sigma: Components,
    baseWeight: Components,
    satellite: ObservableSatellite,
  ) {
    super(groundLink("angles", station, false), date, checkAngles(angular), sigma, baseWeight, [satellite]);
  }

  override getMeasurementType(): string {
    return "AngularAzEl";
  }

  override difference(a: readonly number[], b: readonly number[]): number[] {
    return angleDifference(a, b);
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const { receiver, emitter } = this.getPath(evaluation);
    const local = (receiver.terminal as StationTerminal<T>).toLocal(receiver, emitter.position);
    return [azimuthOf(local), elevationOf(local)];
  }
}

/** Topocentric right ascension (0 to 2π) and declination, in radians: astrometric, so with light time only. */
export class AngularRaDec extends SignalMeasurement {
  private readonly referenceFrame: Frame;

  constructor(
    station: GroundStation,
    referenceFrame: Frame,
    date: AbsoluteDate,
    angular: readonly number[],
    sigma: Components,
    baseWeight: Components,
    satellite: ObservableSatellite,
  ) {
    super(groundLink("angles", station, false), date, checkAngles(angular), sigma, baseWeight, [satellite]);
    if (!checkInstance("referenceFrame", referenceFrame, Frame).isPseudoInertial()) {
      throw invalidArgument("referenceFrame", "inertial, such as GCRF or EME2000", referenceFrame.getName());
    }
    this.referenceFrame = referenceFrame;
  }

  override getMeasurementType(): string {
    return "AngularRaDec";
  }

  getReferenceFrame(): Frame {
    return this.referenceFrame;
  }

  override difference(a: readonly number[], b: readonly number[]): number[] {
    return angleDifference(a, b);
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const { receiver, emitter } = this.getPath(evaluation);
    const transform = evaluation.frame.getTransformTo(this.referenceFrame, evaluation.date);
    const line = transform.transformVector(emitter.position.subtract(receiver.position));
    // Right ascension runs from x towards y, as azimuth does from y towards x.
    return [azimuthOf(vectorOf(line.field, line.y, line.x, line.z)), elevationOf(line)];
  }
}
