import { checkChoice, checkInstance, checkMethod } from "../errors/checks.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../frames/coordinates.ts";
import { Frame } from "../frames/frame.ts";
import { Rotation } from "../math/rotation.ts";
import { FieldVector3D, Vector3D } from "../math/vector.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import { positionAt } from "./provider-position.ts";

/** The spacecraft's three unit axes, in the frame of its state. */
export interface AttitudeAxes<T = number> {
  readonly x: FieldVector3D<T>;
  readonly y: FieldVector3D<T>;
  readonly z: FieldVector3D<T>;
}

/** An attitude law. `pv` is in `frame`, which is inertial and centred on the Earth. */
export interface AttitudeProvider {
  getAxes<T>(pv: PVCoordinates<T>, date: FieldAbsoluteDate<T>, frame: Frame): AttitudeAxes<T>;
  /** @internal The longest integration step (s) from `pv`, for a law with sharp turns. */
  getMaxStep?(pv: PVCoordinates, date: AbsoluteDate, frame: Frame): number;
}

/**
 * The longest step (s) at `angle` from the Sun's line, about which yaw-steered axes swing half a turn in as little as
 * seconds. A step across that can pass for accurate when it is decimetres off, so steps shrink towards it.
 */
export function stepNearYawTurn({ position, velocity }: PVCoordinates, angle: number): number {
  return Math.max((0.7 * angle * position.getNorm()) / velocity.getNorm() || 0, 0.5);
}

/** A vector given in spacecraft axes, in the frame those axes are given in. */
export function fromAxes<T>({ x, y, z }: AttitudeAxes<T>, vector: FieldVector3D<T>): FieldVector3D<T> {
  return x.scalarMultiply(vector.x).addScaled(vector.y, y).addScaled(vector.z, z);
}

/** Axes fixed in space. */
export class InertialAttitude implements AttitudeProvider {
  private readonly rotation: Rotation;
  private readonly frame: Frame | undefined;

  /** `rotation` leads from `frame`, by default that of the state, to the spacecraft's axes. */
  constructor(rotation: Rotation = Rotation.IDENTITY, frame?: Frame) {
    this.rotation = checkInstance("rotation", rotation, Rotation);
    this.frame = frame === undefined ? undefined : checkInstance("frame", frame, Frame);
  }

  getAxes<T>(_pv: PVCoordinates<T>, date: FieldAbsoluteDate<T>, frame: Frame): AttitudeAxes<T> {
    const transform = (this.frame ?? frame).getTransformTo(frame, date.toAbsoluteDate());
    const axis = (unit: Vector3D): FieldVector3D<T> =>
      FieldVector3D.constant(date.field, transform.transformVector(this.rotation.applyInverseTo(unit)));
    return { x: axis(Vector3D.PLUS_I), y: axis(Vector3D.PLUS_J), z: axis(Vector3D.PLUS_K) };
  }
}

/**
 * Local orbital axes, as Orekit names them. `QSW` and `LVLH`: x radial, z along the orbit normal. `TNW`: x along the
 * velocity, z along the orbit normal. `LVLH_CCSDS`: z to the nadir, y against the orbit normal.
 */
export type LocalOrbitalFrameType = "QSW" | "TNW" | "LVLH" | "LVLH_CCSDS";

/** Axes that follow a local orbital frame. */
export class LocalOrbitalAttitude implements AttitudeProvider {
  private readonly type: LocalOrbitalFrameType;

  constructor(type: LocalOrbitalFrameType) {
    this.type = checkChoice("the local orbital frame", type, ["QSW", "TNW", "LVLH", "LVLH_CCSDS"]);
  }

  getAxes<T>({ position, velocity }: PVCoordinates<T>): AttitudeAxes<T> {
    const normal = position.crossProduct(velocity).normalize();
    const first = (this.type === "TNW" ? velocity : position).normalize();
    const second = normal.crossProduct(first);
    if (this.type === "LVLH_CCSDS") return { x: second, y: normal.negate(), z: first.negate() };
    return { x: first, y: second, z: normal };
  }
}

/** Nominal GNSS axes (IGS convention): z to the Earth's centre, y along the panel axis, x towards the Sun's side. */
export function yawSteeringAxes<T>(position: FieldVector3D<T>, sunPosition: FieldVector3D<T>): AttitudeAxes<T> {
  const z = position.negate().normalize();
  let y = z.crossProduct(sunPosition.subtract(position));
  if (y.field.value(y.getNormSq()) === 0) {
    // With the Sun exactly on the z axis, any yaw will do.
    const { x, z: north } = z.toVector3D();
    y = z.crossProduct(
      FieldVector3D.constant(z.field, Math.abs(x) < Math.abs(north) ? Vector3D.PLUS_I : Vector3D.PLUS_K),
    );
  }
  y = y.normalize();
  return { x: y.crossProduct(z), y, z };
}

/** Nominal GNSS yaw steering, with no limit on the rate of noon and midnight turns. */
export class YawSteeringAttitude implements AttitudeProvider {
  private readonly sun: PVCoordinatesProvider;

  constructor(sun: PVCoordinatesProvider) {
    this.sun = checkMethod("sun", sun, "getPosition");
  }

  getAxes<T>(pv: PVCoordinates<T>, date: FieldAbsoluteDate<T>, frame: Frame): AttitudeAxes<T> {
    return yawSteeringAxes(pv.position, positionAt(this.sun, date, frame));
  }

  /** @internal */
  getMaxStep(pv: PVCoordinates, date: AbsoluteDate, frame: Frame): number {
    const fromNoon = pv.position.angle(this.sun.getPosition(date, frame));
    return stepNearYawTurn(pv, Math.min(fromNoon, Math.PI - fromNoon));
  }
}
