import type { KFEstimate } from "../../estimation/kalman/estimate.ts";
import { KFKey } from "../../estimation/kalman/key.ts";
import { KFState } from "../../estimation/kalman/kf-state.ts";
import { KFMeas } from "../../estimation/kalman/measurement.ts";
import { KFMeasEntry } from "../../estimation/kalman/measurement-entry.ts";
import { deweightMeas } from "../../estimation/kalman/reject-callbacks.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { lowerMedian } from "../../math/statistics.ts";
import { Vector3D } from "../../math/vector.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { LONGEST_OUTAGE } from "./phase-arcs.ts";
import type { ReducedEpoch, ReducedLink } from "./ppp-model.ts";
import type { PositioningRun } from "./run.ts";
import type { PositionEpoch, SatelliteResidual } from "./types.ts";

/** m²: for position, clocks and ambiguities, which start from the code and must not be held by it. */
const FREE_VARIANCE: number = 100 ** 2;
/** Real weather departs from the standard atmosphere by up to 0.3 m, and wanders by 6 mm in an hour. */
const ZENITH_DELAY = { x: 0, P: 0.3 ** 2, Q: 0.006 ** 2 / 3600 } as const;
/** Gradients are about a millimetre, and wander by 0.3 mm in an hour (Bar-Sever et al. 1998). */
const GRADIENT = { x: 0, P: 0.001 ** 2, Q: 0.0003 ** 2 / 3600 } as const;
const OUTLIER_SIGMAS = 4;
/** A phase rejected at this many epochs in a row has slipped. */
const REJECTIONS_TO_RESTART = 2;

/** One satellite's keys, and what the filter knows of its ambiguity. */
interface Channel {
  readonly codeKey: KFKey;
  readonly phaseKey: KFKey;
  readonly ambiguityKey: KFKey;
  /** Undefined while the filter has no ambiguity for it. */
  arc: number | undefined;
  drift: number;
  lastUsed: AbsoluteDate;
  rejections: number;
}

/** What turns a state into a {@link PositionEpoch}. It is kept for each epoch until the smoother has run. */
interface EpochContext extends Omit<ReducedEpoch, "links"> {
  readonly systems: readonly string[];
  readonly satelliteCount: number;
  readonly residuals: readonly SatelliteResidual[] | undefined;
}

function stateValue(estimate: KFEstimate, key: KFKey): number {
  return estimate.getKFValue(key).value as number;
}

/** The states of PPP on a `KFState`: position, a clock for each system, zenith delay, gradients and float ambiguities. */
export class PppFilter {
  private readonly run: PositioningRun;
  private readonly filter: KFState;
  private readonly positionKeys: readonly KFKey[] = [0, 1, 2].map((num) => new KFKey({ type: "REC_POS", num }));
  private readonly zenithKey: KFKey = new KFKey({ type: "TROP" });
  private readonly gradientKeys: readonly KFKey[] = [0, 1].map((num) => new KFKey({ type: "TROP_GRAD", num }));
  private readonly clockKeys: Readonly<Record<string, KFKey>>;
  private readonly channels: Map<string, Channel> = new Map();
  private readonly contexts: EpochContext[] = [];
  private readonly forward: PositionEpoch[] = [];

  constructor(run: PositioningRun) {
    this.run = run;
    this.clockKeys = Object.fromEntries(run.systems.map((sat) => [sat, new KFKey({ type: "REC_CLOCK", sat })]));
    // A free clock hides a fault from a plain test of the innovations, but not from the w-test.
    this.filter = new KFState({
      id: "PPP",
      prefitOpts: {
        sigmaCheck: false,
        omegaTest: true,
        maxIterations: 50,
        measSigmaThreshold: OUTLIER_SIGMAS,
        stateSigmaThreshold: 1e100,
      },
      postfitOpts: { sigmaCheck: false },
      rtsBasename: run.smooth ? "PPP" : "",
      rtsStore: run.smootherStore,
    });
    this.filter.measRejectCallbacks.push(deweightMeas);
    this.filter.addKFState(this.zenithKey, ZENITH_DELAY);
    for (const key of this.gradientKeys) this.filter.addKFState(key, GRADIENT);
  }

