/** Why a call failed. Codes are stable; messages may be reworded, and later releases may add codes. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "INVALID_DATE"
  | "INVALID_STATE"
  | "OUT_OF_RANGE"
  | "MISSING_DATA"
  | "DUPLICATE_PARAMETER"
  | "UNKNOWN_PARAMETER"
  | "UNOBSERVABLE"
  | "NO_CONVERGENCE"
  | "PROPAGATION_FAILED"
  | "UNKNOWN_FORMAT"
  | "WRONG_FORMAT"
  | "CORRUPT_FILE"
  | "TRUNCATED_FILE"
  | "LIMIT_EXCEEDED"
  | "UNSUPPORTED_VERSION"
  | "FILE_ACCESS"
  | "UNHASHABLE"
  | "BASELINE_MISSING"
  | "BASELINE_MISMATCH";

/** Where in an input file a fault lies. Lines count from 1. */
export interface FileLocation {
  readonly file?: string;
  readonly line?: number;
}

/** Something doubtful that did not stop the work. The library returns warnings and never prints them. */
export interface Warning extends FileLocation {
  readonly code: string;
  readonly message: string;
}

/** The only error the library throws. Branch on `code`. */
export class GnssKitError extends Error implements FileLocation {
  override readonly name: string = "GnssKitError";
  readonly code: ErrorCode;
  readonly file?: string;
  readonly line?: number;

  constructor(code: ErrorCode, message: string, details: FileLocation & { readonly cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    if (details.file !== undefined) this.file = details.file;
    if (details.line !== undefined) this.line = details.line;
  }
}
