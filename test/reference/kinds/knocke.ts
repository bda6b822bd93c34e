import { IsotropicRadiationSingleCoefficient, KnockeRediffusedForceModel } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import { stateOf } from "../orbit-cases.ts";

export default (input) => {
  const state = stateOf(input);
  const position = Vector3D.fromArray(input.sun);
  const sun = { getPosition: () => position, getPVCoordinates: () => ({ position, velocity: Vector3D.ZERO }) };
  const spacecraft = new IsotropicRadiationSingleCoefficient(input.area, input.cr);
  const model = new KnockeRediffusedForceModel(sun, spacecraft, input.equatorialRadius);
  return {
    acceleration: model.acceleration(state, model.getParameters()).toArray(),
    albedo: model.computeAlbedo(state.date, input.latitude),
    emissivity: model.computeEmissivity(state.date, input.latitude),
    solarFlux: model.computeSolarFlux(position),
  };
};
