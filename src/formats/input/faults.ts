import { type ErrorCode, type FileLocation, GnssKitError, type Warning } from "../../errors/error.ts";

/** Every code of a reader's warning. Each has one meaning, whatever the format: see docs/files.md. */
export type FileWarningCode =
  | "TRUNCATED_FILE"
  | "POSSIBLY_TRUNCATED"
  | "MISSING_END"
  | "TRAILING_DATA"
  | "UNUSUAL_HEADER"
  | "HEADER_MISMATCH"
  | "UNKNOWN_TIME_SCALE"
  | "EPOCH_CARRIED"
  | "EPOCH_ORDER"
  | "DUPLICATE_RECORD"
  | "UNKNOWN_RECORD"
  | "IMPLAUSIBLE_VALUE"
  | "UNSUPPORTED_FEATURE"
  | "VELOCITY_UNIT"
  | "OUTDATED_FILE"
  | "MISSING_EXPIRY"
  | "DATA_GAP"
  | "LEAP_SECOND_CONFLICT"
  | "POLE_OFFSETS_IGNORED"
  | "RELATIVE_CALIBRATION"
  | "RTCM_BYTES_SKIPPED"
  | "RTCM_MESSAGE_DROPPED"
  | "DEGREE_REDUCED"
  | "UNKNOWN_TIDE_SYSTEM"
  | "MISSING_WAVELENGTH";

const WARNINGS_PER_CODE = 10;

function located(message: string, { file, line }: FileLocation): string {
  const place = [file, line === undefined ? undefined : `line ${line}`].filter((part) => part !== undefined);
  return place.length === 0 ? message : `${place.join(", ")}: ${message}`;
}

/** An error whose message begins with the file and line. */
export function fileError(code: ErrorCode, message: string, location: FileLocation): GnssKitError {
  return new GnssKitError(code, located(message, location), location);
}

/** A warning whose message begins with the file and line. */
export function fileWarning(code: string, message: string, location: FileLocation): Warning {
  const { file, line } = location;
  return {
    code,
    message: located(message, location),
    ...(file === undefined ? {} : { file }),
    ...(line === undefined ? {} : { line }),
  };
}

/** Keeps the first ten warnings of each code and counts the rest, so that a bad file cannot fill the memory. */
export class WarningLog {
  readonly warnings: Warning[] = [];
  private readonly tallies = new Map<string, { count: number; summaryIndex: number }>();

  add(code: string, message: string, location: FileLocation): void {
    const tally = this.tallies.get(code) ?? { count: 0, summaryIndex: -1 };
    this.tallies.set(code, tally);
    const excess = ++tally.count - WARNINGS_PER_CODE;
    if (excess <= 0) {
      this.warnings.push(fileWarning(code, message, location));
      return;
    }
    if (excess === 1) tally.summaryIndex = this.warnings.length;
    this.warnings[tally.summaryIndex] = fileWarning(code, `${excess} more of the kind ${code}`, {
      file: location.file,
    });
  }
}
