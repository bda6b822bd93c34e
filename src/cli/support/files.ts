import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { GnssKitError } from "../../errors/error.ts";

const CHUNK_BYTES: number = 1 << 18;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a directory, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ERR_FS_FILE_TOO_LARGE: "it is over 2 GiB",
};

function accessing<R>(verb: "read" | "write", path: string, action: () => R): R {
  try {
    return action();
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new GnssKitError("FILE_ACCESS", `cannot ${verb} ${path}: ${REASONS[code] ?? message}`, { file: path, cause });
  }
}

/** The bytes of a file. Pass them to a reader with `{ name: path }`. */
export function readInputFile(path: string): Uint8Array {
  const buffer = accessing("read", path, () => readFileSync(path));
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

/** A file in chunks, for constant memory. Each iteration opens it anew, and closes it on leaving the loop. */
export function readInputChunks(path: string): Iterable<Uint8Array> {
  // A pipe cannot be opened twice.
  if (!accessing("read", path, () => statSync(path)).isFile()) return [readInputFile(path)];
  return {
    *[Symbol.iterator](): Generator<Uint8Array> {
      const descriptor = accessing("read", path, () => openSync(path, "r"));
      try {
        for (;;) {
          const chunk = new Uint8Array(CHUNK_BYTES);
          const length = accessing("read", path, () => readSync(descriptor, chunk));
          if (length === 0) return;
          yield chunk.subarray(0, length);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** Refuses, before a long job starts, an output path that cannot be written or that is one of the `inputs`. */
export function checkOutputPath(path: string, inputs: readonly string[] = []): void {
  accessing("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(REASONS.EISDIR);
    accessSync(existing === undefined ? dirname(path) : path, constants.W_OK);
    for (const input of existing?.isFile() ? inputs : []) {
      const other = statSync(input, { throwIfNoEntry: false });
      if (other?.ino === existing?.ino && other?.dev === existing?.dev) throw new Error("it is one of the inputs");
    }
  });
}

/** Writes a whole file or nothing: if it fails, an earlier file of that name is untouched. */
export function writeOutputFile(path: string, content: string | Uint8Array): void {
  accessing("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device or a pipe instead of writing to it.
    if (existing !== undefined && !existing.isFile()) return writeFileSync(path, content);
    const target = existing === undefined ? path : realpathSync(path);
    const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    try {
      writeFileSync(draft, content, { mode: existing?.mode });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
