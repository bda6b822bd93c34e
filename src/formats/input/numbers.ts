import { MINUS, PLUS, POINT, SPACE, TAB, ZERO } from "./ascii.ts";

/** Every power of ten that a double holds exactly. */
const POWERS_OF_TEN: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

/** What {@link scanNumber} returns for a blank field. */
export const BLANK: number = Number.POSITIVE_INFINITY;

/**
 * The Fortran number in bytes `start` to `end`, correctly rounded, with an exponent after E or D.
 * Gives {@link BLANK} for blanks, and NaN for anything else that is not a finite number.
 */
export function scanNumber(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && (bytes[i] === SPACE || bytes[i] === TAB)) i++;
  if (i >= end) return BLANK;
  const first = i;
  const negative = bytes[i] === MINUS;
  if (negative || bytes[i] === PLUS) i++;
  const firstDigit = i;
  let mantissa = 0;
  let point = -1;
  for (; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = 10 * mantissa + digit;
    else if (digit === POINT - ZERO && point < 0) point = i;
    else break;
  }
  if (i - firstDigit === (point < 0 ? 0 : 1)) return Number.NaN;
  let exponent = point < 0 ? 0 : point + 1 - i;
  // Setting bit 5 and bit 0 maps D, E, d and e to "e".
  if (i < end && (bytes[i] | 33) === 101) {
    i++;
    const sign = i < end && bytes[i] === MINUS ? -1 : 1;
    if (i < end && (sign < 0 || bytes[i] === PLUS)) i++;
    const digitsStart = i;
    let power = 0;
    for (; i < end && bytes[i] >= ZERO && bytes[i] <= ZERO + 9; i++) power = 10 * power + bytes[i] - ZERO;
    if (i === digitsStart) return Number.NaN;
    exponent += sign * power;
  }
  const last = i;
  for (; i < end; i++) if (bytes[i] !== SPACE && bytes[i] !== TAB) return Number.NaN;
  if (mantissa > 9e15 || exponent < -22 || exponent > 22) return slowNumber(bytes, first, last);
  // Both operands are exact, so the one operation rounds correctly (Clinger 1990).
  const size = exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
  return negative ? 0 - size : size;
}

function slowNumber(bytes: Uint8Array, start: number, end: number): number {
  let text = "";
  for (let i = start; i < end; i++) text += bytes[i] > ZERO + 9 ? "e" : String.fromCharCode(bytes[i]);
  const value = Number(text) + 0;
  return Number.isFinite(value) ? value : Number.NaN;
}
