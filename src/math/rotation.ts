import { checkFinite, invalidArgument } from "../errors/checks.ts";
import { checkPlainVector, checkVector, FieldVector3D, Vector3D, weightedSum } from "./vector.ts";

/** A change of axes: it gives the coordinates in new axes of a vector given in old ones. */
export class Rotation {
  static readonly IDENTITY: Rotation = new Rotation([1, 0, 0, 0, 1, 0, 0, 0, 1]);

  /** The matrix, row after row. Each row is a new axis in old coordinates. */
  readonly matrix: readonly number[];

  private constructor(matrix: readonly number[]) {
    this.matrix = matrix;
  }

  /** The rotation to a right-handed orthonormal triad, given in old coordinates. */
  static fromAxes(x: Vector3D, y: Vector3D, z: Vector3D): Rotation {
    for (const axis of [x, y, z]) checkPlainVector("each axis", axis);
    const defect = x.crossProduct(y).distance(z) + y.crossProduct(z).distance(x) + Math.abs(z.getNormSq() - 1);
    if (defect > 1e-9)
      throw invalidArgument("the axes' departure from a right-handed unit triad", "below 1e-9", defect);
    return new Rotation([x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z]);
  }

  /** The axes turned by `angle` (rad), anticlockwise about `axis`: R1, R2 and R3 of the IERS Conventions. */
  static about(axis: Vector3D, angle: number): Rotation {
    const { x, y, z } = checkPlainVector("axis", axis).normalize();
    const c = Math.cos(checkFinite("angle", angle));
    const s = Math.sin(angle);
    const k = 2 * Math.sin(angle / 2) ** 2;
    // biome-ignore format: a matrix
    return new Rotation([
      c + k * x * x, k * x * y + s * z, k * x * z - s * y,
      k * x * y - s * z, c + k * y * y, k * y * z + s * x,
      k * x * z + s * y, k * y * z - s * x, c + k * z * z,
    ]);
  }

  /** @internal Nine elements, row after row, known to be orthonormal. */
  static unchecked(matrix: readonly number[]): Rotation {
    return new Rotation(matrix);
  }

  /** New coordinates from old ones. */
  applyTo<T>(vector: FieldVector3D<T>): FieldVector3D<T> {
    return this.multiply(vector, 3, 1);
  }

  /** Old coordinates from new ones. */
  applyInverseTo<T>(vector: FieldVector3D<T>): FieldVector3D<T> {
    return this.multiply(vector, 1, 3);
  }

  /** This rotation, then `next`. */
  followedBy(next: Rotation): Rotation {
    if (!(next instanceof Rotation)) throw invalidArgument("next", "a Rotation", next);
    const a = next.matrix;
    const b = this.matrix;
    const product: number[] = [];
    for (let row = 0; row < 9; row += 3) {
      for (let column = 0; column < 3; column++) {
        product.push(a[row] * b[column] + a[row + 1] * b[column + 3] + a[row + 2] * b[column + 6]);
      }
    }
    return new Rotation(product);
  }

  getInverse(): Rotation {
    const m = this.matrix;
    return new Rotation([m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]]);
  }

  /** The product with the matrix read at strides `r` between rows and `c` between columns. */
  private multiply<T>(vector: FieldVector3D<T>, r: number, c: number): FieldVector3D<T> {
    const m = this.matrix;
    if (vector instanceof Vector3D) {
      const { x, y, z } = vector as Vector3D;
      return new Vector3D(
        m[0] * x + m[c] * y + m[2 * c] * z,
        m[r] * x + m[4] * y + m[r + 2 * c] * z,
        m[2 * r] * x + m[2 * r + c] * y + m[8] * z,
      ) as unknown as FieldVector3D<T>;
    }
    return new FieldVector3D(
      checkVector("vector", vector).field,
      weightedSum(vector, m[0], m[c], m[2 * c]),
      weightedSum(vector, m[r], m[4], m[r + 2 * c]),
      weightedSum(vector, m[2 * r], m[2 * r + c], m[8]),
    );
  }
}
