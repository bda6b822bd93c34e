export { type ErrorCode, type FileLocation, GnssKitError, type Warning } from "./error.ts";
