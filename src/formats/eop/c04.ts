import type { EarthOrientationEntry } from "../../frames/earth-orientation.ts";
import type { LineReader } from "../input/line-reader.ts";
import { checkedMjd, checkedUt1, poleAngle } from "./fields.ts";

/** Series 08 and 14: year, month, day, MJD, x, y, UT1 − UTC, LOD, dX, dY, and six errors. */
const WORDS_BEFORE_20 = 16;
/** Series 20: year, month, day, hour, MJD, x, y, UT1 − UTC, dX, dY, two rates, LOD, and eight errors. */
const WORDS_OF_20 = 21;

/** The entry on a row of a C04 series. Angles are in seconds of arc. */
export function readC04Row(lines: LineReader): EarthOrientationEntry {
  const words = lines.words();
  // The fourth word tells the layouts apart even on a row cut short.
  const hasHour = (words[3] ?? "").length <= 2;
  const expected = hasHour ? WORDS_OF_20 : WORDS_BEFORE_20;
  if (words.length !== expected) throw lines.error(`a C04 row must have ${expected} numbers, got ${words.length}`);
  const year = lines.toInteger(words[0], "the year");
  const month = lines.toInteger(words[1], "the month");
  const day = lines.toInteger(words[2], "the day");
  const at = hasHour ? 4 : 3;
  const mjd = checkedMjd(lines, lines.toNumber(words[at], "the MJD"), year, month, day);
  const hour = hasHour ? lines.toInteger(words[3], "the hour") : 0;
  // The MJD has two decimals, so the hour is the exact one.
  const exact = Math.floor(mjd) + hour / 24;
  if (!(hour >= 0 && hour < 24 && Math.abs(exact - mjd) <= 0.01)) {
    throw lines.error(`MJD ${mjd} does not fall at the row's hour, ${hour}`);
  }
  return {
    mjd: exact,
    x: poleAngle(lines, "x", lines.toNumber(words[at + 1], "x")),
    y: poleAngle(lines, "y", lines.toNumber(words[at + 2], "y")),
    ut1MinusUtc: checkedUt1(lines, lines.toNumber(words[at + 3], "UT1 − UTC")),
    dX: poleAngle(lines, "dX", lines.toNumber(words[8], "dX")),
    dY: poleAngle(lines, "dY", lines.toNumber(words[9], "dY")),
    predicted: false,
  };
}
