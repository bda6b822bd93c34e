export { PhaseCenter, type PhasePattern } from "./phase-center.ts";
export { type AntennaAxes, phaseWindUp } from "./wind-up.ts";
