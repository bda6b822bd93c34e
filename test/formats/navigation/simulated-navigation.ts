import { labelled } from "../samples/text.ts";

/** Text of simulated RINEX navigation files. */

const field = (value) =>
  value
    .toExponential(12)
    .replace(/e([+-])(\d)$/, "e$10$2")
    .padStart(19);

/** The lines of one record: its start, then its numbers in the file's order. */
export function recordLines(start, numbers, indent = 4) {
  const lines = [start + numbers.slice(0, 3).map(field).join("")];
  for (let i = 3; i < numbers.length; i += 4) {
    lines.push(
      " ".repeat(indent) +
        numbers
          .slice(i, i + 4)
          .map(field)
          .join(""),
    );
  }
  return lines;
}

export function navigationText(version, lines, { type = "N", header = [] } = {}) {
  const first = labelled(`${version.padStart(9)}           ${type}: NAV DATA`, "RINEX VERSION / TYPE");
  return [first, ...header, labelled("", "END OF HEADER"), ...lines, ""].join("\n");
}

/** An eccentric orbit for 2021-03-04T02:00, second 352800 of its week, with every term in use. */
export function keplerianNumbers(changes = {}) {
  return Object.values({
    ...{ af0: 1.5e-4, af1: -2e-12, af2: 1e-19 },
    ...{ iode: 41, crs: -60.5, deltaN: 4.4e-9, m0: 1.25 },
    ...{ cuc: -3e-6, e: 0.0125, cus: 7e-6, sqrtA: 5153.625 },
    ...{ toe: 352_800, cic: 5e-8, omega0: -2.5, cis: -9e-8 },
    ...{ i0: 0.96, crc: 240.25, omega: 0.75, omegaDot: -8e-9 },
    ...{ iDot: 2e-10, sources: 1, week: 2147, spare: 0 },
    ...{ accuracy: 2, health: 0, delay1: -1e-8, delay2: 4e-9 },
    ...{ transmission: 345_618, fit: 4 },
    ...changes,
  });
}

export const GLONASS_NUMBERS = [6e-5, 1e-12, 352_800, 7003, 0.78, 1e-9, 0, -12_206, 2.8, -2e-9, -4, 21_280, 1.35, 0, 0];
