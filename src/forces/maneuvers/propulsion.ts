import { checkNonNegative, checkOptions, invalidArgument } from "../../errors/checks.ts";
import { checkVector, FieldVector3D, Vector3D, vectorOf } from "../../math/vector.ts";
import { DateDetector } from "../../orbits/events/detectors.ts";
import type { EventDetector } from "../../orbits/events/event-detector.ts";
import type { FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { TimeSpanMap } from "../../time/time-span-map.ts";
import {
  type Control3DVectorCostType,
  checkCostType,
  checkManeuverName,
  controlCost,
  driverName,
  exhaustSpeed,
  type PropulsionOptions,
} from "./propellant.ts";

/** An engine while it fires. Subclasses give {@link getThrustVector} and their drivers. */
export abstract class PropulsionModel extends ParameterDriversProvider {
  private readonly name: string;
  private readonly costType: Control3DVectorCostType;
  /** m/s. */
  private readonly exhaustSpeed: number;

  /** `isp` is the specific impulse, in seconds. */
  constructor(isp: number, options: PropulsionOptions = {}) {
    super();
    checkOptions(options, ["name", "costType"]);
    this.exhaustSpeed = exhaustSpeed(isp);
    this.name = checkManeuverName(options.name);
    this.costType = checkCostType(options);
  }

  /** N, in spacecraft axes. */
  abstract getThrustVector<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T>;

  /** kg/s, negative. By default, the cost of the thrust over the exhaust speed. */
  getFlowRate<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): T {
    return this.flowRateOf(this.getThrustVector(state, parameters));
  }

  /** Where the thrust jumps or bends. */
  getEventDetectors(): EventDetector[] {
    return [];
  }

  getName(): string {
    return this.name;
  }

  getControl3DVectorCostType(): Control3DVectorCostType {
    return this.costType;
  }

  protected flowRateOf<T>(thrust: FieldVector3D<T>): T {
    return thrust.field.scale(controlCost(this.costType, thrust), -1 / this.exhaustSpeed);
  }
}

/** Constant thrust, with two independent drivers: `thrust` (N) and `flow rate` (kg/s, negative). */
export class BasicConstantThrustPropulsionModel extends PropulsionModel {
  private readonly direction: Vector3D;
  private readonly drivers: readonly ParameterDriver[];

  /** `direction` is that of the force, in spacecraft axes. */
  constructor(thrust: number, isp: number, direction: Vector3D, options?: PropulsionOptions) {
    super(isp, options);
    this.direction = checkVector("direction", direction).normalize();
    const flowRate = this.flowRateOf(this.direction.scalarMultiply(checkNonNegative("thrust", thrust)));
    this.drivers = [
      new ParameterDriver(driverName(this.getName(), "thrust"), thrust, 1e-3 * (thrust || 1), 0),
      new ParameterDriver(
        driverName(this.getName(), "flow rate"),
        flowRate + 0,
        1e-3 * (-flowRate || 1e-3),
        undefined,
        0,
      ),
    ];
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  getThrustVector<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    return FieldVector3D.constant(state.field, this.direction).scalarMultiply(checkParameters(parameters, 2)[0]);
  }

  override getFlowRate<T>(_state: FieldSpacecraftState<T>, parameters: readonly T[]): T {
    return checkParameters(parameters, 2)[1];
  }
}

/** Constant thrust with the drivers `thrust scale x`, `y` and `z`, which start at 1. The flow follows the scaled thrust. */
export class ScaledConstantThrustPropulsionModel extends PropulsionModel {
  private readonly thrust: Vector3D;
  private readonly drivers: readonly ParameterDriver[];

  /** `direction` is that of the force, in spacecraft axes. */
  constructor(thrust: number, isp: number, direction: Vector3D, options?: PropulsionOptions) {
    super(isp, options);
    this.thrust = checkVector("direction", direction).normalize().scalarMultiply(checkNonNegative("thrust", thrust));
    this.drivers = ["x", "y", "z"].map(
      (axis) => new ParameterDriver(driverName(this.getName(), `thrust scale ${axis}`), 1, 1e-3),
    );
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  getThrustVector<T>({ field: f }: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const [x, y, z] = checkParameters(parameters, 3);
    return vectorOf(f, f.scale(x, this.thrust.x), f.scale(y, this.thrust.y), f.scale(z, this.thrust.z));
  }
}

/** One piece of a thrust profile, from `start` up to `end`. */
export interface ThrustSegment {
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
  /** Thrust (N, in spacecraft axes) = Σ coefficients[i] × (seconds since `start`)^i. */
  readonly coefficients: readonly Vector3D[];
}

/** Thrust that is a polynomial of time in each segment, and zero outside them. It has no drivers. */
export class ProfileThrustPropulsionModel extends PropulsionModel {
  private readonly profile: TimeSpanMap<ThrustSegment | undefined> = new TimeSpanMap<ThrustSegment | undefined>(
    undefined,
  );

  /** The segments may come in any order, but must not overlap. */
  constructor(segments: readonly ThrustSegment[], isp: number, options?: PropulsionOptions) {
    super(isp, options);
    if (!Array.isArray(segments)) throw invalidArgument("segments", "an array", segments);
    const copies = segments.map((segment: ThrustSegment) => {
      if (!Array.isArray(segment?.coefficients))
        throw invalidArgument("coefficients", "an array", segment?.coefficients);
      return {
        start: checkFiniteDate("a segment's start", segment.start),
        end: checkFiniteDate("a segment's end", segment.end),
        coefficients: segment.coefficients.map((vector) => checkVector<number>("each coefficient", vector)),
      };
    });
    for (const segment of copies.sort((a, b) => a.start.compareTo(b.start))) {
      const earlier = this.profile.get(segment.start);
      if (earlier) throw invalidArgument("a segment's start", `at or after ${earlier.end}`, segment.start.toString());
      this.profile.addValidBetween(segment, segment.start, segment.end);
    }
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  override getEventDetectors(): EventDetector[] {
    return this.profile.getTransitions().map((transition) => new DateDetector(transition.getDate()));
  }

  getThrustVector<T>({ field: f, date }: FieldSpacecraftState<T>): FieldVector3D<T> {
    const segment = this.profile.get(date.toAbsoluteDate());
    const zero = FieldVector3D.constant(f, Vector3D.ZERO);
    if (segment === undefined) return zero;
    const t = date.durationFrom(segment.start);
    return segment.coefficients.reduceRight<FieldVector3D<T>>(
      (sum, term) => FieldVector3D.constant(f, term).addScaled(t, sum),
      zero,
    );
  }
}
