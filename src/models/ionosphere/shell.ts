import { invalidArgument } from "../../errors/checks.ts";
import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { type FieldVector3D, vectorOf, weightedSum } from "../../math/vector.ts";
import type { LocalPath } from "./path.ts";

/** Where a path goes through a thin spherical layer. */
export interface Crossing<T> {
  /** The unit vector from the layer's centre, in the axes of the site's frame. */
  readonly direction: FieldVector3D<T>;
  /** Slant over vertical content: the secant of the path's zenith angle there. */
  readonly obliquity: T;
}

/** A site's position from the centre of the layers, in the axes of its own frame (m). It is never to the east. */
export interface SiteOffset {
  readonly north: number;
  readonly up: number;
}

/** Metres of delay for each TEC unit (10¹⁶ electrons/m²) at `frequency` (Hz). */
export function delayPerTecu(frequency: number): number {
  return 40.3e16 / (frequency * frequency);
}

/** The places, none to two, where the segment between the path's ends crosses the sphere of `radius` (m). */
export function crossings<T>({ near, far }: LocalPath<T>, site: SiteOffset, radius: number): Crossing<T>[] {
  const f = near.field;
  const start = vectorOf(f, near.x, f.offset(near.y, site.north), f.offset(near.z, site.up));
  const step = far.subtract(near);
  const lengthSq = step.getNormSq();
  // The point at fraction t of the path is on the sphere where t² + 2 along t = inside.
  const along = f.div(start.dotProduct(step), lengthSq);
  const inside = f.div(f.offset(f.neg(start.getNormSq()), radius * radius), lengthSq);
  const discriminant = f.add(f.mul(along, along), inside);
  const found: Crossing<T>[] = [];
  if (!(f.value(discriminant) > 0)) return found;
  const halfChord = f.sqrt(discriminant);
  for (let sign = -1; sign <= 1; sign += 2) {
    const place = sign * f.value(halfChord) - f.value(along);
    if (place < 0 || place > 1) continue;
    const point = start.addScaled(f.sub(f.scale(halfChord, sign), along), step);
    found.push({
      direction: point.scalarMultiply(f.constant(1 / radius)),
      obliquity: f.div(f.constant(radius), f.mul(halfChord, f.sqrt(lengthSq))),
    });
  }
  return found;
}

/** The site where it truly is, from the centre of the Earth. */
export function geocentricOffset(frame: TopocentricFrame): SiteOffset {
  const origin = frame.getCartesianPoint();
  return { north: origin.dotProduct(frame.getNorth()), up: origin.dotProduct(frame.getZenith()) };
}

/** The site stood on a sphere of `baseRadius` (m), at its geodetic latitude and height. */
export function sphericalOffset(frame: TopocentricFrame, baseRadius: number): SiteOffset {
  return { north: 0, up: baseRadius + frame.getPoint().altitude };
}

/** A vector of the site's frame, in Earth-fixed axes. */
export function inBodyAxes<T>(local: FieldVector3D<T>, frame: TopocentricFrame): FieldVector3D<T> {
  const east = frame.getEast();
  const north = frame.getNorth();
  const up = frame.getZenith();
  return vectorOf(
    local.field,
    weightedSum(local, east.x, north.x, up.x),
    weightedSum(local, east.y, north.y, up.y),
    weightedSum(local, east.z, north.z, up.z),
  );
}

/** m. The least is the unit of an SSR message's height field. */
export function checkLayerHeight(height: number): number {
  if (typeof height === "number" && height >= 1e4 && height <= 1e7) return height;
  const hint = height > 0 && height < 1e4 ? " (is it in kilometres?)" : "";
  throw invalidArgument("a layer's height", `from 1e4 to 1e7 m${hint}`, height);
}
