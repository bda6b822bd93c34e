export { type FileSummary, inspectFile } from "./inspect-file.ts";
