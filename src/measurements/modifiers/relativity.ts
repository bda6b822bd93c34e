import { checkPositive } from "../../errors/checks.ts";
import { EARTH_MU, SPEED_OF_LIGHT } from "../../math/constants.ts";
import { relativisticClockOffset, shapiroDelay } from "../../models/relativity/relativity.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { SignalPath } from "../signal/signal-path.ts";
import { PathModifier } from "./path-modifier.ts";

/** The delay of a signal in the Earth's gravity: 6 to 10 mm to LAGEOS, and up to 19 mm to GPS. */
export class ShapiroModifier extends PathModifier {
  private readonly mu: number;

  /** `mu` is in m³/s². */
  constructor(mu: number = EARTH_MU) {
    super();
    this.mu = checkPositive("mu", mu);
  }

  getEffectName(): string {
    return "Shapiro";
  }

  pathDelay<T>(path: SignalPath<T>): T {
    return path.meanOverLegs((from, to) => shapiroDelay(from.position, to.position, this.mu));
  }
}

/** The periodic relativistic term of each orbiting clock in a one-way measurement. It is zero for a two-way one. */
export class RelativisticClockModifier extends PathModifier {
  getEffectName(): string {
    return "relativistic clock";
  }

  pathDelay<T>({ origin, emitter, receiver }: SignalPath<T>, { field: f }: MeasurementEvaluation<T>): T {
    if (origin !== undefined) return f.constant(0);
    const ofReceiver = receiver.isInOrbit() ? relativisticClockOffset(receiver) : f.constant(0);
    return f.scale(f.sub(ofReceiver, relativisticClockOffset(emitter)), SPEED_OF_LIGHT);
  }
}
