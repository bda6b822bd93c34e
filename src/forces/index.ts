export * from "./empirical/index.ts";
export { FieldForceModel, ForceModel, type TimeDerivativesEquations } from "./force-model.ts";
export * from "./gravity/index.ts";
export type { KernelForceModel } from "./kernel-force-model.ts";
export * from "./maneuvers/index.ts";
export * from "./radiation/index.ts";
