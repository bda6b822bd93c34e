import { checkInstance, checkPositive } from "../../errors/checks.ts";
import { Frame } from "../../frames/frame.ts";
import { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { AbstractMeasurement } from "../abstract-measurement.ts";
import { type Components, spreadComponents } from "../components.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";

/** A satellite's position (m), in `frame`, which may be Earth-fixed. Default: the frame of the satellite's state. */
export class Position extends AbstractMeasurement {
  private readonly frame: Frame | undefined;

  constructor(
    date: AbsoluteDate,
    position: Vector3D,
    sigma: Components,
    baseWeight: Components,
    satellite: ObservableSatellite,
    frame?: Frame,
  ) {
    super(date, checkInstance("position", position, Vector3D).toArray(), sigma, baseWeight, [satellite]);
    this.frame = frame === undefined ? undefined : checkInstance("frame", frame, Frame);
  }

  override getMeasurementType(): string {
    return "Position";
  }

  getPosition(): Vector3D {
    return Vector3D.fromArray(this.getObservedValue());
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const { frame, date } = evaluation;
    const { position } = evaluation.getCoordinates(0);
    if (this.frame === undefined || this.frame === frame) return position.toArray();
    return frame.getTransformTo(this.frame, date).transformPosition(position).toArray();
  }
}

/** A satellite's position (m) and velocity (m/s), in `frame`. Default: the frame of the satellite's state. */
export class PV extends AbstractMeasurement {
  private readonly frame: Frame | undefined;

  constructor(
    date: AbsoluteDate,
    position: Vector3D,
    velocity: Vector3D,
    sigmaPosition: Components,
    sigmaVelocity: Components,
    baseWeight: Components,
    satellite: ObservableSatellite,
    frame?: Frame,
  ) {
    const observed = [
      ...checkInstance("position", position, Vector3D).toArray(),
      ...checkInstance("velocity", velocity, Vector3D).toArray(),
    ];
    const sigma = [
      ...spreadComponents("sigmaPosition", sigmaPosition, 3, checkPositive),
      ...spreadComponents("sigmaVelocity", sigmaVelocity, 3, checkPositive),
    ];
    super(date, observed, sigma, baseWeight, [satellite]);
    this.frame = frame === undefined ? undefined : checkInstance("frame", frame, Frame);
  }

  override getMeasurementType(): string {
    return "PV";
  }

  getPosition(): Vector3D {
    return Vector3D.fromArray(this.getObservedValue().slice(0, 3));
  }

  getVelocity(): Vector3D {
    return Vector3D.fromArray(this.getObservedValue().slice(3));
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const { frame, date } = evaluation;
    let pv = evaluation.getCoordinates(0);
    if (this.frame !== undefined) pv = frame.getTransformTo(this.frame, date).transformPVCoordinates(pv);
    return [...pv.position.toArray(), ...pv.velocity.toArray()];
  }
}
