import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { StationTerminal } from "./station-terminal.ts";
import type { Participant, Terminal } from "./terminal.ts";

/** The way of one signal, with light time solved on each leg. */
export class SignalPath<T> {
  /** The end that measures, when the signal arrives. */
  readonly receiver: Participant<T>;
  /** The far end, when it sent or reflected the signal. */
  readonly emitter: Participant<T>;
  /** On a two-way path, the end that measures, when it sent the signal. */
  readonly origin: Participant<T> | undefined;
  private target: FieldVector3D<T> | undefined = undefined;

  /** @internal */
  constructor(receiver: Participant<T>, far: Terminal<T>, twoWay: boolean) {
    this.receiver = receiver;
    this.emitter = far.sendingTo(receiver);
    this.origin = twoWay ? receiver.terminal.sendingTo(this.emitter) : undefined;
  }

  /** m: the one leg, or half the round trip. */
  getLength(): T {
    const f = this.receiver.position.field;
    const down = this.emitter.delay as T;
    if (this.origin === undefined) return f.scale(down, SPEED_OF_LIGHT);
    return f.scale(f.add(down, this.origin.delay as T), SPEED_OF_LIGHT / 2);
  }

  /** The mean of a quantity over the legs, which counts a two-way delay once, as a half-round-trip range needs. */
  meanOverLegs(ofLeg: (from: Participant<T>, to: Participant<T>) => T): T {
    const f = this.receiver.position.field;
    const down = ofLeg(this.emitter, this.receiver);
    return this.origin === undefined ? down : f.scale(f.add(ofLeg(this.origin, this.emitter), down), 0.5);
  }

  /** @internal The path of a signal that arrives `dt` seconds later. */
  shiftedBy(dt: number): SignalPath<T> {
    const { terminal, time, position } = this.receiver;
    const later = terminal.at(position.field.offset(time, dt));
    return new SignalPath(later, this.emitter.terminal, this.origin !== undefined);
  }

  /**
   * @internal The satellite in the station's east, north and zenith axes when it sent or reflected the signal.
   * The air turns with the Earth, so both legs cross it along this one line.
   */
  getLocalTarget(): FieldVector3D<T> {
    if (this.target === undefined) {
      const { receiver, emitter } = this;
      const f = receiver.position.field;
      const station = receiver.terminal as StationTerminal<T>;
      // The light time's own derivatives would move the station by a millionth of what they move the satellite.
      const then = station.at(f.offset(receiver.time, -f.value(emitter.delay as T)));
      this.target = station.toLocal(then, emitter.position);
    }
    return this.target;
  }
}
