import { checkText } from "../errors/checks.ts";
import type { Settings } from "./options.ts";

// ECMAScript defines String, toFixed and toExponential digit for digit, so all of this is the same in every engine.

/** The shortest text that reads back as the same double. */
export function exactText(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** `value` with `decimals` digits after the point. Ties go to the even digit, and zero has no sign. */
export function roundedText(value: number, decimals: number, notation: "f" | "e"): string {
  if (!Number.isFinite(value)) return String(value);
  if (notation === "f" && Number.isInteger(value)) return wholeText(BigInt(value), decimals);
  const size = Math.abs(value);
  const format = (digits: number): string => (notation === "f" ? size.toFixed(digits) : size.toExponential(digits));
  let text = format(decimals);
  // The built-in methods round a tie away from zero, which is wrong when the digit before it is even.
  const longer = format(decimals + 1);
  if (/[02468]\.?5(e|$)/.test(longer) && format(100).replace(/0*(e|$)/, "$1") === longer) {
    text = longer.replace(/\.?5(e|$)/, "$1");
  }
  return value < 0 && Number(text) !== 0 ? `-${text}` : text;
}

function wholeText(value: bigint, decimals: number): string {
  return decimals === 0 ? String(value) : `${value}.${"0".repeat(decimals)}`;
}

/** The text that stands for a number. With `likeBigint`, a whole number reads as the bigint of the same value. */
export function numberText(value: number | bigint, settings: Settings, likeBigint: boolean): string {
  const { significantDigits: decimals, notation, mathEpsilon, numberToStringFunc } = settings;
  if (typeof value === "number" && mathEpsilon !== undefined && Math.abs(value / mathEpsilon) < 2 ** 53) {
    value = Math.round(value / mathEpsilon) * mathEpsilon + 0;
  }
  if (numberToStringFunc !== undefined) {
    return checkText("the result of numberToStringFunc", numberToStringFunc(value, decimals, notation));
  }
  if (decimals === undefined) {
    if (typeof value === "bigint") return String(value);
    return likeBigint && Number.isInteger(value) ? String(BigInt(value)) : exactText(value);
  }
  if (typeof value === "bigint" && (notation === "f" || !Number.isFinite(Number(value)))) {
    return wholeText(value, decimals);
  }
  return roundedText(Number(value), decimals, notation);
}
