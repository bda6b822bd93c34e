import type * as FileSystem from "node:fs";
import type * as Path from "node:path";
import type * as Url from "node:url";
import { invalidArgument } from "../errors/checks.ts";
import { GnssKitError, type Warning } from "../errors/error.ts";
import { sha256hex } from "./hashers.ts";

interface Builtins {
  "node:fs": typeof FileSystem;
  "node:path": typeof Path;
  "node:url": typeof Url;
}

/** Node's modules are asked for at run time, so that a browser bundle of this entry has no import to resolve. */
function builtin<N extends keyof Builtins>(name: N): Builtins[N] {
  const module = globalThis.process?.getBuiltinModule?.(name);
  if (module !== undefined) return module as Builtins[N];
  throw new GnssKitError("FILE_ACCESS", "baselines are files, so the baseliner needs Node 20.16 or later");
}

/** An environment variable, unless it is unset or empty. */
export function environment(name: string): string | undefined {
  return globalThis.process?.env?.[name] || undefined;
}

/** Shows a warning on standard error, through Node's own channel. */
export function announce({ code, message }: Warning): void {
  globalThis.process?.emitWarning?.(message, { code });
}

/** The absolute path of a folder given as a path or a `file:` URL. */
export function resolveFolder(folder: string | URL): string {
  const text = typeof folder === "string" ? folder : folder?.protocol === "file:" ? folder.href : "";
  if (text === "") throw invalidArgument("folder", "a path or a file: URL", folder);
  return builtin("node:path").resolve(text.startsWith("file://") ? builtin("node:url").fileURLToPath(text) : text);
}

/**
 * A file name that is safe everywhere: lower-case letters and digits for people, then a hash of the exact names.
 * The hash keeps apart names that differ only in case, in punctuation or past the cut.
 */
function safeName(names: readonly string[]): string {
  const words = names
    .join(" ")
    .replace(/[^A-Za-z0-9]+/g, "-")
    .toLowerCase()
    .replace(/^-/, "");
  return `${words.slice(0, 48)}-${sha256hex(JSON.stringify(names)).slice(0, 16)}`.replace(/-+/g, "-").replace(/^-/, "");
}

/** The two files of a baseline. */
export interface BaselineFiles {
  readonly hashFile: string;
  readonly snapshotFile: string;
}

export function baselineFiles(folder: string, suite: readonly string[], test: string): BaselineFiles {
  const stem = builtin("node:path").join(folder, safeName(suite), safeName([test]));
  return { hashFile: `${stem}.sha256`, snapshotFile: `${stem}.json` };
}

function accessError(action: string, file: string, cause: unknown): GnssKitError {
  return new GnssKitError("FILE_ACCESS", `cannot ${action} ${file}: ${(cause as Error).message}`, { file, cause });
}

/** A file's text, or undefined if there is no such file. */
export function readIfPresent(file: string): string | undefined {
  const fs = builtin("node:fs");
  try {
    return fs.readFileSync(file, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw accessError("read", file, error);
  }
}

/** Writes every text to disk in a scratch folder before any is renamed into place, so no file is ever partial. */
export function writeAtomically(texts: readonly (readonly [file: string, text: string])[]): void {
  const [fs, path] = [builtin("node:fs"), builtin("node:path")];
  const folder = path.dirname(texts[0][0]);
  let scratch: string | undefined;
  try {
    fs.mkdirSync(folder, { recursive: true });
    scratch = fs.mkdtempSync(path.join(folder, ".writing-"));
    for (const [i, [, text]] of texts.entries()) {
      fs.writeFileSync(path.join(scratch, String(i)), text, { flush: true });
    }
    for (const [i, [file]] of texts.entries()) fs.renameSync(path.join(scratch, String(i)), file);
  } catch (error) {
    throw accessError("write", texts[0][0], error);
  } finally {
    if (scratch !== undefined) fs.rmSync(scratch, { recursive: true, force: true });
  }
}
