export { type BoxAndSolarArrayOptions, BoxAndSolarArraySpacecraft } from "./box-wing.ts";
export { ECOM2 } from "./ecom2.ts";
export { KnockeRediffusedForceModel } from "./knocke.ts";
export { IsotropicRadiationSingleCoefficient, type RadiationSensitive } from "./radiation-sensitive.ts";
export { SolarRadiationPressure } from "./solar-radiation-pressure.ts";