  /** The marker after the latest update. */
  get position(): Vector3D | undefined {
    return this.filter.time === undefined ? undefined : this.positionIn(this.filter);
  }

  /** A static run's links must be reduced about {@link position}, once there is one. */
  update(epoch: ReducedEpoch): void {
    const { filter, run } = this;
    const { date, marker, site, zenithDelay, zenithSlope, links } = epoch;
    const systems = run.systems.filter((system) => links.some((link) => link.combination.system === system));
    this.arrangeStates(epoch, systems);
    filter.stateTransition(date);
    const meas = new KFMeas(filter, this.entriesOf(links));
    const { rejections } = filter.filterKalman(meas, { innovReady: true });
    const isRejected = (row: number): boolean => rejections.some(({ measIndex }) => measIndex === row);
    const postfits = meas.VV;
    const residuals = links.map(({ combination: { satellite }, sight }, i): SatelliteResidual => {
      const [code, phase] = [postfits[2 * i], postfits[2 * i + 1]];
      const [codeRejected, phaseRejected] = [isRejected(2 * i), isRejected(2 * i + 1)];
      const channel = this.channels.get(satellite) as Channel;
      channel.rejections = phaseRejected ? channel.rejections + 1 : 0;
      run.code.add(code, codeRejected);
      run.phase.add(phase, phaseRejected);
      if (!(codeRejected && phaseRejected)) run.satellites.add(satellite);
      return {
        satellite,
        azimuth: sight.azimuth,
        elevation: sight.elevation,
        code,
        codeRejected,
        phase,
        phaseRejected,
      };
    });
    const context: EpochContext = {
      date,
      marker,
      site,
      zenithDelay,
      zenithSlope,
      systems,
      satelliteCount: residuals.filter(({ codeRejected, phaseRejected }) => !(codeRejected && phaseRejected)).length,
      residuals: run.keepsResiduals ? residuals : undefined,
    };
    if (run.smooth) this.contexts.push(context);
    else this.forward.push(this.epochOf(filter, context));
  }

  /** Every epoch's solution, smoothed if the run asks for it. */
  finish(): PositionEpoch[] {
    if (this.contexts.length === 0) return this.forward;
    return Array.from(this.filter.smooth(), (smoothed, index) => {
      const context = this.contexts[index];
      const residuals = context.residuals?.map((residual, i) => ({
        ...residual,
        code: smoothed.residuals[2 * i].postfit,
        phase: smoothed.residuals[2 * i + 1].postfit,
      }));
      return this.epochOf(smoothed, { ...context, residuals });
    });
  }

  private restart(key: KFKey, x: number, Q = 0): void {
    this.filter.removeState(key);
    this.filter.addKFState(key, { x, P: FREE_VARIANCE, Q });
  }

  /** Restarts the states that keep nothing from the last epoch, and adds and drops ambiguities. */
  private arrangeStates({ date, marker, links }: ReducedEpoch, systems: readonly string[]): void {
    const { filter, run } = this;
    if (run.kinematic || filter.time === undefined) {
      for (const [axis, value] of marker.toArray().entries()) this.restart(this.positionKeys[axis], value);
    }
    for (const system of run.systems) {
      if (!systems.includes(system)) {
        filter.removeState(this.clockKeys[system]);
        continue;
      }
      const own = links.filter((link) => link.combination.system === system);
      const clock = lowerMedian(own.map(({ code }) => code));
      this.restart(this.clockKeys[system], clock);
      for (const link of own) this.follow(link, date, clock);
    }
    for (const channel of this.channels.values()) {
      if (channel.arc === undefined || date.durationFrom(channel.lastUsed) <= LONGEST_OUTAGE) continue;
      filter.removeState(channel.ambiguityKey);
      channel.arc = undefined;
    }
  }

