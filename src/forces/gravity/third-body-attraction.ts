import type { CelestialBody } from "../../bodies/celestial-body.ts";
import { checkMethod } from "../../errors/checks.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ForceSum } from "../force-sum.ts";
import { KernelForceModel } from "../kernel-force-model.ts";

/** The pull of a point mass on the spacecraft, less its pull on the Earth. */
export class ThirdBodyAttraction extends KernelForceModel {
  private readonly body: CelestialBody;

  constructor(body: CelestialBody) {
    super();
    this.body = checkMethod("body", body, "getGM");
  }

  override dependsOnPositionOnly(): boolean {
    return true;
  }

  /** @internal */
  protected addTo(sum: ForceSum, { date, frame, position }: SpacecraftState, withPartials: boolean): void {
    const { x, y, z } = this.body.getPosition(date, frame);
    const mu = this.body.getGM();
    sum.addPointMass(mu, position.x - x, position.y - y, position.z - z, withPartials);
    sum.addPointMass(mu, x, y, z, false);
  }
}
