import { checkFinite, checkInstance, checkPositive, invalidArgument } from "../../errors/checks.ts";
import { azimuthOf } from "../../frames/topocentric-frame.ts";
import { TWO_PI } from "../../math/constants.ts";
import type { Field } from "../../math/field.ts";
import { checkVector, type FieldVector3D, Vector3D, weightedSum } from "../../math/vector.ts";

/** Phase-centre variations on a regular grid. */
export interface PhasePattern {
  /** rad from the boresight, of each row's first value: a zenith angle on the ground, a nadir angle in orbit. */
  readonly firstAngle: number;
  /** rad. */
  readonly angleStep: number;
  /** m. One row for all azimuths, or rows evenly spaced from 0 to 2π with both ends, from y towards x. */
  readonly rows: readonly (readonly number[])[];
}

function checkPattern(pattern: PhasePattern): PhasePattern {
  checkFinite("firstAngle", pattern?.firstAngle);
  checkPositive("angleStep", pattern.angleStep);
  const { rows } = pattern;
  const isRow = (row: readonly number[]): boolean =>
    Array.isArray(row) && row.length > 0 && row.length === rows[0].length && row.every(Number.isFinite);
  if (!(Array.isArray(rows) && rows.length > 0 && rows.every(isRow))) {
    throw invalidArgument("a pattern's rows", "arrays of finite numbers, all of one length", rows);
  }
  return pattern;
}

/** Linear between the values of `row` at a fractional index, and constant beyond its ends. */
function alongRow<T>(f: Field<T>, row: readonly number[], index: T): T {
  const cell = Math.floor(f.value(index));
  if (cell < 0) return f.constant(row[0]);
  if (cell >= row.length - 1) return f.constant(row[row.length - 1]);
  return f.offset(f.scale(f.offset(index, -cell), row[cell + 1] - row[cell]), row[cell]);
}

/**
 * Where an antenna measures one frequency, with the signs of ANTEX 1.4. Vectors are in the antenna's axes:
 * east, north and up on the ground, and the body's x, y and z on a satellite.
 */
export class PhaseCenter {
  /** m, from the reference point or the centre of mass to the mean phase centre. */
  readonly offset: Vector3D;
  readonly pattern: PhasePattern | undefined;

  constructor(offset: Vector3D, pattern?: PhasePattern) {
    this.offset = checkInstance("offset", offset, Vector3D);
    this.pattern = pattern === undefined ? undefined : checkPattern(pattern);
  }

  /** The variation towards `direction`, in metres: bilinear, and constant beyond the grid's first and last angles. */
  getVariation<T>(direction: FieldVector3D<T>): T {
    const { field: f, x, y, z } = checkVector("direction", direction);
    if (this.pattern === undefined) return f.constant(0);
    const { firstAngle, angleStep, rows } = this.pattern;
    const sidewaysSq = f.add(f.mul(x, x), f.mul(y, y));
    // On the axis the angles have no derivative.
    const onAxis = f.value(sidewaysSq) === 0;
    const angle = onAxis ? f.constant(f.value(z) < 0 ? Math.PI : 0) : f.atan2(f.sqrt(sidewaysSq), z);
    const index = f.scale(f.offset(angle, -firstAngle), 1 / angleStep);
    if (rows.length === 1 || onAxis) return alongRow(f, rows[0], index);
    const rowIndex = f.scale(azimuthOf(direction), (rows.length - 1) / TWO_PI);
    const row = Math.min(Math.floor(f.value(rowIndex)), rows.length - 2);
    const before = alongRow(f, rows[row], index);
    return f.add(before, f.mul(f.offset(rowIndex, -row), f.sub(alongRow(f, rows[row + 1], index), before)));
  }

  /** Metres to add to the distance from the reference point to a far target along `direction`: offset and variation. */
  getRangeCorrection<T>(direction: FieldVector3D<T>): T {
    const unit = checkVector("direction", direction).normalize();
    const { x, y, z } = this.offset;
    return unit.field.sub(this.getVariation(unit), weightedSum(unit, x, y, z));
  }
}
