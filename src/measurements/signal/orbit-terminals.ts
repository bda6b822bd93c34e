import { checkFinite } from "../../errors/checks.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { FieldVector3D, Vector3D } from "../../math/vector.ts";
import type { AttitudeAxes, AttitudeProvider } from "../../orbits/attitude.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { plainVector } from "./gradients.ts";
import { type Participant, Terminal } from "./terminal.ts";

/** One of the measurement's satellites, whose state is among the variables. */
export class SatelliteTerminal<T> extends Terminal<T> {
  private readonly index: number;
  private readonly satellite: ObservableSatellite;
  private fieldAcceleration: FieldVector3D<T> | undefined = undefined;

  constructor(evaluation: MeasurementEvaluation<T>, index: number) {
    const satellite = evaluation.measurement.getSatellites()[index];
    const coordinates = evaluation.getCoordinates(index);
    const position = plainVector(coordinates.position);
    const velocity = plainVector(coordinates.velocity);
    const { acceleration } = evaluation.states[index].getPVCoordinates(evaluation.frame);
    super(evaluation, satellite, coordinates, { position, velocity, acceleration });
    this.index = index;
    this.satellite = satellite;
  }

  isInOrbit(): boolean {
    return true;
  }

  clockOffset(time: number): T {
    return this.satellite.clock.offsetAt(this.evaluation, time);
  }

  clockDrift(): T {
    return this.evaluation.getParameter(this.satellite.clock.drift);
  }

  axesOf(participant: Participant<T>): AttitudeAxes<T> {
    const { states, frame, date } = this.evaluation;
    const { attitude, frame: own } = states[this.index];
    if (own === frame) return attitude.getAxes(participant, participant.date, frame);
    const toOwn = frame.getTransformTo(own, date);
    const { x, y, z } = attitude.getAxes(toOwn.transformPVCoordinates(participant), participant.date, own);
    const { rotation } = toOwn;
    return { x: rotation.applyInverseTo(x), y: rotation.applyInverseTo(y), z: rotation.applyInverseTo(z) };
  }

  protected acceleration(): FieldVector3D<T> | undefined {
    const { evaluation, index } = this;
    this.fieldAcceleration ??= evaluation.getState(index).getPVCoordinates().acceleration;
    return this.fieldAcceleration;
  }

  protected jerk(): Vector3D {
    const { position, velocity } = this.plain;
    const radiusSq = position.getNormSq();
    const pull = -this.evaluation.states[this.index].mu / (radiusSq * Math.sqrt(radiusSq));
    return velocity.addScaled((-3 * position.dotProduct(velocity)) / radiusSq, position).scalarMultiply(pull);
  }
}

/** A transmitter whose orbit and clock are known and not estimated. */
export interface KnownEmitter {
  readonly orbit: PVCoordinatesProvider;
  readonly clockOffset: number | ((date: AbsoluteDate) => number);
  readonly attitude: AttitudeProvider;
}

/** A known emitter, read from its orbit within microseconds of the time it sent what `receiver` gets. */
export class KnownEmitterTerminal<T> extends Terminal<T> {
  private readonly emitter: KnownEmitter;

  constructor(evaluation: MeasurementEvaluation<T>, emitter: KnownEmitter, receiver: Participant<T>) {
    const { field: f, date, frame } = evaluation;
    const arrival = f.value(receiver.time);
    const distance = emitter.orbit.getPosition(date.shiftedBy(arrival), frame).distance(receiver.position.toVector3D());
    const epoch = arrival - distance / SPEED_OF_LIGHT;
    const plain = emitter.orbit.getPVCoordinates(date.shiftedBy(epoch), frame);
    const coordinates: PVCoordinates<T> = {
      position: FieldVector3D.constant(f, plain.position),
      velocity: FieldVector3D.constant(f, plain.velocity),
      acceleration: plain.acceleration && FieldVector3D.constant(f, plain.acceleration),
    };
    super(evaluation, emitter.orbit, coordinates, plain, epoch);
    this.emitter = emitter;
  }

  isInOrbit(): boolean {
    return true;
  }

  clockOffset(time: number): T {
    const { field: f, date } = this.evaluation;
    const { clockOffset } = this.emitter;
    if (typeof clockOffset === "number") return f.constant(clockOffset);
    return f.constant(checkFinite("the emitter's clock offset", clockOffset(date.shiftedBy(time))));
  }

  clockDrift(): T {
    return this.evaluation.field.constant(0);
  }

  axesOf(participant: Participant<T>): AttitudeAxes<T> {
    return this.emitter.attitude.getAxes(participant, participant.date, this.evaluation.frame);
  }

  protected acceleration(): FieldVector3D<T> | undefined {
    return this.coordinates.acceleration;
  }

  protected jerk(): Vector3D {
    return Vector3D.ZERO;
  }
}
