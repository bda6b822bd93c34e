import { invalidArgument } from "../../errors/checks.ts";
import { gaussLegendre, type Quadrature } from "../../math/gauss-legendre.ts";
import { Vector3D } from "../../math/vector.ts";

/** Numbers kept for each element: its unit normal, its area (m²), the cosine of its emission angle, and its range (m). */
export const ELEMENT_SIZE = 6;

/**
 * Quadrature elements on the part of a spherical Earth that a spacecraft sees: one set over the whole cap, for
 * infrared, then one over its sunlit part, for albedo. Elements lie on rings about the nadir. Rings are spaced in the
 * emission angle, in which the integrand is smooth up to the limb, and split where they begin to meet the terminator.
 * Every node moves continuously with the spacecraft.
 */
export class EarthCap {
  readonly elements: Float64Array;
  /** Elements before this one cover the whole cap; those from it up to {@link count} cover the sunlit part. */
  firstSunlit = 0;
  count = 0;
  private readonly radius: number;
  private readonly radial: Quadrature;
  /** Over half a ring: the rule is symmetric about the Sun's azimuth. */
  private readonly fullTurn: Quadrature;
  private readonly sunlitArc: Quadrature;
  private up: Vector3D = Vector3D.PLUS_K;
  private sunward: Vector3D = Vector3D.PLUS_I;
  private sideways: Vector3D = Vector3D.PLUS_J;
  private distance = 0;

  /** Each radial interval has `rings` rings, and each ring `infraredPairs` or `albedoPairs` pairs of elements. */
  constructor(radius: number, rings: number, infraredPairs: number, albedoPairs: number) {
    this.radius = radius;
    this.radial = gaussLegendre(rings);
    const midpoints = Array.from({ length: infraredPairs }, (_, i) => (i + 0.5) / infraredPairs);
    this.fullTurn = { nodes: midpoints, weights: midpoints.map(() => 1 / infraredPairs) };
    const { nodes, weights } = gaussLegendre(2 * albedoPairs);
    this.sunlitArc = {
      nodes: nodes.slice(albedoPairs).map((node) => 2 * node - 1),
      weights: weights.slice(albedoPairs).map((weight) => 2 * weight),
    };
    this.elements = new Float64Array(ELEMENT_SIZE * 2 * rings * (infraredPairs + 2 * albedoPairs));
  }

  /** Lays out the elements seen from `position`, with the Sun along the unit vector `sun`. */
  layOut(position: Vector3D, sun: Vector3D): void {
    const { radius } = this;
    const distance = position.getNorm();
    if (!(distance > radius))
      throw invalidArgument("the distance from the Earth's centre", `above ${radius} m`, distance);
    const up = position.scalarMultiply(1 / distance);
    const across = up.crossProduct(sun);
    const cosSun = up.dotProduct(sun);
    const sinSun = across.getNorm();
    // With the Sun on the vertical, any azimuth will do.
    this.sideways = (
      sinSun > 1e-9 ? across : up.crossProduct(Math.abs(up.x) < 0.5 ? Vector3D.PLUS_I : Vector3D.PLUS_J)
    ).normalize();
    this.sunward = this.sideways.crossProduct(up);
    this.up = up;
    this.distance = distance;
    this.count = 0;
    const { nodes, weights } = this.radial;
    const limb = Math.PI / 2;
    for (let i = 0; i < nodes.length; i++) this.addRing(limb * nodes[i], limb * weights[i], this.fullTurn, undefined);
    this.firstSunlit = this.count;
    // The emission angle of the ring that touches the terminator, whose central angle has cosine sinSun.
    const touching = Math.min(limb, Math.atan2(distance * Math.abs(cosSun), distance * sinSun - radius));
    for (let i = 0; i < nodes.length; i++) {
      if (cosSun > 0) this.addRing(touching * nodes[i], touching * weights[i], this.sunlitArc, undefined);
      if (touching === limb) continue;
      // The lit arc opens as a square root: a squared variable makes that smooth.
      const span = limb - touching;
      this.addRing(touching + span * nodes[i] ** 2, 2 * span * nodes[i] * weights[i], this.sunlitArc, cosSun / sinSun);
    }
  }

  /** A whole ring, or its sunlit arc if the cotangent of the Sun's zenith angle at the nadir is given. */
  private addRing(emission: number, width: number, rule: Quadrature, sunCotangent: number | undefined): void {
    const { elements, radius, distance, up, sunward, sideways } = this;
    const sinEmission = Math.sin(emission);
    const cosEmission = Math.cos(emission);
    const sinNadir = (radius / distance) * sinEmission;
    const cosNadir = Math.sqrt(1 - sinNadir * sinNadir);
    const sinCentral = sinEmission * cosNadir - cosEmission * sinNadir;
    const cosCentral = cosEmission * cosNadir + sinEmission * sinNadir;
    const range = distance * cosNadir - radius * cosEmission;
    const halfArc =
      sunCotangent === undefined
        ? Math.PI
        : Math.acos(Math.max(-1, Math.min(1, (-sunCotangent * cosCentral) / sinCentral)));
    const area = (radius * radius * sinCentral * range * width * halfArc) / (distance * cosNadir);
    let k = ELEMENT_SIZE * this.count;
    for (let i = 0; i < rule.nodes.length; i++) {
      const along = sinCentral * Math.cos(halfArc * rule.nodes[i]);
      let aside = sinCentral * Math.sin(halfArc * rule.nodes[i]);
      for (let side = 0; side < 2; side++, aside = -aside, k += ELEMENT_SIZE) {
        elements[k] = cosCentral * up.x + along * sunward.x + aside * sideways.x;
        elements[k + 1] = cosCentral * up.y + along * sunward.y + aside * sideways.y;
        elements[k + 2] = cosCentral * up.z + along * sunward.z + aside * sideways.z;
        elements[k + 3] = area * rule.weights[i];
        elements[k + 4] = cosEmission;
        elements[k + 5] = range;
      }
    }
    this.count += 2 * rule.nodes.length;
  }
}
