export { fitOrbits } from "./fit-orbits.ts";
export type {
  FittedManeuver,
  OrbitFitOptions,
  OrbitFitProgress,
  OrbitFitResult,
  OrbitResidual,
  SatelliteFit,
} from "./types.ts";
