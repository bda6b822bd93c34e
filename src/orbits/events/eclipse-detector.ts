import { checkChoice, checkMethod, checkOptions, checkPositive } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { EARTH_EQUATORIAL_RADIUS } from "../../math/constants.ts";
import { positionAt } from "../provider-position.ts";
import { discsSeenFrom } from "../shadow.ts";
import type { FieldSpacecraftState, SpacecraftState } from "../spacecraft-state.ts";
import { EVENT_OPTIONS, type EventOptions, FieldEventDetector } from "./event-detector.ts";

/** Settings of an {@link EclipseDetector}. Here `maxCheck`, by default 10 s, applies only near the shadow's edge. */
export interface EclipseOptions extends EventOptions {
  /** The edge to find. Default: `"umbra"`, where the last of the Sun goes. */
  readonly shadow?: "umbra" | "penumbra";
  /** m. Default: the equatorial radius of WGS84. */
  readonly earthRadius?: number;
}

/** Entry to (decreasing) and exit from (increasing) the shadow of a spherical Earth. `g` is an angle, negative inside. */
export class EclipseDetector extends FieldEventDetector {
  private readonly sun: PVCoordinatesProvider;
  private readonly isUmbra: boolean;
  private readonly earthRadius: number;

  constructor(sun: PVCoordinatesProvider, options: EclipseOptions = {}) {
    const { handler, direction, maxCheck = 10 } = checkOptions(options, [...EVENT_OPTIONS, "shadow", "earthRadius"]);
    super({ handler, direction, maxCheck });
    this.sun = checkMethod("sun", sun, "getPosition");
    this.isUmbra = checkChoice("shadow", options.shadow ?? "umbra", ["umbra", "penumbra"]) === "umbra";
    this.earthRadius = checkPositive("earthRadius", options.earthRadius ?? EARTH_EQUATORIAL_RADIUS);
  }

  g<T>({ position, date, frame }: FieldSpacecraftState<T>): T {
    const f = date.field;
    const { separation, sun, earth } = discsSeenFrom(position, positionAt(this.sun, date, frame), this.earthRadius);
    return f.sub(separation, this.isUmbra ? f.sub(earth, sun) : f.add(earth, sun));
  }

  /** Half the time that the angle needs to reach zero at its greatest possible rate. */
  override getMaxCheck(state: SpacecraftState, g: number): number {
    const radiusSq = state.position.getNormSq();
    const limbSq = Math.max(radiusSq - this.earthRadius ** 2, 1);
    const rate = state.velocity.getNorm() / Math.sqrt(limbSq);
    return Math.max(super.getMaxCheck(state, g), Math.abs(g) / (2 * rate));
  }
}
