export { type Antenna, AntennaCatalog, type PhaseCenterMatch } from "./antenna-catalog.ts";
export { PhaseCenter, type PhasePattern } from "./phase-center.ts";
export { type AntennaAxes, phaseWindUp } from "./wind-up.ts";
