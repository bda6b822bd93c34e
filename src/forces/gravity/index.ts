export {
  GravityField,
  type GravityFieldOptions,
  type GravityTerm,
  type GravityVariation,
  type TideSystem,
} from "./gravity-field.ts";
export { HarmonicGravity } from "./harmonic-gravity.ts";
export { Relativity } from "./relativity.ts";
export { SolidTides } from "./solid-tides.ts";
export { ThirdBodyAttraction } from "./third-body-attraction.ts";
