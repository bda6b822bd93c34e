export type { CrdEpochEvent, CrdFile, CrdPass, CrdRange, CrdWeather } from "./crd-types.ts";
export { readCrd } from "./read-crd.ts";
export {
  readSinex,
  type SinexEccentricity,
  type SinexEntry,
  type SinexFile,
  type SinexSolution,
} from "./read-sinex.ts";
export { StationCatalog, type StationLocation } from "./station-catalog.ts";
