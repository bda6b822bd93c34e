import { describe } from "../../errors/checks.ts";
import type { GnssKitError } from "../../errors/error.ts";
import { crc24q } from "./checksums.ts";
import { type Chunks, peek } from "./chunks.ts";
import { fileError } from "./faults.ts";
import { type FileInput, type ReadOptions, textChunks } from "./source.ts";

/** The kinds of file that the library reads. Compact (Hatanaka) RINEX is `rinex-observation`. */
export type FileFormat =
  | "sp3"
  | "rinex-observation"
  | "rinex-navigation"
  | "rinex-clock"
  | "antex"
  | "ionex"
  | "rtcm3"
  | "earth-orientation"
  | "leap-seconds"
  | "icgem"
  | "crd"
  | "sinex";

export const FORMAT_TITLES: Readonly<Record<FileFormat, string>> = {
  sp3: "an SP3 orbit file",
  "rinex-observation": "a RINEX observation file",
  "rinex-navigation": "a RINEX navigation file",
  "rinex-clock": "a RINEX clock file",
  antex: "an ANTEX antenna file",
  ionex: "an IONEX ionosphere file",
  rtcm3: "an RTCM 3 stream",
  "earth-orientation": "an IERS Earth orientation file",
  "leap-seconds": "a leap-second file",
  icgem: "an ICGEM gravity field file",
  crd: "a CRD laser ranging file",
  sinex: "a SINEX file",
};

/** Files that lie beside the products in the archives, and are not read. */
const NEIGHBOURS: readonly (readonly [RegExp, string])[] = [
  [/^\s*[\d.]+\s+M.*RINEX VERSION/i, "a RINEX meteorological file"],
  [/^%=BIA/, "a Bias-SINEX file"],
  [/^%=TRO/, "a troposphere SINEX file"],
  [/^%=ORBEX/, "an ORBEX file"],
  [/^ *h1 +cpf\b/i, "a CPF prediction file"],
  [/^ *version 2\b/i, "an IGS ERP file (Earth orientation is read from finals2000A or C04)"],
  [/^MJD;Year;Month;Day;/, "the CSV edition of an IERS series (the plain text edition is read)"],
];

const HEAD_BYTES = 65_536;