  private follow(
    { combination: { satellite, arc }, phase, drift }: ReducedLink,
    date: AbsoluteDate,
    clock: number,
  ): void {
    let channel = this.channels.get(satellite);
    if (channel === undefined) {
      const key = (type: string): KFKey => new KFKey({ type, sat: satellite });
      const keys = { codeKey: key("CODE_MEAS"), phaseKey: key("PHAS_MEAS"), ambiguityKey: key("AMBIGUITY") };
      channel = { ...keys, arc: undefined, drift, lastUsed: date, rejections: 0 };
      this.channels.set(satellite, channel);
    }
    if (channel.arc !== arc || channel.rejections >= REJECTIONS_TO_RESTART) {
      if (channel.arc !== undefined) this.run.cycleSlips++;
      this.restart(channel.ambiguityKey, phase - clock, drift);
    } else if (channel.drift !== drift) {
      this.filter.addKFState(channel.ambiguityKey, { Q: drift });
    }
    channel.arc = arc;
    channel.drift = drift;
    channel.lastUsed = date;
  }

  /** A code and then a phase for each link. */
  private entriesOf(links: readonly ReducedLink[]): KFMeasEntry[] {
    const { filter, positionKeys, zenithKey, gradientKeys } = this;
    const zenith = stateValue(filter, zenithKey);
    const north = stateValue(filter, gradientKeys[0]);
    const east = stateValue(filter, gradientKeys[1]);
    const entries: KFMeasEntry[] = [];
    for (const link of links) {
      const { combination, byPosition, byZenithDelay, byGradients } = link;
      const { codeKey, phaseKey, ambiguityKey } = this.channels.get(combination.satellite) as Channel;
      const clockKey = this.clockKeys[combination.system];
      const common =
        stateValue(filter, clockKey) + byZenithDelay * zenith + byGradients[0] * north + byGradients[1] * east;
      const entry = (key: KFKey, innovation: number, variance: number): KFMeasEntry =>
        new KFMeasEntry(filter, key)
          .setInnov(innovation)
          .setNoise(variance)
          .addDsgnEntry(positionKeys[0], byPosition.x)
          .addDsgnEntry(positionKeys[1], byPosition.y)
          .addDsgnEntry(positionKeys[2], byPosition.z)
          .addDsgnEntry(zenithKey, byZenithDelay)
          .addDsgnEntry(gradientKeys[0], byGradients[0])
          .addDsgnEntry(gradientKeys[1], byGradients[1])
          .addDsgnEntry(clockKey, 1);
      const phase = link.phase - common - stateValue(filter, ambiguityKey);
      entries.push(
        entry(codeKey, link.code - common, link.codeVariance),
        entry(phaseKey, phase, link.phaseVariance).addDsgnEntry(ambiguityKey, 1),
      );
    }
    return entries;
  }

  private positionIn(estimate: KFEstimate): Vector3D {
    return Vector3D.fromArray(this.positionKeys.map((key) => stateValue(estimate, key)));
  }

  private epochOf(estimate: KFEstimate, context: EpochContext): PositionEpoch {
    const { positionKeys, zenithKey, gradientKeys } = this;
    const { date, marker, site, zenithDelay, zenithSlope, satelliteCount, residuals } = context;
    const position = this.positionIn(estimate);
    const covariance = positionKeys.map((row) =>
      Vector3D.fromArray(positionKeys.map((column) => estimate.getCovariance(row, column))),
    );
    const { sigma, localSigma } = site.estimate(position, covariance);
    const clockOffsets: Record<string, number> = {};
    for (const system of context.systems) {
      clockOffsets[system] = stateValue(estimate, this.clockKeys[system]) / SPEED_OF_LIGHT;
    }
    const troposphere = {
      zenithDelay: zenithDelay + zenithSlope.dotProduct(position.subtract(marker)) + stateValue(estimate, zenithKey),
      sigma: estimate.getKFSigma(zenithKey) as number,
      northGradient: stateValue(estimate, gradientKeys[0]),
      eastGradient: stateValue(estimate, gradientKeys[1]),
    };
    return { date, position, sigma, localSigma, clockOffsets, satelliteCount, troposphere, residuals };
  }
}
