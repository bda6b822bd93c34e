export type { Ephemeris, StatePartials } from "./ephemeris.ts";
export { NumericalPropagator, type PropagatorOptions } from "./numerical-propagator.ts";
