export { detectFormat, type FileFormat } from "./detect.ts";
export { FILE_LIMITS, type FileLimits } from "./limits.ts";
export type { FileInput, NamedInput, ReadOptions } from "./source.ts";
export type { SatelliteReadOptions } from "./systems.ts";
