import type { PVCoordinatesProvider } from "../frames/coordinates.ts";
import type { Frame } from "../frames/frame.ts";
import { FieldVector3D } from "../math/vector.ts";
import type { FieldAbsoluteDate } from "../time/field-absolute-date.ts";

/** A provider's position at a field date: it moves with the date's variation, to first order. */
export function positionAt<T>(
  provider: PVCoordinatesProvider,
  date: FieldAbsoluteDate<T>,
  frame: Frame,
): FieldVector3D<T> {
  const { field, variation } = date;
  if (variation === undefined) return FieldVector3D.constant(field, provider.getPosition(date.toAbsoluteDate(), frame));
  const { position, velocity } = provider.getPVCoordinates(date.toAbsoluteDate(), frame);
  return FieldVector3D.constant(field, position).addScaled(variation, FieldVector3D.constant(field, velocity));
}
