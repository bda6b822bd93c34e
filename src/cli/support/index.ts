export { addCommand } from "./command.ts";
export { type DateOptions, parseDate, parseSystem } from "./dates.ts";
export { checkOutputPath, readInputChunks, readInputFile, writeOutputFile } from "./files.ts";
export { printJson, printLine, printNote, printTable, printWarning, printWarnings, showProgress } from "./output.ts";
export { parseAngle, parseFrequency, parseList, parseNumber, parseQuantity, parseSite } from "./quantities.ts";
export { setExitCode } from "./terminal.ts";
export { type Cell, formatCsv } from "./text.ts";
