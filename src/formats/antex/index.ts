export { type AntexFile, readAntex } from "./read-antex.ts";
