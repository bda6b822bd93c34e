import { IsotropicRadiationSingleCoefficient } from "gnsskit/forces";
import { readCrd, readEarthOrientation, readIcgem, readSinex, StationCatalog } from "gnsskit/formats";
import { DataContext } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { SolidEarthTideDisplacement } from "gnsskit/models";
import { SpacecraftState } from "gnsskit/orbits";
import { AbsoluteDate } from "gnsskit/time";
import { fitLaserRanges } from "gnsskit/workflows";

export default function laserFit(input, read) {
  const context = new DataContext({ earthOrientation: readEarthOrientation(read(input.eop)).earthOrientation });
  const catalog = new StationCatalog([readSinex(read(input.stations)), readSinex(read(input.eccentricities))]);
  const guess = new SpacecraftState({
    date: AbsoluteDate.parse(input.date),
    position: Vector3D.fromArray(input.position),
    velocity: Vector3D.fromArray(input.velocity),
    mass: input.mass,
  });
  const { ranges, rms, state } = fitLaserRanges(readCrd(read(input.ranges)).passes, catalog, guess, {
    context,
    gravityField: readIcgem(read(input.field), { degree: 20 }).field,
    spacecraft: new IsotropicRadiationSingleCoefficient(input.area, input.cr),
    centerOfMassOffset: input.centerOfMassOffset,
    displacements: [new SolidEarthTideDisplacement(context)],
  });
  return { ranges, rms, position: state.position.toArray() };
}
