export * from "./empirical/index.ts";
export { FieldForceModel, ForceModel, type TimeDerivativesEquations } from "./force-model.ts";
export * from "./gravity/index.ts";
export * from "./maneuvers/index.ts";
export * from "./radiation/index.ts";
