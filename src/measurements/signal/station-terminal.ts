import type { PVCoordinates } from "../../frames/coordinates.ts";
import type { FieldGeodeticPoint, GeodeticPoint } from "../../frames/geodetic-point.ts";
import type { Transform } from "../../frames/transform.ts";
import { type Field, isReal } from "../../math/field.ts";
import { FieldVector3D, Vector3D, vectorOf } from "../../math/vector.ts";
import type { AttitudeAxes } from "../../orbits/attitude.ts";
import type { GroundStation } from "../ground-station.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import { along, isConstant, plainValue } from "./gradients.ts";
import { plainCoordinates } from "./light-time.ts";
import { inAxes, type Participant, Terminal } from "./terminal.ts";

function localAxes<T>(f: Field<T>, { latitude, longitude }: FieldGeodeticPoint<T>): AttitudeAxes<T> {
  const x = vectorOf(f, f.neg(f.sin(longitude)), f.cos(longitude), f.constant(0));
  const cosLatitude = f.cos(latitude);
  const z = vectorOf(f, f.mul(cosLatitude, x.y), f.neg(f.mul(cosLatitude, x.x)), f.sin(latitude));
  return { x, y: z.crossProduct(x), z };
}

function atRest<T>(toInertial: Transform, position: FieldVector3D<T>): PVCoordinates<T> {
  const zero = FieldVector3D.constant(position.field, Vector3D.ZERO);
  return toInertial.transformPVCoordinates({ position, velocity: zero, acceleration: zero });
}

/** A ground station with its offsets and displacements. One change of frame, at the measurement's date, serves all. */
export class StationTerminal<T> extends Terminal<T> {
  readonly station: GroundStation;
  private readonly toInertial: Transform;
  /** Earth-fixed: a plain vector unless an offset is a variable. */
  private readonly site: Vector3D | FieldVector3D<T>;
  private point: GeodeticPoint | FieldGeodeticPoint<T> | undefined = undefined;

  constructor(evaluation: MeasurementEvaluation<T>, station: GroundStation) {
    const { field: f, date, frame } = evaluation;
    const { offsets } = station;
    const toInertial = station.getBaseFrame().getParentShape().getBodyFrame().getTransformTo(frame, date);
    let site: Vector3D | FieldVector3D<T>;
    let coordinates: PVCoordinates<T>;
    let plain: PVCoordinates;
    if (evaluation.varies(offsets[0]) || evaluation.varies(offsets[1]) || evaluation.varies(offsets[2])) {
      const values = offsets.map((driver) => evaluation.getParameter(driver));
      site = station.positionWith(f, values, date);
      coordinates = atRest(toInertial, site);
      plain = plainCoordinates(coordinates);
    } else {
      site = station.getOffsetPosition(date);
      plain = atRest<number>(toInertial, site);
      coordinates = {
        position: FieldVector3D.constant(f, plain.position),
        velocity: FieldVector3D.constant(f, plain.velocity),
        acceleration: FieldVector3D.constant(f, plain.acceleration as Vector3D),
      };
    }
    super(evaluation, station, coordinates, plain);
    this.station = station;
    this.toInertial = toInertial;
    this.site = site;
  }

  isInOrbit(): boolean {
    return false;
  }

  clockOffset(time: number): T {
    return this.station.clock.offsetAt(this.evaluation, time);
  }

  clockDrift(): T {
    return this.evaluation.getParameter(this.station.clock.drift);
  }

  /** In plain numbers unless an offset is a variable. */
  getPoint(): GeodeticPoint | FieldGeodeticPoint<T> {
    const base = this.station.getBaseFrame();
    this.point ??=
      this.site === base.getCartesianPoint()
        ? base.getPoint()
        : base.getParentShape().toGeodetic(this.site as FieldVector3D<T>);
    return this.point;
  }

  axesOf({ time }: Participant<T>): AttitudeAxes<T> {
    const f = this.evaluation.field;
    if (!(this.site instanceof Vector3D))
      return this.turned(localAxes(f, this.getPoint() as FieldGeodeticPoint<T>), time);
    const { x, y, z } = this.plainAxes();
    const lifted = [x, y, z].map((axis) => FieldVector3D.constant(f, axis));
    return this.turned({ x: lifted[0], y: lifted[1], z: lifted[2] }, time);
  }

  /** East, north and zenith components of the vector from the station, as `participant`, to `target`. */
  toLocal(participant: Participant<T>, target: FieldVector3D<T>): FieldVector3D<T> {
    const f = this.evaluation.field;
    const line = target.subtract(participant.position);
    if (!(this.site instanceof Vector3D && isConstant(participant.time))) return inAxes(this.axesOf(participant), line);
    const axes = this.turned<number>(this.plainAxes(), plainValue(participant.time));
    if (isReal(f)) return inAxes(axes as unknown as AttitudeAxes<T>, line);
    const { x, y, z } = axes as Record<"x" | "y" | "z", Vector3D>;
    return new FieldVector3D(f, along(line, x), along(line, y), along(line, z));
  }

  protected acceleration(): FieldVector3D<T> | undefined {
    return this.coordinates.acceleration;
  }

  protected jerk(): Vector3D {
    return (this.plain.acceleration as Vector3D).crossProduct(this.toInertial.spin);
  }

  private plainAxes(): AttitudeAxes {
    const base = this.station.getBaseFrame();
    const source = this.site === base.getCartesianPoint() ? base : (this.getPoint() as GeodeticPoint);
    return { x: source.getEast(), y: source.getNorth(), z: source.getZenith() };
  }

  /** Earth-fixed axes in the inertial frame, `time` seconds on. First order leaves 3·10⁻⁹ rad after a second. */
  private turned<U>({ x, y, z }: AttitudeAxes<U>, time: U): AttitudeAxes<U> {
    const { rotation, spin } = this.toInertial;
    const turn = FieldVector3D.constant(x.field, spin).scalarMultiply(time);
    const [east, north, zenith] = [rotation.applyTo(x), rotation.applyTo(y), rotation.applyTo(z)];
    return {
      x: east.add(east.crossProduct(turn)),
      y: north.add(north.crossProduct(turn)),
      z: zenith.add(zenith.crossProduct(turn)),
    };
  }
}
