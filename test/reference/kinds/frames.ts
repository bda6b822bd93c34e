import { readEarthOrientation } from "gnsskit/formats";
import { DataContext } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";

const histories = new Map();

export default (input, read) => {
  if (!histories.has(input.eop)) histories.set(input.eop, readEarthOrientation(read(input.eop)).earthOrientation);
  const { gcrf, itrf, timeScales } = new DataContext({
    earthOrientation: histories.get(input.eop),
    subDaily: input.subDaily,
  });
  const { position, velocity } = gcrf
    .getTransformTo(itrf, AbsoluteDate.parse(input.date, timeScales))
    .transformPVCoordinates({
      position: Vector3D.fromArray(input.position),
      velocity: Vector3D.fromArray(input.velocity),
    });
  return { position: position.toArray(), velocity: velocity.toArray() };
};
