export * from "./antenna/index.ts";
export * from "./displacement/index.ts";
export * from "./ionosphere/index.ts";
export * from "./path-delay/index.ts";
export * from "./relativity/index.ts";
export * from "./troposphere/index.ts";
