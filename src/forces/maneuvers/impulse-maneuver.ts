import { checkInstance, checkMethod, checkOptions } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { checkVector, FieldVector3D, Vector3D, vectorOf } from "../../math/vector.ts";
import { type AttitudeProvider, fromAxes } from "../../orbits/attitude.ts";
import { EventDetector } from "../../orbits/events/event-detector.ts";
import { checkState, FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { FieldForceModel } from "../force-model.ts";
import { AttitudeRotationModel } from "./attitude-rotation-model.ts";
import { MANEUVER_OPTIONS, type ManeuverOptions } from "./maneuver.ts";
import {
  type Control3DVectorCostType,
  checkCostType,
  checkManeuverName,
  controlCost,
  driverName,
  exhaustSpeed,
} from "./propellant.ts";
import { TriggerDetector } from "./trigger-detector.ts";

interface Impulse {
  readonly deltaV: readonly ParameterDriver[];
  readonly shift: ParameterDriver | undefined;
  readonly attitude: AttitudeProvider | undefined;
  readonly costType: Control3DVectorCostType;
  readonly exhaustSpeed: number;
}

function anglesOf({ attitude }: Impulse): readonly ParameterDriver[] {
  return attitude instanceof AttitudeRotationModel ? attitude.getParametersDrivers() : [];
}

class ImpulseDetector extends TriggerDetector {
  private readonly impulse: Impulse;

  constructor(trigger: EventDetector, impulse: Impulse) {
    super(trigger);
    this.impulse = impulse;
  }

  override getEventDate(): AbsoluteDate | undefined {
    return this.source.getEventDate()?.shiftedBy(this.impulse.shift?.getValue() ?? 0);
  }

  override getDateSlopes(): readonly (readonly [ParameterDriver, number])[] {
    return this.impulse.shift === undefined ? [] : [[this.impulse.shift, 1]];
  }

  override jump<T>(
    state: FieldSpacecraftState<T>,
    parameter: (driver: ParameterDriver) => T,
    forward: boolean,
  ): FieldSpacecraftState<T> {
    const { field: f, position, date, frame } = state;
    const { costType, exhaustSpeed, attitude = state.attitude } = this.impulse;
    const components = this.impulse.deltaV.map(parameter);
    const deltaV = vectorOf(f, components[0], components[1], components[2]);
    const angles = anglesOf(this.impulse).map(parameter);
    const kick = (velocity: FieldVector3D<T>): FieldVector3D<T> => {
      const pv = { position, velocity };
      const axes =
        angles.length > 0
          ? (attitude as AttitudeRotationModel).getAxes(pv, date, frame, angles)
          : attitude.getAxes(pv, date, frame);
      // A user's fixed axes may be plain vectors.
      const [x, y, z] = [axes.x, axes.y, axes.z].map((axis) =>
        axis.field === f ? axis : FieldVector3D.constant(f, axis.toVector3D()),
      );
      return fromAxes({ x, y, z }, deltaV);
    };
    const mass = f.mul(state.mass, f.exp(f.scale(controlCost(costType, deltaV), (forward ? -1 : 1) / exhaustSpeed)));
    if (forward)
      return new FieldSpacecraftState({ ...state, velocity: state.velocity.add(kick(state.velocity)), mass });
    // The axes are those before the impulse, so undoing it is a fixed-point search.
    let velocity = state.velocity;
    for (let round = 0, settled = 0; round < 500; round++) {
      const next = state.velocity.subtract(kick(velocity));
      if (next.toVector3D().distance(velocity.toVector3D()) < 1e-11) settled++;
      velocity = next;
      if (settled === 3) return new FieldSpacecraftState({ ...state, velocity, mass });
    }
    throw new GnssKitError(
      "PROPAGATION_FAILED",
      "an impulse this large cannot be undone in axes that follow the velocity",
    );
  }
}

/**
 * An instant change of velocity at each event of a trigger, with mass lost by the rocket equation. Add it to a
 * propagator as a force. Its drivers are `delta-v x`, `y` and `z` (m/s), for a dated trigger `date`, a shift (s),
 * and the angles of an `AttitudeRotationModel` override.
 */
export class ImpulseManeuver extends FieldForceModel {
  private readonly name: string;
  private readonly impulse: Impulse;
  private readonly detector: ImpulseDetector;

  /** `deltaV` is in spacecraft axes as they stand before the impulse, and `isp` is in seconds. */
  constructor(trigger: EventDetector, deltaV: Vector3D, isp: number, options: ManeuverOptions = {}) {
    super();
    const name = checkManeuverName(checkOptions(options, MANEUVER_OPTIONS).name);
    const isDated = checkInstance("trigger", trigger, EventDetector).getEventDate() !== undefined;
    const { attitudeOverride } = options;
    this.name = name;
    this.impulse = {
      deltaV: checkVector("deltaV", deltaV)
        .toArray()
        .map((value, i) => new ParameterDriver(driverName(name, `delta-v ${"xyz"[i]}`), value, 1e-3)),
      shift: isDated ? new ParameterDriver(driverName(name, "date"), 0, 1) : undefined,
      attitude: attitudeOverride && checkMethod("attitudeOverride", attitudeOverride, "getAxes"),
      costType: checkCostType(options),
      exhaustSpeed: exhaustSpeed(isp),
    };
    this.detector = new ImpulseDetector(trigger, this.impulse);
  }

  override getName(): string {
    return this.name;
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    const { deltaV, shift } = this.impulse;
    return [...deltaV, ...(shift === undefined ? [] : [shift]), ...anglesOf(this.impulse)];
  }

  /** The drivers' current values. */
  getDeltaV(): Vector3D {
    return Vector3D.fromArray(this.impulse.deltaV.map((driver) => driver.getValue()));
  }

  /** The date with its shift, if the trigger is a date. */
  getDate(): AbsoluteDate | undefined {
    return this.detector.getEventDate();
  }

  override getEventDetectors(): EventDetector[] {
    return [this.detector];
  }

  /** Zero: the impulse acts through its event. */
  acceleration<T>(state: FieldSpacecraftState<T>): FieldVector3D<T> {
    return FieldVector3D.constant(checkState("state", state).field, Vector3D.ZERO);
  }

  /** @internal */
  override accumulate(): void {}
}
