// One of each thing that the manual invites users to write, from public names alone and in strict TypeScript.
// scripts/check-package.ts compiles this file against the published types, which lack the internal members.
import {
  type AbsoluteDate,
  AbstractMeasurement,
  AccelerationModel,
  type AttitudeAxes,
  type AttitudeProvider,
  DateDetector,
  EstimatedMeasurement,
  EventDetector,
  type FieldAbsoluteDate,
  FieldEventDetector,
  FieldForceModel,
  type FieldGeodeticPoint,
  type FieldSpacecraftState,
  FieldVector3D,
  type GeodeticPoint,
  type IonosphericModel,
  type KFSmootherStore,
  ManeuverTriggers,
  type MeasurementEvaluation,
  ObservableSatellite,
  ParameterDriver,
  ParameterDriversProvider,
  PathModifier,
  PropulsionModel,
  type PVCoordinates,
  type RadiationSensitive,
  type SignalPath,
  type SpacecraftState,
  TimeOffset,
  TimeScale,
  type TopocentricFrame,
  type TrackingCoordinates,
  type TroposphericDelay,
  type TroposphericModel,
  Vector3D,
} from "gnsskit";

export class HourAheadOfTai extends TimeScale {
  offsetFromTai(): TimeOffset {
    return new TimeOffset(3600);
  }
}

export class PlaneCrossing extends EventDetector {
  g(state: SpacecraftState): number {
    return state.position.y - 1e5;
  }
}

export class FieldPlaneCrossing extends FieldEventDetector {
  g<T>({ field, position }: FieldSpacecraftState<T>): T {
    return field.offset(position.y, -1e5);
  }
}

/** 1 mm/s² along z. */
export class Push extends FieldForceModel {
  acceleration<T>({ field }: FieldSpacecraftState<T>): FieldVector3D<T> {
    return FieldVector3D.constant(field, new Vector3D(0, 0, 1e-3));
  }
}

export class SteadyAmplitude extends AccelerationModel {
  private readonly drivers = [new ParameterDriver("amplitude", 1e-3)];

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  signedAmplitude<T>(_state: FieldSpacecraftState<T>, [amplitude]: readonly T[]): T {
    return amplitude;
  }
}

/** 1 N along z. */
export class Engine extends PropulsionModel {
  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  getThrustVector<T>({ field }: FieldSpacecraftState<T>): FieldVector3D<T> {
    return FieldVector3D.constant(field, Vector3D.PLUS_K);
  }
}

export class FiringFrom extends ManeuverTriggers {
  private readonly start: AbsoluteDate;

  constructor(start: AbsoluteDate) {
    super();
    this.start = start;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  isFiring(date: AbsoluteDate): boolean {
    return !date.isBefore(this.start);
  }

  getEventDetectors(): EventDetector[] {
    return [new DateDetector(this.start)];
  }
}

export const frameAligned: AttitudeProvider = {
  getAxes<T>({ position }: PVCoordinates<T>): AttitudeAxes<T> {
    const along = (axis: Vector3D): FieldVector3D<T> => FieldVector3D.constant(position.field, axis);
    return { x: along(Vector3D.PLUS_I), y: along(Vector3D.PLUS_J), z: along(Vector3D.PLUS_K) };
  },
};

/** A black body of 1 m². */
export const blackBody: RadiationSensitive = {
  getRadiationParametersDrivers: () => [],
  radiationPressureAcceleration: ({ field, mass }, flux) => flux.scalarMultiply(field.div(field.constant(1), mass)),
};

/** 2 m over the sine of the elevation. */
export class FlatTroposphere extends ParameterDriversProvider implements TroposphericModel {
  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(
    { elevation }: TrackingCoordinates<T>,
    _point: GeodeticPoint | FieldGeodeticPoint<T>,
    _weather: unknown,
    _parameters: readonly T[],
    { field: f }: FieldAbsoluteDate<T>,
  ): TroposphericDelay<T> {
    const [zenith, zero] = [f.constant(2), f.constant(0)];
    const delay = f.div(zenith, f.sin(elevation));
    return { zenithHydrostatic: zenith, zenithWet: zero, slantHydrostatic: delay, slantWet: zero, delay };
  }
}

/** 0.1 µm for each metre of path. */
export class UniformPlasma extends ParameterDriversProvider implements IonosphericModel {
  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(from: FieldVector3D<T>, to: FieldVector3D<T>, _site: TopocentricFrame): T {
    return from.field.scale(from.distance(to), 1e-7);
  }
}

/** One part in a million. */
export class Stretch extends PathModifier {
  pathDelay<T>(path: SignalPath<T>, { field }: MeasurementEvaluation<T>): T {
    return field.scale(path.getLength(), 1e-6);
  }
}

abstract class Radius extends AbstractMeasurement {
  constructor(date: AbsoluteDate) {
    super(date, 0, 1, 1, [new ObservableSatellite()]);
  }
}

export class PlainRadius extends Radius {
  protected override theoreticalValue([state]: readonly SpacecraftState[]): number {
    return state.position.getNorm();
  }
}

export class FieldRadius extends Radius {
  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    return [evaluation.getState().position.getNorm()];
  }
}

export class AnalyticRadius extends Radius {
  protected override theoreticalEvaluation(
    iteration: number,
    evaluation: number,
    states: readonly SpacecraftState[],
  ): EstimatedMeasurement<this> {
    const estimated = new EstimatedMeasurement(this, iteration, evaluation, states);
    estimated.setEstimatedValue(states[0].position.getNorm());
    estimated.setStateDerivatives(0, [[...states[0].position.normalize().toArray(), 0, 0, 0]]);
    return estimated;
  }
}

export class MapStore implements KFSmootherStore {
  readonly records = new Map<string, Uint8Array[]>();

  truncate(name: string, count: number): void {
    this.records.set(name, this.read(name, "forward").slice(0, count));
  }

  append(name: string, records: readonly Uint8Array[]): void {
    this.records.set(name, [...this.read(name, "forward"), ...records]);
  }

  read(name: string, direction: "forward" | "backward"): Uint8Array[] {
    const records = this.records.get(name) ?? [];
    return direction === "forward" ? records : records.toReversed();
  }

  remove(name: string): void {
    this.records.delete(name);
  }
}
