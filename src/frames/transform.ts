import { invalidArgument } from "../errors/checks.ts";
import { Rotation } from "../math/rotation.ts";
import { checkPlainVector, checkVector, FieldVector3D, Vector3D } from "../math/vector.ts";
import type { PVCoordinates } from "./coordinates.ts";

/** The change from an old frame to a new one at one date: new position = rotation × old position + translation. */
export class Transform {
  static readonly IDENTITY: Transform = new Transform(Rotation.IDENTITY);

  readonly rotation: Rotation;
  /** Angular velocity (rad/s) of the new axes against the old, in new coordinates. Taken as constant. */
  readonly spin: Vector3D;
  /** The old origin (m) in the new frame. */
  readonly translation: Vector3D;
  /** Velocity (m/s) of the old origin in the new frame. */
  readonly velocity: Vector3D;
  /** Acceleration (m/s²) of the old origin in the new frame. */
  readonly acceleration: Vector3D;

  constructor(
    rotation: Rotation,
    spin: Vector3D = Vector3D.ZERO,
    translation: Vector3D = Vector3D.ZERO,
    velocity: Vector3D = Vector3D.ZERO,
    acceleration: Vector3D = Vector3D.ZERO,
  ) {
    if (!(rotation instanceof Rotation)) throw invalidArgument("rotation", "a Rotation", rotation);
    this.rotation = rotation;
    this.spin = checkPlainVector("spin", spin);
    this.translation = checkPlainVector("translation", translation);
    this.velocity = checkPlainVector("velocity", velocity);
    this.acceleration = checkPlainVector("acceleration", acceleration);
  }

  /** Turns a direction, with no translation. */
  transformVector<T>(vector: FieldVector3D<T>): FieldVector3D<T> {
    return this.rotation.applyTo(checkVector("vector", vector));
  }

  transformPosition<T>(position: FieldVector3D<T>): FieldVector3D<T> {
    return plus(this.rotation.applyTo(checkVector("position", position)), this.translation);
  }

  /** The result has an acceleration if the argument has. */
  transformPVCoordinates<T>(pv: PVCoordinates<T>): PVCoordinates<T> {
    const turned = this.rotation.applyTo(checkVector("position", pv?.position));
    const spin = FieldVector3D.constant(turned.field, this.spin);
    const turnedVelocity = this.rotation.applyTo(checkVector("velocity", pv.velocity));
    const relative = turnedVelocity.subtract(spin.crossProduct(turned));
    const position = plus(turned, this.translation);
    const velocity = plus(relative, this.velocity);
    if (pv.acceleration === undefined) return { position, velocity };
    // Coriolis and centrifugal terms together.
    const apparent = spin.crossProduct(turnedVelocity.add(relative));
    const acceleration = plus(this.rotation.applyTo(pv.acceleration).subtract(apparent), this.acceleration);
    return { position, velocity, acceleration };
  }

  /** This transform, then `next`. */
  followedBy(next: Transform): Transform {
    if (!(next instanceof Transform)) throw invalidArgument("next", "a Transform", next);
    if (this === Transform.IDENTITY) return next;
    if (next === Transform.IDENTITY) return this;
    const rotation = this.rotation.followedBy(next.rotation);
    const spin = next.spin.add(next.rotation.applyTo(this.spin));
    const { translation: position, velocity, acceleration } = this;
    const origin = next.transformPVCoordinates({ position, velocity, acceleration });
    return new Transform(rotation, spin, origin.position, origin.velocity, origin.acceleration);
  }

  getInverse(): Transform {
    if (this === Transform.IDENTITY) return this;
    const back = new Transform(this.rotation.getInverse(), this.rotation.applyInverseTo(this.spin).negate());
    const { translation, velocity, acceleration } = this;
    if (translation === Vector3D.ZERO && velocity === Vector3D.ZERO && acceleration === Vector3D.ZERO) return back;
    const origin = back.transformPVCoordinates({
      position: translation.negate(),
      velocity: velocity.negate(),
      acceleration: acceleration.negate(),
    });
    return new Transform(back.rotation, back.spin, origin.position, origin.velocity, origin.acceleration);
  }
}

function plus<T>(vector: FieldVector3D<T>, term: Vector3D): FieldVector3D<T> {
  return term === Vector3D.ZERO ? vector : vector.add(FieldVector3D.constant(vector.field, term));
}
