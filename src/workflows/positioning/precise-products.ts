import type { ClockFile } from "../../formats/clock/types.ts";
import type { Sp3File } from "../../formats/sp3/types.ts";
import type { Frame } from "../../frames/frame.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { lastAtOrBelow } from "../../math/interpolation.ts";
import { lowerMedian } from "../../math/statistics.ts";
import type { Vector3D } from "../../math/vector.ts";
import { relativisticClockOffset } from "../../models/relativity/relativity.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";

/** A satellite at the instant that it sent a signal. */
export interface Emission {
  /** m, of the centre of mass, Earth-fixed. */
  readonly position: Vector3D;
  /** m/s, Earth-fixed. */
  readonly velocity: Vector3D;
  /** m, with the relativistic term. */
  readonly clock: number;
  /** m², of interpolating the clock. */
  readonly clockVariance: number;
}

/** The median of the square of a unit normal variable. */
const MEDIAN_SQUARE = 0.4549;
/** m²/s: a caesium clock in orbit, for tables too short to show their own noise. */
const CAUTIOUS_DENSITY = 5e-5;
/** Samples that suffice to measure a clock's noise. */
const NOISE_SAMPLES = 200;

/** The error of interpolating a clock, taken as a random walk whose strength is measured from the table itself. */
class ClockNoise {
  private readonly start: AbsoluteDate;
  private readonly times: Float64Array;
  /** m²/s. */
  private readonly density: number;

  constructor({ dates, offsets }: TabulatedClock) {
    const times = new Float64Array(dates.length);
    for (let i = 0; i < dates.length; i++) times[i] = dates[i].durationFrom(dates[0]);
    const densities: number[] = [];
    for (let i = 1; i + 1 < times.length; i += Math.ceil(times.length / NOISE_SAMPLES)) {
      const [before, after] = [times[i] - times[i - 1], times[i + 1] - times[i]];
      const miss = offsets[i] - (offsets[i - 1] * after + offsets[i + 1] * before) / (before + after);
      densities.push(((SPEED_OF_LIGHT * miss) ** 2 * (before + after)) / (before * after));
    }
    this.start = dates[0];
    this.times = times;
    this.density = densities.length < 5 ? CAUTIOUS_DENSITY : lowerMedian(densities) / MEDIAN_SQUARE;
  }

  /** m²: that of a Brownian bridge, zero at the samples and greatest half way between them. */
  varianceAt(date: AbsoluteDate): number {
    const { times } = this;
    const time = date.durationFrom(this.start);
    const index = lastAtOrBelow(times, time);
    if (index < 0 || index + 1 >= times.length) return 0;
    const [before, after] = [time - times[index], times[index + 1] - time];
    return (this.density * before * after) / (before + after);
  }
}

/** Precise orbits, with the clocks of a clock file or else their own. The two are never mixed: their references differ. */
export class PreciseProducts {
  private readonly orbits: Sp3File;
  private readonly clocks: ClockFile | undefined;
  private readonly frame: Frame;
  private readonly noises: Map<string, ClockNoise> = new Map();

  constructor(orbits: Sp3File, clocks: ClockFile | undefined, itrf: Frame) {
    this.orbits = orbits;
    this.clocks = clocks;
    // Another context's ITRF holds the same coordinates.
    this.frame = orbits.frame.isPseudoInertial() ? itrf : orbits.frame;
  }

  /** The pseudorange (m) dates the emission, whatever the error of the receiver's clock. */
  emission(satellite: string, reception: AbsoluteDate, pseudorange: number): Emission | undefined {
    const orbit = this.orbits.satellites.get(satellite);
    const clock = this.clocks === undefined ? orbit?.clock : this.clocks.satellites.get(satellite);
    const bySatelliteClock = reception.shiftedBy(-pseudorange / SPEED_OF_LIGHT);
    if (orbit === undefined || !clock?.covers(bySatelliteClock)) return undefined;
    const offset = clock.getOffset(bySatelliteClock);
    const date = bySatelliteClock.shiftedBy(-offset);
    if (!orbit.ephemeris.covers(date)) return undefined;
    const pv = orbit.ephemeris.getPVCoordinates(date, this.frame);
    let noise = this.noises.get(satellite);
    if (noise === undefined) {
      noise = new ClockNoise(clock);
      this.noises.set(satellite, noise);
    }
    return {
      position: pv.position,
      velocity: pv.velocity,
      clock: SPEED_OF_LIGHT * (offset + relativisticClockOffset(pv)),
      clockVariance: noise.varianceAt(date),
    };
  }
}
