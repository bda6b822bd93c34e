export { type IcgemFile, type IcgemReadOptions, readIcgem } from "./read-icgem.ts";
