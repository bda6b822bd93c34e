import { MOON, SUN } from "gnsskit/bodies";
import {
  HarmonicGravity,
  IsotropicRadiationSingleCoefficient,
  Relativity,
  SolarRadiationPressure,
  ThirdBodyAttraction,
} from "gnsskit/forces";
import { readEarthOrientation, readIcgem } from "gnsskit/formats";
import { DataContext } from "gnsskit/frames";
import { NumericalPropagator } from "gnsskit/propagation";
import { stateOf } from "../orbit-cases.ts";

export default (input, read) => {
  const { earthOrientation } = readEarthOrientation(read(input.eop));
  const { field } = readIcgem(read(input.field), { degree: input.degree });
  const forces = [
    new HarmonicGravity(field, new DataContext({ earthOrientation, subDaily: false })),
    new ThirdBodyAttraction(SUN),
    new ThirdBodyAttraction(MOON),
    new Relativity(),
    new SolarRadiationPressure(SUN, new IsotropicRadiationSingleCoefficient(input.area, input.cr)),
  ];
  const initial = stateOf(input);
  const { position, velocity } = new NumericalPropagator(initial, { forces }).propagate(
    initial.date.shiftedBy(input.duration),
  );
  return { position: position.toArray(), velocity: velocity.toArray() };
};
