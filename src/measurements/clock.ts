import { ParameterDriver, type ParameterObserver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";
import type { MeasurementEvaluation } from "./measurement-evaluation.ts";

/** A clock's reading minus true time: an offset (s) and a drift (s/s) that share one reference date. */
export class Clock {
  readonly offset: ParameterDriver;
  readonly drift: ParameterDriver;

  constructor(owner: string) {
    this.offset = new ParameterDriver(`${owner}-clock-offset`, 0, 1e-6);
    this.drift = new ParameterDriver(`${owner}-clock-drift`, 0, 1e-9);
    this.offset.addObserver(sharingDateWith(this.drift));
    this.drift.addObserver(sharingDateWith(this.offset));
  }

  /** At `time` seconds from the measurement's date, which stands in for a missing reference date. */
  offsetAt<T>(evaluation: MeasurementEvaluation<T>, time: number): T {
    const offset = evaluation.getParameter(this.offset);
    const reference = this.drift.getReferenceDate();
    const elapsed = reference === undefined ? time : evaluation.date.durationFrom(reference) + time;
    const f = evaluation.field;
    return f.add(offset, f.scale(evaluation.getParameter(this.drift), elapsed));
  }
}

function sharingDateWith(other: ParameterDriver): ParameterObserver {
  return {
    referenceDateChanged(_previous: AbsoluteDate | undefined, driver: ParameterDriver): void {
      if (other.getReferenceDate() !== driver.getReferenceDate()) other.setReferenceDate(driver.getReferenceDate());
    },
  };
}
