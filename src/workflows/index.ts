export * from "./laser-fit/index.ts";
export * from "./orbit-fit/index.ts";
export * from "./positioning/index.ts";
