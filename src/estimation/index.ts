export * from "./batch/index.ts";
export * from "./kalman/index.ts";
export * from "./sequential/index.ts";
