export { mergeSp3 } from "./merge-sp3.ts";
export { readSp3 } from "./read-sp3.ts";
export type { Sp3File, Sp3Header, Sp3Record, Sp3Satellite } from "./types.ts";
