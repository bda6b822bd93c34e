import { checkInstance, checkMethod, invalidArgument } from "../errors/checks.ts";
import type { GeodeticPoint } from "../frames/geodetic-point.ts";
import { TopocentricFrame } from "../frames/topocentric-frame.ts";
import type { Field } from "../math/field.ts";
import { realField } from "../math/field.ts";
import { FieldVector3D, type Vector3D } from "../math/vector.ts";
import type { StationDisplacement } from "../models/displacement/station-displacement.ts";
import { ParameterDriver } from "../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";
import { Clock } from "./clock.ts";

/** A tracking site with an adjustable position and clock. It is named after its frame, and so are its drivers. */
export class GroundStation extends ParameterDriversProvider {
  /** @internal */
  readonly clock: Clock;
  /** @internal East, north and zenith. */
  readonly offsets: readonly ParameterDriver[];
  private readonly baseFrame: TopocentricFrame;
  private readonly displacements: readonly StationDisplacement[];
  private readonly drivers: readonly ParameterDriver[];

  /** `displacements` move the ground under the station: solid Earth tides and the pole tide, for instance. */
  constructor(baseFrame: TopocentricFrame, displacements: readonly StationDisplacement[] = []) {
    super();
    const name = checkInstance("baseFrame", baseFrame, TopocentricFrame).getName();
    if (!Array.isArray(displacements)) throw invalidArgument("displacements", "an array", displacements);
    this.baseFrame = baseFrame;
    this.displacements = displacements.map((model) => checkMethod("a displacement", model, "displacement"));
    this.clock = new Clock(name);
    this.offsets = ["east", "north", "zenith"].map((axis) => new ParameterDriver(`${name}-offset-${axis}`, 0, 1));
    this.drivers = Object.freeze([...this.offsets, this.clock.offset, this.clock.drift]);
  }

  getName(): string {
    return this.baseFrame.getName();
  }

  /** The site before offsets and displacements. */
  getBaseFrame(): TopocentricFrame {
    return this.baseFrame;
  }

  getDisplacements(): readonly StationDisplacement[] {
    return this.displacements;
  }

  /** m, as are the north and zenith offsets. */
  getEastOffsetDriver(): ParameterDriver {
    return this.offsets[0];
  }

  getNorthOffsetDriver(): ParameterDriver {
    return this.offsets[1];
  }

  getZenithOffsetDriver(): ParameterDriver {
    return this.offsets[2];
  }

  /** s, the clock's reading minus true time at the driver's reference date. */
  getClockOffsetDriver(): ParameterDriver {
    return this.clock.offset;
  }

  /** s/s. It shares its reference date with the offset. */
  getClockDriftDriver(): ParameterDriver {
    return this.clock.drift;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  /** The Earth-fixed position with the offsets and, if there is a date, the displacements. */
  getOffsetPosition(date?: AbsoluteDate): Vector3D {
    const offsets = this.offsets.map((driver) => driver.getValue());
    return this.positionWith(realField, offsets, date === undefined ? date : checkFiniteDate("date", date)) as Vector3D;
  }

  /** The same, as geodetic coordinates. */
  getOffsetGeodeticPoint(date?: AbsoluteDate): GeodeticPoint {
    const { baseFrame } = this;
    const position = this.getOffsetPosition(date);
    if (position === baseFrame.getCartesianPoint()) return baseFrame.getPoint();
    return baseFrame.getParentShape().toGeodetic(position);
  }

  /** @internal The base frame's own vector, if nothing moves the station. */
  positionWith<T>(f: Field<T>, offsets: readonly T[], date: AbsoluteDate | undefined): FieldVector3D<T> {
    const { baseFrame } = this;
    const origin = baseFrame.getCartesianPoint();
    let ground = origin;
    if (date !== undefined)
      for (const model of this.displacements) ground = ground.add(model.displacement(date, origin));
    const position = FieldVector3D.constant(f, ground);
    if (offsets[0] === 0 && offsets[1] === 0 && offsets[2] === 0) return position;
    return position
      .addScaled(offsets[0], FieldVector3D.constant(f, baseFrame.getEast()))
      .addScaled(offsets[1], FieldVector3D.constant(f, baseFrame.getNorth()))
      .addScaled(offsets[2], FieldVector3D.constant(f, baseFrame.getZenith()));
  }
}
