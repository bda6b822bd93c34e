import { invalidArgument } from "../../errors/checks.ts";
import type { Rotation } from "../../math/rotation.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { ForceSum } from "../force-sum.ts";
import type { HarmonicKernel } from "./harmonic-kernel.ts";

/** Harmonic series diverge well inside their reference sphere. */
export function checkOutside(position: Vector3D, radius: number): void {
  if (position.getNormSq() >= 0.81 * radius * radius) return;
  throw invalidArgument(
    "the distance from the Earth's centre",
    `above ${Math.round(0.9 * radius)} m (is it in km?)`,
    position.getNorm(),
  );
}

/** Evaluates a body-fixed kernel at an inertial position, and adds the acceleration and its gradient to `sum`. */
export function addHarmonics(
  kernel: HarmonicKernel,
  { mu, radius }: { readonly mu: number; readonly radius: number },
  toBody: Rotation,
  position: Vector3D,
  sum: ForceSum,
  withPartials: boolean,
): void {
  checkOutside(position, radius);
  const m = toBody.matrix;
  const fixed = toBody.applyTo(position);
  kernel.evaluate(fixed.x / radius, fixed.y / radius, fixed.z / radius, withPartials);
  const r = kernel.result;
  const unit = mu / (radius * radius);
  sum.add(
    unit * (m[0] * r[0] + m[3] * r[1] + m[6] * r[2]),
    unit * (m[1] * r[0] + m[4] * r[1] + m[7] * r[2]),
    unit * (m[2] * r[0] + m[5] * r[1] + m[8] * r[2]),
  );
  if (!withPartials) return;
  // Laplace's equation gives the last element.
  const zz = -r[3] - r[6];
  const scale = unit / radius;
  for (let column = 0; column < 3; column++) {
    const x = scale * (r[3] * m[column] + r[4] * m[3 + column] + r[5] * m[6 + column]);
    const y = scale * (r[4] * m[column] + r[6] * m[3 + column] + r[7] * m[6 + column]);
    const z = scale * (r[5] * m[column] + r[7] * m[3 + column] + zz * m[6 + column]);
    sum.addToColumn(
      column,
      m[0] * x + m[3] * y + m[6] * z,
      m[1] * x + m[4] * y + m[7] * z,
      m[2] * x + m[5] * y + m[8] * z,
    );
  }
}
