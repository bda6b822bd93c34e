// An evaluation runs on plain numbers or on gradients, so its hot geometry is done once in plain numbers and then
// given its analytic first derivatives with these functions.
import { Gradient } from "../../math/gradient.ts";
import { type FieldVector3D, Vector3D } from "../../math/vector.ts";

/** Whether an element has no derivatives, so that plain arithmetic will do. */
export function isConstant<T>(element: T): boolean {
  return typeof element === "number" || (element as Gradient).partials.length === 0;
}

export function plainValue<T>(element: T): number {
  return typeof element === "number" ? element : (element as Gradient).value;
}

export function plainVector<T>(vector: FieldVector3D<T>): Vector3D {
  if (vector instanceof Vector3D) return vector;
  const { x, y, z } = vector as unknown as FieldVector3D<Gradient>;
  return new Vector3D(x.value, y.value, z.value);
}

/** The gradient with this value, whose derivatives are a weighted sum of those of three gradients. */
export function mixed<T>(value: number, a: T, byA: number, b: T, byB: number, c: T, byC: number): T {
  const first = (a as Gradient).partials;
  const second = (b as Gradient).partials;
  const third = (c as Gradient).partials;
  const count = Math.max(first.length, second.length, third.length);
  if (count === 0) return new Gradient(value) as T;
  const partials = new Array<number>(count);
  for (let i = 0; i < count; i++) {
    partials[i] =
      (i < first.length ? byA * first[i] : 0) +
      (i < second.length ? byB * second[i] : 0) +
      (i < third.length ? byC * third[i] : 0);
  }
  return new Gradient(value, partials) as T;
}

/** The dot product of a vector of gradients with a plain one. */
export function along<T>({ x, y, z }: FieldVector3D<T>, axis: Vector3D): T {
  const value = axis.x * plainValue(x) + axis.y * plainValue(y) + axis.z * plainValue(z);
  return mixed(value, x, axis.x, y, axis.y, z, axis.z);
}
