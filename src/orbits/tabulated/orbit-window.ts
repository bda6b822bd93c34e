import type { PVCoordinates } from "../../frames/coordinates.ts";
import { EARTH_EQUATORIAL_RADIUS, EARTH_MU } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { keplerianMotion } from "../kepler.ts";

/** Newton's divided differences: the coefficients of the polynomial through the points. */
function dividedDifferences(times: readonly number[], points: readonly Vector3D[]): Vector3D[] {
  const terms = points.slice();
  for (let order = 1; order < terms.length; order++) {
    for (let i = terms.length - 1; i >= order; i--) {
      terms[i] = terms[i].subtract(terms[i - 1]).scalarMultiply(1 / (times[i] - times[i - order]));
    }
  }
  return terms;
}

function polynomialAt(times: readonly number[], terms: readonly Vector3D[], time: number): PVCoordinates {
  let { x, y, z } = terms[terms.length - 1];
  let [vx, vy, vz] = [0, 0, 0];
  for (let i = terms.length - 2; i >= 0; i--) {
    const step = time - times[i];
    vx = vx * step + x;
    vy = vy * step + y;
    vz = vz * step + z;
    x = x * step + terms[i].x;
    y = y * step + terms[i].y;
    z = z * step + terms[i].z;
  }
  return { position: new Vector3D(x, y, z), velocity: new Vector3D(vx, vy, vz) };
}

/**
 * The Lagrange polynomial through some positions, taken about a Keplerian orbit. What is left after that orbit is
 * thousands of times smaller, so the error no longer grows to centimetres at the end of a table or near perigee.
 */
export class OrbitWindow {
  private readonly origin: number;
  private readonly times: number[];
  private readonly spin: number;
  private readonly terms: Vector3D[];
  /** The state at `origin`, in the non-rotating axes that match the table's at that time. */
  private readonly reference: PVCoordinates | undefined;

  /** `spin` is the rate (rad/s) at which the positions' frame turns about z. */
  constructor(times: readonly number[], positions: readonly Vector3D[], spin: number) {
    this.origin = times[times.length >> 1];
    this.times = times.map((time) => time - this.origin);
    this.spin = spin;
    const plain = dividedDifferences(this.times, positions);
    const { position, velocity } = polynomialAt(this.times, plain, 0);
    const state = { position, velocity: velocity.addScaled(spin, Vector3D.PLUS_K.crossProduct(position)) };
    const radius = position.getNorm();
    const isBound = radius > EARTH_EQUATORIAL_RADIUS && state.velocity.getNormSq() < (2 * EARTH_MU) / radius;
    const semiLatusRectum = position.crossProduct(state.velocity).getNormSq() / EARTH_MU;
    this.terms = plain;
    if (!isBound || semiLatusRectum < EARTH_EQUATORIAL_RADIUS) return;
    const rest = positions.map((sample, i) => sample.subtract(this.orbitAt(state, this.times[i]).position));
    // A track that does not fall freely around the Earth is better served by the polynomial alone.
    if (rest.some((miss) => miss.getNorm() > 0.01 * radius)) return;
    this.reference = state;
    this.terms = dividedDifferences(this.times, rest);
  }

  at(time: number): PVCoordinates {
    const rest = polynomialAt(this.times, this.terms, time - this.origin);
    if (this.reference === undefined) return rest;
    const { position, velocity } = this.orbitAt(this.reference, time - this.origin);
    return { position: position.add(rest.position), velocity: velocity.add(rest.velocity) };
  }

  private orbitAt(state: PVCoordinates, dt: number): PVCoordinates {
    const { position: p, velocity: v } = keplerianMotion(state, dt, EARTH_MU);
    const { spin } = this;
    const cos = Math.cos(spin * dt);
    const sin = Math.sin(spin * dt);
    const x = cos * p.x + sin * p.y;
    const y = cos * p.y - sin * p.x;
    return {
      position: new Vector3D(x, y, p.z),
      velocity: new Vector3D(cos * v.x + sin * v.y + spin * y, cos * v.y - sin * v.x - spin * x, v.z),
    };
  }
}
