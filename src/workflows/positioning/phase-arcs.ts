import type { ObservationEpoch } from "../../formats/observations/types.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { lowerMedian } from "../../math/statistics.ts";
import { carrierFrequency } from "../../models/antenna/carriers.ts";
import { ionosphereFreeFactors } from "../../models/ionosphere/frequencies.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { bandsOf, type Signals } from "./signals.ts";

/** A constellation's two carriers. */
export interface CarrierPair {
  readonly bands: readonly [number, number];
  /** Hz. */
  readonly frequencies: readonly [number, number];
  /** Of each band in the ionosphere-free combination. */
  readonly factors: readonly [number, number];
  /** By how much that combination multiplies a variance. */
  readonly noiseGain: number;
}

function carrierPairOf(system: string): CarrierPair {
  const bands = bandsOf(system);
  const frequencies = bands.map((band) => carrierFrequency(system, band)) as [number, number];
  const factors = ionosphereFreeFactors(...frequencies);
  return { bands, frequencies, factors, noiseGain: factors[0] ** 2 + factors[1] ** 2 };
}

/** One satellite's ionosphere-free code and phase at one epoch, in metres. */
export interface Combination {
  readonly satellite: string;
  readonly system: string;
  readonly carriers: CarrierPair;
  readonly code: number;
  readonly isReferenceCode: boolean;
  readonly phase: number;
  /** Changes whenever the phase's ambiguity may have. */
  readonly arc: number;
}

/** m: a millisecond of light, the usual step of a receiver's clock. */
const MILLISECOND: number = SPEED_OF_LIGHT / 1000;
/** m: well above what noise and the ionosphere do to code minus phase between epochs. */
const LEAST_CLOCK_STEP = 30;
/** s: a longer loss of signal ends an arc, unless the epochs themselves are that far apart. */
export const LONGEST_OUTAGE = 300;
const SLIP_SIGMAS = 5;
/** m: under the 5.4 cm by which one cycle on both GPS bands moves the geometry-free phase. */
const LEAST_GEOMETRY_FREE_SLIP = 0.04;
/** m/s: how fast an ordinary ionosphere changes the geometry-free phase, for an arc whose trend is unknown. */
const IONOSPHERE_RATE = 3e-4;
/** s over which that trend is averaged. */
const TREND_TIME = 90;
/** m: above the multipath of most codes. Smaller wide-lane slips are left to the other tests. */
const LEAST_WIDE_LANE_SLIP = 4;
/** Epochs over which the noise of each test is averaged. */
const NOISE_MEMORY = 20;

/** One satellite's recent past. Lengths are in metres. */
interface Track {
  arc: number;
  date: AbsoluteDate;
  phaseSource: number;
  codeMinusPhase: number;
  geometryFree: number;
  /** m/s. */
  trend: number | undefined;
  geometryFreeVariance: number | undefined;
  /** The Melbourne-Wübbena combination's mean over `count` epochs. */
  wideLane: number;
  wideLaneVariance: number;
  count: number;
}

/** Tests the change of the geometry-free phase against its trend. The threshold follows the ionosphere's unrest. */
function isGeometryFreeSlip(track: Track, geometryFree: number, step: number): boolean {
  const change = geometryFree - track.geometryFree;
  const miss = change - (track.trend ?? 0) * step;
  const variance = track.geometryFreeVariance ?? (IONOSPHERE_RATE * step) ** 2;
  const threshold = Math.max(LEAST_GEOMETRY_FREE_SLIP, SLIP_SIGMAS * Math.sqrt(variance));
  const isSlip = Math.abs(miss) > threshold;
  // An alarm widens the threshold too, so that a storm does not raise one at every epoch.
  track.geometryFreeVariance = variance + (Math.min(miss * miss, threshold * threshold) - variance) / NOISE_MEMORY;
  if (!isSlip) track.trend = (track.trend ?? 0) + miss / Math.max(step, track.trend === undefined ? 10 : TREND_TIME);
  return isSlip;
}

function isWideLaneSlip(track: Track, wideLane: number): boolean {
  const miss = wideLane - track.wideLane;
  const threshold = Math.max(LEAST_WIDE_LANE_SLIP, SLIP_SIGMAS * Math.sqrt(track.wideLaneVariance));
  track.wideLaneVariance += (Math.min(miss * miss, threshold * threshold) - track.wideLaneVariance) / NOISE_MEMORY;
  track.wideLane += miss / ++track.count;
  return Math.abs(miss) > threshold;
}

