export { type IcgemFile, type IcgemOptions, readIcgem } from "./read-icgem.ts";
