import { describe, invalidArgument } from "../errors/checks.ts";
import { GnssKitError } from "../errors/error.ts";
import { type Field, isReal, realField } from "./field.ts";

function zeroNorm(): GnssKitError {
  return new GnssKitError("INVALID_ARGUMENT", "a zero vector has no direction");
}

/** An immutable vector of finite numbers. It can be given wherever a `FieldVector3D<number>` is asked for. */
export class Vector3D {
  static {
    // V8 lays out the first instance by its values. Were they whole numbers, the constants below would keep a layout
    // that it later retires, and it would never optimise a function that mentions one: ten times slower.
    new Vector3D(0.5, 0.5, 0.5);
  }

  static readonly ZERO: Vector3D = new Vector3D(0, 0, 0);
  static readonly PLUS_I: Vector3D = new Vector3D(1, 0, 0);
  static readonly PLUS_J: Vector3D = new Vector3D(0, 1, 0);
  static readonly PLUS_K: Vector3D = new Vector3D(0, 0, 1);

  readonly x: number;
  readonly y: number;
  readonly z: number;

  constructor(x: number, y: number, z: number) {
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) throw notFinite(x, y, z);
    this.x = x;
    this.y = y;
    this.z = z;
  }

  static fromArray(components: ArrayLike<number>): Vector3D {
    if (components?.length !== 3) throw invalidArgument("components", "an array of 3 numbers", components);
    return new Vector3D(components[0], components[1], components[2]);
  }

  get field(): Field<number> {
    return realField;
  }

  add(other: Vector3D): Vector3D {
    return new Vector3D(this.x + other.x, this.y + other.y, this.z + other.z);
  }

  subtract(other: Vector3D): Vector3D {
    return new Vector3D(this.x - other.x, this.y - other.y, this.z - other.z);
  }

  /** This vector plus `factor` times `other`. */
  addScaled(factor: number, other: Vector3D): Vector3D {
    return new Vector3D(this.x + factor * other.x, this.y + factor * other.y, this.z + factor * other.z);
  }

  scalarMultiply(factor: number): Vector3D {
    return new Vector3D(factor * this.x, factor * this.y, factor * this.z);
  }

  negate(): Vector3D {
    return new Vector3D(-this.x, -this.y, -this.z);
  }

  dotProduct(other: Vector3D): number {
    const product = this.x * other.x + this.y * other.y + this.z * other.z;
    if (Number.isNaN(product)) throw invalidArgument("other", "a Vector3D", other);
    return product;
  }

  crossProduct(other: Vector3D): Vector3D {
    const { x, y, z } = this;
    return new Vector3D(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  getNormSq(): number {
    return this.x * this.x + this.y * this.y + this.z * this.z;
  }

  getNorm(): number {
    return Math.sqrt(this.getNormSq());
  }

  normalize(): Vector3D {
    const norm = this.getNorm();
    if (norm === 0) throw zeroNorm();
    return this.scalarMultiply(1 / norm);
  }

  distance(other: Vector3D): number {
    return this.subtract(other).getNorm();
  }

  /** Angle to `other`, from 0 to π, accurate at both ends. */
  angle(other: Vector3D): number {
    return Math.atan2(this.crossProduct(other).getNorm(), this.dotProduct(other));
  }

  toArray(): [number, number, number] {
    return [this.x, this.y, this.z];
  }

  toVector3D(): Vector3D {
    return this;
  }
}

function notFinite(x: number, y: number, z: number): GnssKitError {
  const got = [x, y, z].map(describe).join(", ");
  return new GnssKitError("INVALID_ARGUMENT", `vector components must be finite numbers, got (${got})`);
}

/** An immutable vector over any {@link Field}, with the methods of {@link Vector3D}. */
export class FieldVector3D<T> {
  readonly field: Field<T>;
  readonly x: T;
  readonly y: T;
  readonly z: T;

  constructor(field: Field<T>, x: T, y: T, z: T) {
    this.field = field;
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** A plain vector as constants of `field`. */
  static constant<T>(field: Field<T>, vector: Vector3D): FieldVector3D<T> {
    if (isReal(field)) return vector as unknown as FieldVector3D<T>;
    return new FieldVector3D(field, field.constant(vector.x), field.constant(vector.y), field.constant(vector.z));
  }

  add(other: FieldVector3D<T>): FieldVector3D<T> {
    const f = this.field;
    return new FieldVector3D(f, f.add(this.x, other.x), f.add(this.y, other.y), f.add(this.z, other.z));
  }

  subtract(other: FieldVector3D<T>): FieldVector3D<T> {
    const f = this.field;
    return new FieldVector3D(f, f.sub(this.x, other.x), f.sub(this.y, other.y), f.sub(this.z, other.z));
  }

  /** This vector plus `factor` times `other`. */
  addScaled(factor: T, other: FieldVector3D<T>): FieldVector3D<T> {
    return this.add(other.scalarMultiply(factor));
  }

  scalarMultiply(factor: T): FieldVector3D<T> {
    const f = this.field;
    return new FieldVector3D(f, f.mul(factor, this.x), f.mul(factor, this.y), f.mul(factor, this.z));
  }

  negate(): FieldVector3D<T> {
    const f = this.field;
    return new FieldVector3D(f, f.neg(this.x), f.neg(this.y), f.neg(this.z));
  }

  dotProduct(other: FieldVector3D<T>): T {
    const f = this.field;
    return f.add(f.add(f.mul(this.x, other.x), f.mul(this.y, other.y)), f.mul(this.z, other.z));
  }

  crossProduct(other: FieldVector3D<T>): FieldVector3D<T> {
    const { field: f, x, y, z } = this;
    return new FieldVector3D(
      f,
      f.sub(f.mul(y, other.z), f.mul(z, other.y)),
      f.sub(f.mul(z, other.x), f.mul(x, other.z)),
      f.sub(f.mul(x, other.y), f.mul(y, other.x)),
    );
  }

  getNormSq(): T {
    return this.dotProduct(this);
  }

  getNorm(): T {
    return this.field.sqrt(this.getNormSq());
  }

  normalize(): FieldVector3D<T> {
    const f = this.field;
    const norm = this.getNorm();
    if (f.value(norm) === 0) throw zeroNorm();
    return this.scalarMultiply(f.div(f.constant(1), norm));
  }

  distance(other: FieldVector3D<T>): T {
    return this.subtract(other).getNorm();
  }

  /** Angle to `other`, from 0 to π, accurate at both ends. */
  angle(other: FieldVector3D<T>): T {
    return this.field.atan2(this.crossProduct(other).getNorm(), this.dotProduct(other));
  }

  toArray(): [T, T, T] {
    return [this.x, this.y, this.z];
  }

  /** The plain values. */
  toVector3D(): Vector3D {
    const f = this.field;
    return new Vector3D(f.value(this.x), f.value(this.y), f.value(this.z));
  }
}

/** A vector of `field`: the fast {@link Vector3D} when the field is that of plain numbers. */
export function vectorOf<T>(field: Field<T>, x: T, y: T, z: T): FieldVector3D<T> {
  if (isReal(field)) return new Vector3D(x as number, y as number, z as number) as unknown as FieldVector3D<T>;
  return new FieldVector3D(field, x, y, z);
}

/** Dot product of a field vector with the plain vector (a, b, c). */
export function weightedSum<T>(v: FieldVector3D<T>, a: number, b: number, c: number): T {
  const f = v.field;
  return f.add(f.add(f.scale(v.x, a), f.scale(v.y, b)), f.scale(v.z, c));
}

export function checkVector<T>(name: string, vector: FieldVector3D<T>): FieldVector3D<T> {
  if (vector instanceof Vector3D) return vector as FieldVector3D<T>;
  if (!(vector instanceof FieldVector3D)) throw invalidArgument(name, "a Vector3D", vector);
  // Only the plain class checks its components as it is made.
  const { field: f, x, y, z } = vector;
  if (!Number.isFinite(f.value(x) + f.value(y) + f.value(z))) throw notFinite(f.value(x), f.value(y), f.value(z));
  return vector;
}

export function checkPlainVector(name: string, vector: Vector3D): Vector3D {
  if (vector instanceof Vector3D) return vector;
  if ((vector as unknown) instanceof FieldVector3D && isReal((vector as Vector3D).field)) {
    return (vector as Vector3D).toVector3D();
  }
  throw invalidArgument(name, "a Vector3D", vector);
}
