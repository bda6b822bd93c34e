import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ForceSum } from "../force-sum.ts";
import { KernelForceModel } from "../kernel-force-model.ts";

/** The Schwarzschild term of IERS Conventions 2010, equation 10.12, with the state's `mu`. */
export class Relativity extends KernelForceModel {
  /** @internal The acceleration is a r + b v. */
  protected addTo(sum: ForceSum, { position: r, velocity: v, mu }: SpacecraftState, withPartials: boolean): void {
    const radiusSq = r.getNormSq();
    const radius = Math.sqrt(radiusSq);
    const k = mu / (SPEED_OF_LIGHT * SPEED_OF_LIGHT * radiusSq * radius);
    const a = k * ((4 * mu) / radius - v.getNormSq());
    const b = 4 * k * r.dotProduct(v);
    sum.add(a * r.x + b * v.x, a * r.y + b * v.y, a * r.z + b * v.z);
    if (!withPartials) return;
    const aByRadius = -(3 * a + (4 * k * mu) / radius) / radiusSq;
    for (let i = 0; i < 3; i++) {
      const ri = i === 0 ? r.x : i === 1 ? r.y : r.z;
      const vi = i === 0 ? v.x : i === 1 ? v.y : v.z;
      for (let column = i; column < 6; column += 3) {
        const isPosition = column < 3;
        const da = isPosition ? aByRadius * ri : -2 * k * vi;
        const db = isPosition ? 4 * k * vi - (3 * b * ri) / radiusSq : 4 * k * ri;
        const own = isPosition ? a : b;
        sum.addToColumn(
          column,
          da * r.x + db * v.x + (i === 0 ? own : 0),
          da * r.y + db * v.y + (i === 1 ? own : 0),
          da * r.z + db * v.z + (i === 2 ? own : 0),
        );
      }
    }
  }
}
