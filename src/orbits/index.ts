export * from "./broadcast/index.ts";
export * from "./tabulated/index.ts";
