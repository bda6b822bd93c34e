import type { EarthOrientationEntry } from "../../frames/earth-orientation.ts";
import type { LineReader } from "../input/line-reader.ts";
import { checkedMjd, checkedUt1, poleAngle } from "./fields.ts";

type Columns = readonly [start: number, end: number];

/** Where a row has one bulletin's values: x and y in ″, UT1 − UTC in s, dX and dY in mas. */
type Bulletin = Readonly<Record<"x" | "y" | "ut1" | "dX" | "dY", Columns>>;

const BULLETIN_A: Bulletin = { x: [17, 27], y: [36, 46], ut1: [58, 68], dX: [96, 106], dY: [115, 125] };
const BULLETIN_B: Bulletin = { x: [134, 144], y: [144, 154], ut1: [154, 165], dX: [165, 175], dY: [175, 185] };
const DATE_END = 15;
const POLE_FLAG = 16;
const UT1_FLAG = 57;

/** Whether the line is laid out as a row of `finals2000A`. */
export function isFinalsRow(lines: LineReader): boolean {
  return /^([ \d]\d){3} \d{5}\.\d\d$/.test(lines.raw(0, DATE_END));
}

function isPredicted(lines: LineReader, column: number, field: string): boolean {
  if (lines.startsWith("P", column)) return true;
  if (lines.startsWith("I", column)) return false;
  throw lines.fieldError(column, column + 1, field, "I or P");
}

function numberAt(lines: LineReader, columns: Columns, field: string): number {
  return lines.number(columns[0], columns[1], field);
}

/** The entry on a row of `finals2000A`, from Bulletin B where the row has it. A row with only a date has none. */
export function readFinalsRow(lines: LineReader): EarthOrientationEntry | undefined {
  const year = lines.integer(0, 2, "the year");
  const month = lines.integer(2, 4, "the month");
  const day = lines.integer(4, 6, "the day");
  const mjd = checkedMjd(lines, lines.number(6, DATE_END, "the MJD"), year, month, day);
  if (lines.length <= DATE_END) return undefined;

  const isPolePredicted = isPredicted(lines, POLE_FLAG, "the flag of polar motion");
  const isUt1Predicted = isPredicted(lines, UT1_FLAG, "the flag of UT1");
  const isFinal = lines.length > BULLETIN_B.x[0];
  const values = isFinal ? BULLETIN_B : BULLETIN_A;
  const offsets = lines.length > BULLETIN_B.dX[0] ? BULLETIN_B : BULLETIN_A;
  // The offsets are predicted for fewer days than the rest.
  const hasOffsets = !lines.isBlank(offsets.dX[0], offsets.dY[1]);
  if (!hasOffsets && !isUt1Predicted && !lines.terminated) throw lines.error("the row stops before dX and dY");
  return {
    mjd,
    x: poleAngle(lines, "x", numberAt(lines, values.x, "x")),
    y: poleAngle(lines, "y", numberAt(lines, values.y, "y")),
    ut1MinusUtc: checkedUt1(lines, numberAt(lines, values.ut1, "UT1 − UTC")),
    dX: hasOffsets ? poleAngle(lines, "dX", numberAt(lines, offsets.dX, "dX") / 1000) : 0,
    dY: hasOffsets ? poleAngle(lines, "dY", numberAt(lines, offsets.dY, "dY") / 1000) : 0,
    predicted: !isFinal && (isPolePredicted || isUt1Predicted),
  };
}
