import { checkFinite, checkNonNegative, checkPositive, invalidArgument } from "../errors/checks.ts";
import type { PVCoordinates } from "../frames/coordinates.ts";
import { EARTH_MU, TWO_PI } from "../math/constants.ts";
import { Rotation } from "../math/rotation.ts";
import { checkVector, Vector3D } from "../math/vector.ts";

/** Osculating elements, in metres and radians. A hyperbola has a negative semi-major axis. */
export interface KeplerianElements {
  readonly semiMajorAxis: number;
  readonly eccentricity: number;
  readonly inclination: number;
  /** Right ascension of the ascending node; 0 for an equatorial orbit. */
  readonly ascendingNode: number;
  /** 0 for a circular orbit. */
  readonly perigeeArgument: number;
  readonly trueAnomaly: number;
}

/** Position and velocity on the orbit with these elements. */
export function keplerianToCartesian(elements: KeplerianElements, mu: number = EARTH_MU): PVCoordinates {
  const e = checkNonNegative("eccentricity", elements?.eccentricity);
  const p = checkFinite("semiMajorAxis", elements.semiMajorAxis) * (1 - e * e);
  if (!(p > 0)) {
    const allowed = "positive with an eccentricity below 1, or negative with one above 1";
    throw invalidArgument("semiMajorAxis", allowed, elements.semiMajorAxis);
  }
  const cos = Math.cos(checkFinite("trueAnomaly", elements.trueAnomaly));
  const sin = Math.sin(elements.trueAnomaly);
  if (1 + e * cos <= 0)
    throw invalidArgument("trueAnomaly", "between the hyperbola's asymptotes", elements.trueAnomaly);
  const toPerifocal = Rotation.about(Vector3D.PLUS_K, checkFinite("ascendingNode", elements.ascendingNode))
    .followedBy(Rotation.about(Vector3D.PLUS_I, checkFinite("inclination", elements.inclination)))
    .followedBy(Rotation.about(Vector3D.PLUS_K, checkFinite("perigeeArgument", elements.perigeeArgument)));
  const speed = Math.sqrt(checkPositive("mu", mu) / p);
  return {
    position: toPerifocal.applyInverseTo(new Vector3D(cos, sin, 0).scalarMultiply(p / (1 + e * cos))),
    velocity: toPerifocal.applyInverseTo(new Vector3D(-speed * sin, speed * (e + cos), 0)),
  };
}

/** The osculating elements of a position and velocity. Angles are from 0 to 2π. */
export function cartesianToKeplerian(pv: PVCoordinates, mu: number = EARTH_MU): KeplerianElements {
  const position = checkVector("position", pv?.position);
  const velocity = checkVector("velocity", pv.velocity);
  const momentum = position.crossProduct(velocity);
  if (momentum.getNorm() === 0) throw invalidArgument("the angular momentum", "above 0", 0);
  const normal = momentum.normalize();
  const toPerigee = velocity
    .crossProduct(momentum)
    .scalarMultiply(1 / checkPositive("mu", mu))
    .subtract(position.normalize());
  const node = Math.hypot(normal.x, normal.y) < 1e-14 ? Vector3D.PLUS_I : new Vector3D(-normal.y, normal.x, 0);
  const perigee = toPerigee.getNorm() < 1e-14 ? node : toPerigee;
  const turn = (from: Vector3D, to: Vector3D, axis: Vector3D): number =>
    (Math.atan2(from.crossProduct(to).dotProduct(axis), from.dotProduct(to)) + TWO_PI) % TWO_PI;
  return {
    semiMajorAxis: 1 / (2 / position.getNorm() - velocity.getNormSq() / mu),
    eccentricity: toPerigee.getNorm(),
    inclination: normal.angle(Vector3D.PLUS_K),
    ascendingNode: turn(Vector3D.PLUS_I, node, Vector3D.PLUS_K),
    perigeeArgument: turn(node, perigee, normal),
    trueAnomaly: turn(perigee, position, normal),
  };
}

/** Stumpff's functions c₂ and c₃. */
function stumpff(z: number): [c2: number, c3: number] {
  if (Math.abs(z) < 1) {
    let c2 = 1;
    let c3 = 1;
    for (let k = 10; k > 0; k--) {
      c2 = 1 - (z * c2) / ((2 * k + 1) * (2 * k + 2));
      c3 = 1 - (z * c3) / ((2 * k + 2) * (2 * k + 3));
    }
    return [c2 / 2, c3 / 6];
  }
  const root = Math.sqrt(Math.abs(z));
  const [cos, sin] = z > 0 ? [Math.cos(root), Math.sin(root)] : [Math.cosh(root), Math.sinh(root)];
  return [(1 - cos) / z, (root - sin) / (z * root)];
}

/** Two-body motion over `dt` seconds, on any conic, by the universal variable and Laguerre's iteration. */
export function keplerianMotion({ position, velocity }: PVCoordinates, dt: number, mu: number): PVCoordinates {
  const rootMu = Math.sqrt(mu);
  const r0 = position.getNorm();
  const radial = position.dotProduct(velocity) / rootMu;
  const alpha = 2 / r0 - velocity.getNormSq() / mu;
  const time = rootMu * dt;
  // On open orbits the variable grows only as the logarithm of time.
  const scale = Math.sqrt(Math.abs(alpha)) || 1e-30;
  let x = alpha > 0 && Math.abs(time * alpha * scale) > 0.5 ? time * alpha : Math.asinh((scale * time) / r0) / scale;
  let [u1, u2, r] = [0, 0, r0];
  for (let round = 0, settled = false; round < 100; round++) {
    const [c2, c3] = stumpff(alpha * x * x);
    const u3 = x * x * x * c3;
    u2 = x * x * c2;
    u1 = x - alpha * u3;
    const u0 = 1 - alpha * u2;
    r = r0 * u0 + radial * u1 + u2;
    if (settled) break;
    const miss = r0 * u1 + radial * u2 + u3 - time;
    const curvature = radial * u0 + (1 - alpha * r0) * u1;
    const step = (5 * miss) / (r + Math.sqrt(Math.abs(16 * r * r - 20 * miss * curvature)));
    x -= step;
    settled = Math.abs(step) <= 1e-10 * Math.abs(x);
  }
  return {
    position: position.scalarMultiply(1 - u2 / r0).addScaled((r0 * u1 + radial * u2) / rootMu, velocity),
    velocity: position.scalarMultiply((-rootMu * u1) / (r * r0)).addScaled(1 - u2 / r, velocity),
  };
}
