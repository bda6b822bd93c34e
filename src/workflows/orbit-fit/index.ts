export { fitOrbits } from "./fit-orbits.ts";
export type { FittedManeuver, OrbitFitOptions, OrbitFitResult, OrbitResidual, SatelliteFit } from "./types.ts";
