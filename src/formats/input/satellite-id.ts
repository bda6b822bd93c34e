import { LETTER_A, LETTER_G, SPACE, ZERO } from "./ascii.ts";
import type { LineReader } from "./line-reader.ts";

let ids: (string | undefined)[] | undefined;

/** An array with a place for every satellite's key. A sparse one would be far slower. */
export function bySatelliteKey<T>(): (T | undefined)[] {
  return Array(2600).fill(undefined);
}

/** A small number for the satellite in three columns: 100 times the letter's place, plus the satellite's number. */
export function readSatelliteKey(lines: LineReader, column: number, blankSystem: number = LETTER_G): number {
  const letter = lines.code(column);
  const tens = lines.code(column + 1);
  const key = satelliteKey(letter === SPACE ? blankSystem : letter, tens, lines.code(column + 2));
  if (key < 0) throw lines.fieldError(column, column + 3, "the satellite", "a letter and two digits, such as G05");
  return key;
}

/** The key of three character codes, or −1 if they are no satellite. */
export function satelliteKey(letter: number, tens: number, units: number): number {
  const system = letter - LETTER_A;
  const high = tens === SPACE ? 0 : tens - ZERO;
  const low = units - ZERO;
  const valid = system >= 0 && system < 26 && high >= 0 && high <= 9 && low >= 0 && low <= 9;
  return valid ? 100 * system + 10 * high + low : -1;
}

/** The id of a key, such as `G05`. The same string is returned each time. */
export function satelliteId(key: number): string {
  ids ??= bySatelliteKey();
  ids[key] ??= String.fromCharCode(LETTER_A + Math.floor(key / 100)) + String(key % 100).padStart(2, "0");
  return ids[key];
}

/** The satellite in three columns as an id such as `G05`. A blank letter means GPS, and a blank digit zero. */
export function readSatellite(lines: LineReader, column: number): string {
  return satelliteId(readSatelliteKey(lines, column));
}
