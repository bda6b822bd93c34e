import { safeText } from "../../errors/checks.ts";
import type { FileLocation, GnssKitError, Warning } from "../../errors/error.ts";
import { showStatus, terminal } from "./terminal.ts";
import { type Cell, formatJson, formatTable } from "./text.ts";

const WARNINGS_PER_CODE = 5;

/** One line of safe text on standard output. */
export function printLine(text = ""): void {
  terminal().writeOut(`${safeText(text)}\n`);
}

/** A table on standard output. Give numbers as text (`toFixed`) to choose their digits, and units in the header. */
export function printTable(header: readonly string[] | undefined, rows: readonly (readonly Cell[])[]): void {
  terminal().writeOut(formatTable(header, rows));
}

/** The one JSON document of a `--json` run, on standard output. */
export function printJson(value: unknown): void {
  terminal().writeOut(`${formatJson(value)}\n`);
}

/** A message, led by its file and line unless it already names them. */
function located({ message, file, line }: FileLocation & { readonly message: string }): string {
  const place = [
    file === undefined || message.includes(file) ? "" : file,
    line === undefined || new RegExp(`(line |:)${line}\\b`).test(message) ? "" : `line ${line}`,
  ].filter(Boolean);
  return place.length === 0 ? message : `${place.join(", ")}: ${message}`;
}

/** One line on standard error, for what is neither a result nor a warning, such as the name of a written file. */
export function printNote(text: string): void {
  terminal().writeError(`${safeText(text)}\n`);
}

/** An error as one line on standard error, with its code. */
export function printError(error: GnssKitError): void {
  printNote(`error: ${located(error)} [${error.code}]`);
}

/** One warning on standard error. */
export function printWarning(message: string): void {
  printNote(`warning: ${message}`);
}

/** Warnings on standard error, without repeats: the first few of each code, then a count of the rest. */
export function printWarnings(warnings: Iterable<Warning>): void {
  const byCode = new Map<string, Set<string>>();
  for (const warning of warnings) {
    byCode.set(warning.code, (byCode.get(warning.code) ?? new Set<string>()).add(located(warning)));
  }
  for (const [code, messages] of byCode) {
    for (const message of [...messages].slice(0, WARNINGS_PER_CODE)) printWarning(message);
    if (messages.size > WARNINGS_PER_CODE) printWarning(`and ${messages.size - WARNINGS_PER_CODE} more (${code})`);
  }
}

let lastProgress: number = Number.NEGATIVE_INFINITY;

/**
 * Shows progress on one line of standard error, which any other output erases. It is cheap to call often,
 * and writes nothing into a log or a pipe.
 */
export function showProgress(label: string, done?: number, total?: number): void {
  const now = performance.now();
  if (done !== undefined && done !== total && now - lastProgress < 100) return;
  lastProgress = now;
  showStatus(safeText(done === undefined ? label : `${label} ${done}${total === undefined ? "" : `/${total}`}`));
}