/** Formats that announce themselves on their first line. */
const FIRST_LINES: readonly (readonly [RegExp, FileFormat])[] = [
  [/CRINEX VERS/, "rinex-observation"],
  [/^\s*[\d.]+\s+O.*RINEX VERSION/i, "rinex-observation"],
  [/^\s*[\d.]+\s+([NGHEJLIB]|C.{0,30}NAV).*RINEX VERSION/i, "rinex-navigation"],
  [/^\s*[\d.]+\s+C.*RINEX VERSION/i, "rinex-clock"],
  [/ANTEX VERSION/, "antex"],
  [/IONEX VERSION/, "ionex"],
  [/^#[a-zA-Z ][PV ][ \d]{3}\d [ \d]\d [ \d]\d [ \d]\d [ \d]\d /, "sp3"],
  [/^%=SNX/, "sinex"],
];

/** Formats known by a line that may follow free text. */
const LATER_LINES: readonly (readonly [RegExp, FileFormat])[] = [
  [/^ *h1[ \t]+crd\b/im, "crd"],
  [/^[ \t]{0,40}(begin_of_head|end_of_head|earth_gravity_constant|product_type[ \t]+gravity_field)/im, "icgem"],
  [/^[ \d]\d[ \d]\d[ \d]\d \d{5}\.\d\d [IP] /m, "earth-orientation"],
  [/^ {0,9}\d{4}([ \t]+\d\d?){2,3}[ \t]+\d{5}(\.\d+)?([ \t]+-?\d*\.\d+){3}/m, "earth-orientation"],
  [/^[ \t]{0,40}(\d{5}(\.0*)?[ \t]+1[ \t]+[17][ \t]+\d{4}|\d{10})[ \t]+\d\d[ \t]*(#|$)/m, "leap-seconds"],
];

function hasRtcmFrame(head: Uint8Array): boolean {
  for (let i = head.indexOf(0xd3); i >= 0 && i + 6 < head.length; i = head.indexOf(0xd3, i + 1)) {
    const length = 256 * head[i + 1] + head[i + 2];
    const end = i + length + 6;
    if (length >= 2 && length < 1024 && end <= head.length && crc24q(head, i, end) === 0) return true;
  }
  return false;
}

function firstLine(text: string): string {
  const start = text.search(/\S/);
  if (start < 0) return "";
  const lineStart = Math.max(text.lastIndexOf("\n", start), text.lastIndexOf("\r", start)) + 1;
  return text.slice(lineStart, lineStart + 200).split(/[\r\n]/)[0];
}

function recognise(head: Uint8Array, text: string): FileFormat | undefined {
  const first = firstLine(text);
  return (
    FIRST_LINES.find(([pattern]) => pattern.test(first))?.[1] ??
    LATER_LINES.find(([pattern]) => pattern.test(text))?.[1] ??
    (hasRtcmFrame(head) ? "rtcm3" : undefined)
  );
}

function unrecognised(input: FileInput, text: string, wanted: string, file: string | undefined): GnssKitError {
  const first = firstLine(text).trim();
  if (text.trim() === "") return fileError("TRUNCATED_FILE", `the file is empty; expected ${wanted}`, { file });
  const location = { file, line: text.slice(0, text.search(/\S/)).split(/\r\n|\r|\n/).length };
  if (isWebPage(text)) {
    const message = `this is a web page, not ${wanted}: the download probably needs a login or the address is wrong`;
    return fileError("WRONG_FORMAT", message, location);
  }
  if (first.startsWith("version https://git-lfs")) {
    return fileError("WRONG_FORMAT", `this is a Git LFS pointer, not ${wanted}; run git lfs pull`, location);
  }
  const neighbour = NEIGHBOURS.find(([pattern]) => pattern.test(first))?.[1];
  if (neighbour !== undefined) return fileError("UNKNOWN_FORMAT", `this is ${neighbour}, not ${wanted}`, location);
  if (typeof input === "string" && /^[^\r\n]{1,300}\.\w{1,8}$/.test(input)) {
    return fileError("UNKNOWN_FORMAT", `expected the contents of ${wanted}, got the name ${describe(input)}`, { file });
  }
  return fileError("UNKNOWN_FORMAT", `this is not ${wanted}: it begins ${describe(first)}`, location);
}

function isWebPage(text: string): boolean {
  return /^<(!doctype|html|head|body|\?xml|!--|meta|title|script)/i.test(text.trimStart());
}

/** Recognises the input and returns its bytes from the start. Throws unless the format is `expected`, if given. */
export function openInput(
  input: FileInput,
  options: ReadOptions,
  expected?: FileFormat,
): { format: FileFormat; chunks: Chunks } {
  const { head, chunks } = peek(textChunks(input, options), HEAD_BYTES);
  const text = new TextDecoder().decode(head).replaceAll("\u00a0", " ");
  if (String.fromCharCode(...head.subarray(257, 262)) === "ustar" && head[99] === 0) {
    chunks.return();
    throw fileError("UNKNOWN_FORMAT", "this is a tar archive; unpack it first", { file: options.name });
  }
  const format = isWebPage(text) ? undefined : recognise(head, text);
  if (format !== undefined && format === (expected ?? format)) return { format, chunks };
  chunks.return();
  const wanted = expected === undefined ? "a file of a known format" : FORMAT_TITLES[expected];
  if (format === undefined) throw unrecognised(input, text, wanted, options.name);
  throw fileError("WRONG_FORMAT", `this is ${FORMAT_TITLES[format]}, not ${wanted}`, { file: options.name });
}

/**
 * The format of a file, from its first 64 KiB after decompression. An empty file, a web page or an unknown format
 * throws an error that says which. A one-pass iterable is used up.
 */
export function detectFormat(input: FileInput, options: ReadOptions = {}): FileFormat {
  const { format, chunks } = openInput(input, options);
  chunks.return();
  return format;
}
