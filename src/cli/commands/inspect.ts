import type { Command } from "commander";
import { GnssKitError } from "../../errors/error.ts";
import type { FileSummary } from "../../formats/inspect/inspect-file.ts";
import {
  addCommand,
  printJson,
  printLine,
  printTable,
  printWarnings,
  readInputChunks,
  setExitCode,
} from "../support/index.ts";
import { printError } from "../support/output.ts";

function spanOf({ start, end, timeScale }: FileSummary): Record<string, string | undefined> {
  return { timeScale: timeScale?.name, start: start?.toString(timeScale), end: end?.toString(timeScale) };
}

function toJson(file: string, summary: FileSummary): object {
  const { format, version, counts, details, warnings } = summary;
  return { file, format, version, ...spanOf(summary), ...counts, details, warnings };
}

/** `satelliteAntennas` becomes `Satellite antennas`. */
function title(name: string): string {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1)).replace(/\b(vtec|tai|utc)\b/gi, (word) => word.toUpperCase());
}

function printSummary(file: string, summary: FileSummary): void {
  const { format, version, counts, details, warnings } = summary;
  const facts = { file, format, version, ...spanOf(summary), ...counts, ...details, warnings: warnings.length };
  const rows = Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[title(name), value]]));
  printTable(undefined, rows);
}

async function run(files: readonly string[], { json }: { readonly json?: boolean }): Promise<void> {
  const { inspectFile } = await import("../../formats/inspect/inspect-file.ts");
  const documents: object[] = [];
  for (const [index, file] of files.entries()) {
    try {
      const summary = inspectFile(readInputChunks(file), { name: file });
      if (json) {
        documents.push(toJson(file, summary));
      } else {
        if (index > 0) printLine();
        printSummary(file, summary);
      }
      printWarnings(summary.warnings);
    } catch (error) {
      // One bad download in a folder should not hide the other files.
      if (files.length === 1 || !(error instanceof GnssKitError)) throw error;
      printError(error);
      setExitCode(1);
      documents.push({ file, error: { code: error.code, message: error.message, line: error.line } });
    }
  }
  if (json) printJson(files.length === 1 ? documents[0] : documents);
}

/** Adds `gnsskit inspect`. */
export function register(program: Command): void {
  addCommand(program, "inspect", "say what a file is: its format, time span, counts and warnings", [
    "gnsskit inspect COD0OPSFIN_20242350000_01D_05M_ORB.SP3.gz",
    "gnsskit inspect --json downloads/*",
  ])
    .argument("<file...>", "files of any known format, plain or compressed; several give a JSON array")
    .action(run);
}
