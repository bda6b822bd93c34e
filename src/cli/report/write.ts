import { statSync } from "node:fs";
import { invalidArgument } from "../../errors/checks.ts";
import { checkOutputPath, printNote, writeOutputFile } from "../support/index.ts";

/**
 * Refuses, before the job starts, a path that cannot take the page. An existing file must be named as a page:
 * in `--report *.sp3` the page's name was forgotten, and the first orbit file must not be lost for it.
 */
export function checkReportPath(path: string, inputs: readonly string[]): void {
  if (path === "" || path.startsWith("-")) throw invalidArgument("--report", "a file name such as report.html", path);
  checkOutputPath(path, inputs);
  if (!/\.html?$/i.test(path) && (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 0) {
    throw invalidArgument("--report", "a new file, or an .html file to replace", path);
  }
}

/** Writes the page, and says so on standard error. */
export function writeReport(path: string, page: string): void {
  writeOutputFile(path, page);
  printNote(`Wrote the report to ${path}`);
}
