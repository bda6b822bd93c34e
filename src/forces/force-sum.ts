/** Position, velocity and mass. */
export const STATE_SIZE = 7;
/** Three components of acceleration, and the rate of mass. */
export const RATE_SIZE = 4;

/** Running total of several forces and their partials. Partials lie in columns of {@link RATE_SIZE}. */
export class ForceSum {
  readonly value: Float64Array = new Float64Array(RATE_SIZE);
  /** Columns 0 to 6 are by position, velocity and mass; the parameters follow. */
  readonly partials: Float64Array;

  constructor(parameterCount: number) {
    this.partials = new Float64Array(RATE_SIZE * (STATE_SIZE + parameterCount));
  }

  clear(): void {
    const { value, partials } = this;
    for (let i = 0; i < RATE_SIZE; i++) value[i] = 0;
    for (let i = 0; i < partials.length; i++) partials[i] = 0;
  }

  add(x: number, y: number, z: number, massRate = 0): void {
    const { value } = this;
    value[0] += x;
    value[1] += y;
    value[2] += z;
    value[3] += massRate;
  }

  addToColumn(column: number, x: number, y: number, z: number, massRate = 0): void {
    const { partials } = this;
    const start = RATE_SIZE * column;
    partials[start] += x;
    partials[start + 1] += y;
    partials[start + 2] += z;
    partials[start + 3] += massRate;
  }

  /** Adds −mu d / |d|³ for d = (x, y, z), and its gradient by position if asked. */
  addPointMass(mu: number, x: number, y: number, z: number, withPartials: boolean): void {
    const distanceSq = x * x + y * y + z * z;
    const pull = -mu / (distanceSq * Math.sqrt(distanceSq));
    this.add(pull * x, pull * y, pull * z);
    if (!withPartials) return;
    const k = (-3 * pull) / distanceSq;
    this.addToColumn(0, pull + k * x * x, k * x * y, k * x * z);
    this.addToColumn(1, k * x * y, pull + k * y * y, k * y * z);
    this.addToColumn(2, k * x * z, k * y * z, pull + k * z * z);
  }
}

/** For each of a model's drivers, its column in a {@link ForceSum}, or −1. Undefined when no partials are wanted. */
export type Columns = readonly number[] | undefined;
