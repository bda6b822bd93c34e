import { TWO_PI } from "../../math/constants.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { phaseWindUp } from "../../models/antenna/wind-up.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { AbstractMeasurement } from "../abstract-measurement.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { SignalMeasurement } from "../signal/signal-measurement.ts";
import type { SignalPath } from "../signal/signal-path.ts";
import { notApplicable, PathModifier } from "./path-modifier.ts";

/** One link's wind-up (rad) at the dates met so far, in time order. */
interface History {
  readonly origin: AbsoluteDate;
  readonly times: number[];
  readonly angles: number[];
}

/**
 * Wind-up of a right-hand polarised carrier, for antennas that look along their z axes. Whole turns are counted from
 * the link's latest earlier measurement, so share one modifier over a pass, and estimate it in time order.
 */
export class WindUpModifier extends PathModifier {
  private readonly histories: WeakMap<object, WeakMap<object, History>> = new WeakMap();

  getEffectName(): string {
    return "wind-up";
  }

  override checkApplicable(measurement: AbstractMeasurement): void {
    if (!(measurement instanceof SignalMeasurement && measurement.getObservable() === "phase")) {
      throw notApplicable(this, measurement, "it needs a carrier phase");
    }
  }

  pathDelay<T>({ emitter, receiver }: SignalPath<T>, { field: f, date, measurement }: MeasurementEvaluation<T>): T {
    const { origin, times, angles } = this.historyOf(receiver.terminal.owner, emitter.terminal.owner, date);
    const time = date.durationFrom(origin);
    const latest = times.length === 0 ? -1 : lastAtOrBelow(times, time);
    const isKnown = times[latest] === time;
    const earlier = isKnown ? latest - 1 : latest;
    // A link's first date is within half a turn of zero, or of the date that follows it if that came first.
    const previous = angles[earlier] ?? (isKnown ? angles[latest] : angles[0]) ?? 0;
    const line = receiver.position.subtract(emitter.position);
    const angle = phaseWindUp(emitter.getAxes(), receiver.getAxes(), line, previous);
    if (isKnown) {
      angles[latest] = f.value(angle);
    } else {
      times.splice(latest + 1, 0, time);
      angles.splice(latest + 1, 0, f.value(angle));
    }
    return f.scale(angle, ((measurement as SignalMeasurement).getWavelength() as number) / TWO_PI);
  }

  private historyOf(receiver: object, emitter: object, date: AbsoluteDate): History {
    const byEmitter = this.histories.get(receiver) ?? new WeakMap<object, History>();
    const history = byEmitter.get(emitter) ?? { origin: date, times: [], angles: [] };
    this.histories.set(receiver, byEmitter.set(emitter, history));
    return history;
  }
}
