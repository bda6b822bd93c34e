import { checkFields, invalidArgument } from "../../errors/checks.ts";
import { FieldVector3D, Vector3D } from "../../math/vector.ts";
import { PhaseCenter } from "../../models/antenna/phase-center.ts";
import { fromAxes } from "../../orbits/attitude.ts";
import type { SignalPath } from "../signal/signal-path.ts";
import { inAxes, type Participant } from "../signal/terminal.ts";
import { PathModifier } from "./path-modifier.ts";

/** Phase centres, or bare offsets (m): east, north and up from a station, and in body axes from a centre of mass. */
export interface LinkAntennas {
  /** Of the end that measures: the station, or the local satellite. On a two-way path it also sends. */
  readonly receiver?: PhaseCenter | Vector3D;
  /** Of the far end: the tracked satellite's antenna or reflector, or the remote satellite's. */
  readonly emitter?: PhaseCenter | Vector3D;
}

function toPhaseCenter(name: string, antenna: PhaseCenter | Vector3D | undefined): PhaseCenter | undefined {
  if (antenna === undefined || antenna instanceof PhaseCenter) return antenna;
  if (antenna instanceof Vector3D) return new PhaseCenter(antenna);
  throw invalidArgument(name, "a PhaseCenter or a Vector3D", antenna);
}

/** From a participant to its phase centre, and the variation of that centre towards `line`. */
function phaseCenterOf<T>(
  antenna: PhaseCenter | undefined,
  participant: Participant<T>,
  line: FieldVector3D<T>,
): [offset: FieldVector3D<T>, variation: T] {
  const f = line.field;
  if (antenna === undefined) return [FieldVector3D.constant(f, Vector3D.ZERO), f.constant(0)];
  const axes = participant.getAxes();
  const variation = antenna.pattern === undefined ? f.constant(0) : antenna.getVariation(inAxes(axes, line));
  return [fromAxes(axes, FieldVector3D.constant(f, antenna.offset)), variation];
}

/** Moves the ends of a path to their antennas' phase centres, exactly even for satellites metres apart. */
export class AntennaOffsetModifier extends PathModifier {
  private readonly receiver: PhaseCenter | undefined;
  private readonly emitter: PhaseCenter | undefined;

  constructor(antennas: LinkAntennas) {
    super();
    checkFields("antennas", antennas, ["receiver", "emitter"]);
    this.receiver = toPhaseCenter("receiver", antennas.receiver);
    this.emitter = toPhaseCenter("emitter", antennas.emitter);
    if (this.receiver === undefined && this.emitter === undefined) {
      throw invalidArgument("antennas", "an object with a receiver, an emitter or both", antennas);
    }
  }

  getEffectName(): string {
    return "antenna offsets";
  }

  pathDelay<T>(path: SignalPath<T>): T {
    const far = path.emitter;
    return path.meanOverLegs((from, to) => {
      const near = from === far ? to : from;
      const line = far.position.subtract(near.position);
      const f = line.field;
      const [nearOffset, nearVariation] = phaseCenterOf(this.receiver, near, line);
      const [farOffset, farVariation] = phaseCenterOf(this.emitter, far, line.negate());
      const shift = farOffset.subtract(nearOffset);
      const moved = line.add(shift);
      // |moved| − |line|, without subtracting two long distances.
      const lengthening = f.div(shift.dotProduct(moved.add(line)), f.add(moved.getNorm(), line.getNorm()));
      return f.add(lengthening, f.add(nearVariation, farVariation));
    });
  }
}
