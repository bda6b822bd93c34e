import { checkFlag, checkInstance } from "../../errors/checks.ts";
import type { TimeStampedPVCoordinates } from "../../frames/coordinates.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { realField } from "../../math/field.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { AbstractMeasurement } from "../abstract-measurement.ts";
import type { Components } from "../components.ts";
import { GroundStation } from "../ground-station.ts";
import { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { type KnownEmitter, KnownEmitterTerminal, SatelliteTerminal } from "./orbit-terminals.ts";
import { SignalPath } from "./signal-path.ts";
import { StationTerminal } from "./station-terminal.ts";

/** What is measured of a signal, which decides how a path delay enters the value. */
export type SignalObservable = "range" | "phase" | "range-rate" | "angles";

/** @internal Who receives what. With no station, the first satellite receives; with no emitter, the last one sends. */
export interface Link {
  readonly observable: SignalObservable;
  readonly twoWay: boolean;
  readonly station?: GroundStation;
  readonly emitter?: KnownEmitter;
}

/** @internal */
export function groundLink(observable: SignalObservable, station: GroundStation, twoWay: boolean): Link {
  return { observable, twoWay, station: checkInstance("station", station, GroundStation), emitter: undefined };
}

/** What ranges, phases, range rates and angles share: a signal's path. The date is read on the receiver's clock. */
export abstract class SignalMeasurement extends AbstractMeasurement {
  private readonly link: Link;

  /** @internal */
  protected constructor(
    link: Link,
    date: AbsoluteDate,
    observed: Components,
    sigma: Components,
    baseWeight: Components,
    satellites: readonly ObservableSatellite[],
  ) {
    super(date, observed, sigma, baseWeight, satellites);
    checkFlag("twoWay", link.twoWay);
    this.link = link;
  }

  getObservable(): SignalObservable {
    return this.link.observable;
  }

  isTwoWay(): boolean {
    return this.link.twoWay;
  }

  /** m. Only a phase has one. */
  getWavelength(): number | undefined {
    return undefined;
  }

  override getStation(): GroundStation | undefined {
    return this.link.station;
  }

  /** The signal's path in one evaluation of this measurement. */
  getPath<T>(evaluation: MeasurementEvaluation<T>): SignalPath<T> {
    if (evaluation.path === undefined) {
      const { station, emitter, twoWay } = this.link;
      const near = station ? new StationTerminal(evaluation, station) : new SatelliteTerminal(evaluation, 0);
      const receiver = near.at(evaluation.field.neg(near.clockOffset(0)));
      const far = emitter
        ? new KnownEmitterTerminal(evaluation, emitter, receiver)
        : new SatelliteTerminal(evaluation, evaluation.states.length - 1);
      evaluation.path = new SignalPath(receiver, far, twoWay);
    }
    return evaluation.path;
  }

  /** @internal The far end's clock is not in a two-way value or an angle. */
  override getOwnDrivers(): readonly ParameterDriver[] {
    const { station, emitter, twoWay, observable } = this.link;
    const satellites = this.getSatellites();
    const hasFarClock = emitter === undefined && !twoWay && observable !== "angles";
    const far = hasFarClock ? satellites[satellites.length - 1].getParametersDrivers() : [];
    return [...(station ?? satellites[0]).getParametersDrivers(), ...far, ...super.getOwnDrivers()];
  }

  /** @internal */
  override participantsOf<T>(evaluation: MeasurementEvaluation<T>): TimeStampedPVCoordinates[] {
    const f = evaluation.field;
    const { origin, emitter, receiver } =
      (evaluation.path as SignalPath<T> | undefined) ??
      (this.getPath(new MeasurementEvaluation(realField, this, evaluation.states)) as unknown as SignalPath<T>);
    return [...(origin === undefined ? [] : [origin]), emitter, receiver].map(({ time, position, velocity }) => ({
      date: evaluation.date.shiftedBy(typeof time === "number" ? time : f.value(time)),
      position: position.toVector3D(),
      velocity: velocity.toVector3D(),
    }));
  }

  /** m: the path's length and, if it is one-way, c times the receiver's clock offset less the emitter's. */
  protected pseudorange<T>(evaluation: MeasurementEvaluation<T>): T {
    const f = evaluation.field;
    const path = this.getPath(evaluation);
    if (this.link.twoWay) return path.getLength();
    const { receiver, emitter } = path;
    const clocks = f.sub(f.neg(receiver.time), emitter.terminal.clockOffset(f.value(emitter.time)));
    return f.add(path.getLength(), f.scale(clocks, SPEED_OF_LIGHT));
  }
}
