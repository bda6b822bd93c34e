import { checkInstance, checkInteger, checkOptions, invalidArgument } from "../../errors/checks.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { Frame } from "../../frames/frame.ts";
import { EARTH_ROTATION_RATE } from "../../math/constants.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { OrbitWindow } from "./orbit-window.ts";
import { type TableArc, type TableOptions, Timeline } from "./timeline.ts";

/** One row of a {@link TabulatedEphemeris}. */
export interface EphemerisSample {
  readonly date: AbsoluteDate;
  /** m. */
  readonly position: Vector3D;
  /** Whether the satellite maneuvered since the sample before. */
  readonly maneuver?: boolean;
}

/** Options of a {@link TabulatedEphemeris}. */
export interface TabulatedEphemerisOptions extends TableOptions {
  /** Samples in each interpolation, from 2 to 20. Shorter arcs are not served. Default: 10. */
  readonly points?: number;
}

/**
 * Position and velocity from a table of positions, by Lagrange interpolation about a Keplerian orbit.
 * It never interpolates across a gap or a maneuver: such dates throw `OUT_OF_RANGE`.
 */
export class TabulatedEphemeris implements PVCoordinatesProvider {
  readonly samples: readonly EphemerisSample[];
  readonly frame: Frame;
  private readonly points: number;
  private readonly timeline: Timeline;
  private window: OrbitWindow | undefined;
  private windowStart = -1;

  /** `samples` are in order of date. */
  constructor(samples: readonly EphemerisSample[], frame: Frame, options: TabulatedEphemerisOptions = {}) {
    checkOptions(options, ["name", "maxGap", "extrapolation", "points"]);
    if (!Array.isArray(samples)) throw invalidArgument("samples", "an array", samples);
    if (typeof options !== "object" || options === null) throw invalidArgument("options", "an object", options);
    for (const sample of samples) checkInstance("a sample's position", sample?.position, Vector3D);
    this.samples = samples.slice();
    this.frame = checkInstance("frame", frame, Frame);
    this.points = checkInteger("points", options.points ?? 10, 2, 20);
    const dates = this.samples.map(({ date }) => date);
    this.timeline = new Timeline(dates, (i) => samples[i].maneuver === true, this.points, options);
  }

  /** s: the longest step that is not a gap. */
  get maxGap(): number {
    return this.timeline.maxGap;
  }

  /** The spans that can be interpolated. */
  getArcs(): TableArc[] {
    return this.timeline.getArcs();
  }

  covers(date: AbsoluteDate): boolean {
    return this.timeline.rangeAt(this.timeline.timeOf(date)) !== undefined;
  }

  /** m, by default in the table's own frame. */
  getPosition(date: AbsoluteDate, frame: Frame = this.frame): Vector3D {
    const { position } = this.interpolate(date);
    return frame === this.frame ? position : this.frame.getTransformTo(frame, date).transformPosition(position);
  }

  /** m and m/s, by default in the table's own frame. The velocity is the derivative of the interpolated position. */
  getPVCoordinates(date: AbsoluteDate, frame: Frame = this.frame): PVCoordinates {
    const pv = this.interpolate(date);
    return frame === this.frame ? pv : this.frame.getTransformTo(frame, date).transformPVCoordinates(pv);
  }

  private interpolate(date: AbsoluteDate): PVCoordinates {
    const { timeline, points } = this;
    const time = timeline.timeOf(date);
    const range = timeline.rangeAt(time);
    if (range === undefined) throw timeline.outOfRange("orbit", "maneuver", date);
    const centred = lastAtOrBelow(timeline.times, time) + 1 - (points >> 1);
    const start = Math.max(range.first, Math.min(centred, range.last + 1 - points));
    if (this.window === undefined || start !== this.windowStart) {
      this.window = new OrbitWindow(
        Array.from(timeline.times.subarray(start, start + points)),
        this.samples.slice(start, start + points).map(({ position }) => position),
        this.frame.isPseudoInertial() ? 0 : EARTH_ROTATION_RATE,
      );
      this.windowStart = start;
    }
    return this.window.at(time);
  }
}
