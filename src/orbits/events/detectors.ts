import { checkBetween, checkInstance } from "../../errors/checks.ts";
import { Frame } from "../../frames/frame.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import type { FieldSpacecraftState } from "../spacecraft-state.ts";
import { type EventOptions, FieldEventDetector } from "./event-detector.ts";

/** An event at a date. `g` is the time since that date. */
export class DateDetector extends FieldEventDetector {
  private readonly date: AbsoluteDate;

  constructor(date: AbsoluteDate, options?: EventOptions) {
    super(options);
    this.date = checkFiniteDate("date", date);
  }

  g<T>(state: FieldSpacecraftState<T>): T {
    return state.date.durationFrom(this.date);
  }

  override getEventDate(): AbsoluteDate {
    return this.date;
  }
}

/** Perigee (increasing) and apogee (decreasing). `g` is position · velocity. */
export class ApsideDetector extends FieldEventDetector {
  g<T>(state: FieldSpacecraftState<T>): T {
    return state.position.dotProduct(state.velocity);
  }
}

/** Ascending (increasing) and descending (decreasing) nodes. `g` is the height above the equator of `frame`. */
export class NodeDetector extends FieldEventDetector {
  private readonly frame: Frame;

  constructor(frame: Frame = Frame.GCRF, options?: EventOptions) {
    super(options);
    this.frame = checkInstance("frame", frame, Frame);
  }

  g<T>(state: FieldSpacecraftState<T>): T {
    return state.getPosition(this.frame).z;
  }
}

/** Rise (increasing) and set (decreasing) at a site. `g` is the geometric elevation minus `minElevation` (rad). */
export class ElevationDetector extends FieldEventDetector {
  private readonly site: TopocentricFrame;
  private readonly minElevation: number;

  constructor(site: TopocentricFrame, minElevation = 0, options?: EventOptions) {
    super(options);
    this.site = checkInstance("site", site, TopocentricFrame);
    this.minElevation = checkBetween("minElevation (rad)", minElevation, -Math.PI / 2, Math.PI / 2);
  }

  g<T>({ position, frame, date }: FieldSpacecraftState<T>): T {
    return date.field.offset(this.site.getElevation(position, frame, date), -this.minElevation);
  }
}
