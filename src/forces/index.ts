export * from "./empirical/index.ts";
export * from "./gravity/index.ts";
export * from "./maneuvers/index.ts";
export * from "./radiation/index.ts";
