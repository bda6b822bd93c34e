import { checkFlag, checkInstance, checkText, describe, invalidArgument } from "../errors/checks.ts";
import type { Field } from "../math/field.ts";
import { FieldVector3D, Vector3D } from "../math/vector.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { type FieldAbsoluteDate, plainDate } from "../time/field-absolute-date.ts";
import type { PVCoordinates } from "./coordinates.ts";
import { Transform } from "./transform.ts";

/** A node in the tree of frames whose root is GCRF. */
export class Frame {
  /** The geocentric celestial reference frame. */
  static readonly GCRF: Frame = new Frame(undefined as never, Transform.IDENTITY, "GCRF", true);

  private readonly parent: Frame | undefined;
  private readonly fromParent: Transform | ((date: AbsoluteDate) => Transform);
  private readonly name: string;
  private readonly pseudoInertial: boolean;
  private readonly depth: number;

  /** `fromParent` is the transform from `parent` to this frame: fixed, or a function of the date. */
  constructor(
    parent: Frame,
    fromParent: Transform | ((date: AbsoluteDate) => Transform),
    name: string,
    pseudoInertial = false,
  ) {
    // Only the root, made before `Frame.GCRF` is set, has no parent.
    this.parent = Frame.GCRF === undefined ? undefined : checkInstance("parent", parent, Frame);
    this.fromParent =
      typeof fromParent === "function" ? fromParent : checkInstance("fromParent", fromParent, Transform);
    checkText("a frame's name", name);
    checkFlag("pseudoInertial", pseudoInertial);
    this.name = name;
    this.pseudoInertial = pseudoInertial;
    this.depth = this.parent === undefined ? 0 : this.parent.depth + 1;
  }

  getName(): string {
    return this.name;
  }

  getParent(): Frame | undefined {
    return this.parent;
  }

  /** Whether Newton's laws hold in this frame, so that orbits can be propagated in it. */
  isPseudoInertial(): boolean {
    return this.pseudoInertial;
  }

  getTransformTo(destination: Frame, date: AbsoluteDate): Transform {
    if (destination === this) return Transform.IDENTITY;
    checkFiniteDate("date", date);
    if (checkInstance("frame", destination, Frame).depth >= this.depth) {
      return this.getTransformTo(destination.parent as Frame, date).followedBy(destination.transformFromParent(date));
    }
    const onward = (this.parent as Frame).getTransformTo(destination, date);
    return this.transformFromParent(date).getInverse().followedBy(onward);
  }

  toString(): string {
    return this.name;
  }

  private transformFromParent(date: AbsoluteDate): Transform {
    const transform = typeof this.fromParent === "function" ? this.fromParent(date) : this.fromParent;
    if (transform instanceof Transform) return transform;
    throw invalidArgument(`what the function of frame ${describe(this.name)} returns`, "a Transform", transform);
  }
}

/** A plain vector given with a varying date joins the date's field. */
function inField<T>(field: Field<T>, vector: FieldVector3D<T>): FieldVector3D<T> {
  return vector instanceof Vector3D ? FieldVector3D.constant(field, vector) : vector;
}

/** A position in another frame. The date's variation moves the frames, to first order. */
export function positionIn<T>(
  destination: Frame,
  position: FieldVector3D<T>,
  source: Frame,
  date: FieldAbsoluteDate<T>,
): FieldVector3D<T> {
  const transform = checkInstance("frame", source, Frame).getTransformTo(destination, plainDate("date", date));
  const moved = transform.transformPosition(position);
  if (date.variation === undefined) return moved;
  const drift = transform.transformPVCoordinates({ position: position.toVector3D(), velocity: Vector3D.ZERO }).velocity;
  return inField(date.field, moved).addScaled(date.variation, FieldVector3D.constant(date.field, drift));
}

/** Position and velocity in another frame. The date's variation moves the frames, to first order. */
export function pvIn<T>(
  destination: Frame,
  pv: PVCoordinates<T>,
  source: Frame,
  date: FieldAbsoluteDate<T>,
): PVCoordinates<T> {
  const transform = checkInstance("frame", source, Frame).getTransformTo(destination, plainDate("date", date));
  const moved = transform.transformPVCoordinates(pv);
  const { field, variation } = date;
  if (variation === undefined) return moved;
  // The coordinates are held while the frames move: a point at rest gives the rates, and the velocity only turns.
  const rest = { position: pv.position.toVector3D(), velocity: Vector3D.ZERO, acceleration: Vector3D.ZERO };
  const drift = transform.transformPVCoordinates(rest);
  const turning = transform.spin.crossProduct(transform.transformVector(pv.velocity.toVector3D()));
  const velocityRate = (drift.acceleration as Vector3D).subtract(turning);
  return {
    position: inField(field, moved.position).addScaled(variation, FieldVector3D.constant(field, drift.velocity)),
    velocity: inField(field, moved.velocity).addScaled(variation, FieldVector3D.constant(field, velocityRate)),
    acceleration: moved.acceleration && inField(field, moved.acceleration),
  };
}
