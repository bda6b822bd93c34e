import type { Field } from "../math/field.ts";
import type { FieldVector3D } from "../math/vector.ts";

/** m, nominal (IAU 2015). */
const SOLAR_RADIUS = 6.957e8;

/** The Sun's and the Earth's discs as the spacecraft sees them, in radians. */
export interface Discs<T> {
  readonly separation: T;
  readonly sun: T;
  readonly earth: T;
}

export function discsSeenFrom<T>(
  position: FieldVector3D<T>,
  sunPosition: FieldVector3D<T>,
  earthRadius: number,
): Discs<T> {
  const f = position.field;
  const fromSun = position.subtract(sunPosition);
  const earthSine = f.div(f.constant(earthRadius), position.getNorm());
  return {
    separation: fromSun.angle(position),
    sun: f.asin(f.div(f.constant(SOLAR_RADIUS), fromSun.getNorm())),
    // At and below the surface, the Earth fills half the sky.
    earth: f.value(earthSine) >= 1 ? f.constant(Math.PI / 2) : f.asin(earthSine),
  };
}

/** Area cut from a disc by a chord, `offset` from its centre, whose half-length is `halfChord`. */
function segmentArea<T>(f: Field<T>, radius: T, offset: T, halfChord: T): T {
  return f.sub(f.mul(f.mul(radius, radius), f.atan2(halfChord, offset)), f.mul(offset, halfChord));
}

/** The visible part of the Sun's disc, 0 to 1, behind a spherical Earth (conical shadow; Montenbruck and Gill, 3.4.2). */
export function lightFraction<T>(position: FieldVector3D<T>, sunPosition: FieldVector3D<T>, earthRadius: number): T {
  const f = position.field;
  if (isClearlyLit(position, sunPosition, earthRadius)) return f.constant(1);
  const { separation, sun, earth } = discsSeenFrom(position, sunPosition, earthRadius);
  const [c, a, b] = [f.value(separation), f.value(sun), f.value(earth)];
  if (c >= a + b) return f.constant(1);
  if (c <= b - a) return f.constant(0);
  const sunSq = f.mul(sun, sun);
  if (c <= a - b) return f.sub(f.constant(1), f.div(f.mul(earth, earth), sunSq));
  const excess = f.add(f.mul(f.sub(separation, earth), f.add(separation, earth)), sunSq);
  const offset = f.div(excess, f.scale(separation, 2));
  const halfChordSq = f.sub(sunSq, f.mul(offset, offset));
  const halfChord = f.value(halfChordSq) > 0 ? f.sqrt(halfChordSq) : f.constant(0);
  const hidden = f.add(
    segmentArea(f, sun, offset, halfChord),
    segmentArea(f, earth, f.sub(separation, offset), halfChord),
  );
  return f.sub(f.constant(1), f.div(hidden, f.scale(sunSq, Math.PI)));
}

/** A cheap test that spares most of an orbit the angles: outside a cone a little wider than the penumbra. */
function isClearlyLit<T>(position: FieldVector3D<T>, sunPosition: FieldVector3D<T>, earthRadius: number): boolean {
  const r = position.toVector3D();
  const sun = sunPosition.toVector3D();
  const sunDistance = sun.getNorm();
  const behind = -r.dotProduct(sun) / sunDistance;
  const cone = 1.01 * earthRadius + (1.1 * behind * (SOLAR_RADIUS + earthRadius)) / sunDistance;
  return behind < -0.1 * earthRadius || r.getNormSq() - behind * behind > cone * cone;
}