/** Forms ionosphere-free combinations, mends the receiver's clock steps, and cuts the phase into arcs at its slips. */
export class PhaseArcs {
  private readonly carriers: Map<string, CarrierPair>;
  private readonly tracks: Map<string, Track> = new Map();
  private arcCount = 0;
  /** m added to every phase: the clock steps that the code took and the phase did not. */
  private phaseOffset = 0;
  private lastDate: AbsoluteDate | undefined;
  private shortestStep: number = Number.POSITIVE_INFINITY;
  private equipment = "";

  constructor(systems: readonly string[]) {
    this.carriers = new Map(systems.map((system) => [system, carrierPairOf(system)]));
  }

  /** Epochs come in order. Satellites without code and phase on both bands are left out. */
  combine({ date, powerFailure, header }: ObservationEpoch, all: readonly Signals[]): Combination[] {
    const equipment = `${header.receiverType} ${header.antennaType} ${header.radome} ${header.antennaNumber}`;
    if (powerFailure || equipment !== this.equipment) this.tracks.clear();
    this.equipment = equipment;
    if (this.lastDate !== undefined) this.shortestStep = Math.min(this.shortestStep, date.durationFrom(this.lastDate));
    const complete = all.filter(({ code2, phase1, phase2 }) => code2 !== 0 && phase1 !== 0 && phase2 !== 0);
    this.mendClockStep(complete);
    this.lastDate = date;
    return complete.map((signals) => this.follow(signals, date));
  }

  /** A step that most satellites show between code and phase is the receiver's. */
  private mendClockStep(complete: readonly Signals[]): void {
    const jumps: number[] = [];
    for (const { satellite, system, code1, phase1, lostLock } of complete) {
      const track = this.tracks.get(satellite);
      if (track === undefined || track.date !== this.lastDate || lostLock) continue;
      const phase = (phase1 * SPEED_OF_LIGHT) / (this.carriers.get(system) as CarrierPair).frequencies[0];
      jumps.push(code1 - phase - this.phaseOffset - track.codeMinusPhase);
    }
    if (jumps.length < 3 || jumps.every((jump) => Math.abs(jump) < LEAST_CLOCK_STEP)) return;
    const step = lowerMedian(jumps);
    const agreeing = jumps.filter((jump) => Math.abs(jump - step) < LEAST_CLOCK_STEP / 2).length;
    if (Math.abs(step) < LEAST_CLOCK_STEP || agreeing <= jumps.length / 2) return;
    const whole = MILLISECOND * Math.round(step / MILLISECOND);
    this.phaseOffset += Math.abs(step - whole) < LEAST_CLOCK_STEP ? whole : step;
  }

  private follow(signals: Signals, date: AbsoluteDate): Combination {
    const { satellite, system, code1, code2, phaseSource, isReferenceCode } = signals;
    const carriers = this.carriers.get(system) as CarrierPair;
    const [f1, f2] = carriers.frequencies;
    const phase1 = (signals.phase1 * SPEED_OF_LIGHT) / f1 + this.phaseOffset;
    const phase2 = (signals.phase2 * SPEED_OF_LIGHT) / f2 + this.phaseOffset;
    const geometryFree = phase1 - phase2;
    const wideLane = (f1 * phase1 - f2 * phase2) / (f1 - f2) - (f1 * code1 + f2 * code2) / (f1 + f2);
    const codeMinusPhase = code1 - phase1;
    let track = this.tracks.get(satellite);
    const step = track === undefined ? 0 : date.durationFrom(track.date);
    if (track === undefined || step > Math.max(LONGEST_OUTAGE, 1.5 * this.shortestStep)) {
      const unknown = { trend: undefined, geometryFreeVariance: undefined, wideLaneVariance: 1 };
      track = { arc: ++this.arcCount, date, phaseSource, codeMinusPhase, geometryFree, wideLane, count: 1, ...unknown };
      this.tracks.set(satellite, track);
    } else {
      const isFlagged = signals.lostLock || phaseSource !== track.phaseSource;
      if (isFlagged || isGeometryFreeSlip(track, geometryFree, step) || isWideLaneSlip(track, wideLane)) {
        track.arc = ++this.arcCount;
        track.wideLane = wideLane;
        track.count = 1;
      }
      track.date = date;
      track.phaseSource = phaseSource;
      track.codeMinusPhase = codeMinusPhase;
      track.geometryFree = geometryFree;
    }
    const second = carriers.factors[1];
    const code = code1 + second * (code2 - code1);
    return {
      satellite,
      system,
      carriers,
      code,
      isReferenceCode,
      phase: phase1 - second * geometryFree,
      arc: track.arc,
    };
  }
}
