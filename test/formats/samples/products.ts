// Simulated SP3, clock and leap-second files, laid out as their specifications say. Times are from 2020-06-25T00:00.
import { epochText, fixed, joinLines, labelled, range, scientific } from "./text.ts";

const RADIUS = 26_560_000;
const MEAN_MOTION = Math.sqrt(3.986004418e14 / RADIUS ** 3);

/** Earth-fixed position (m) on a circular orbit inclined by 55°, whose phase is the satellite's number. */
export function truePosition(id, t) {
  const u = Number(id.slice(1)) + MEAN_MOTION * t;
  const [x, y, z] = [Math.cos(u), Math.sin(u) * Math.cos(0.96), Math.sin(u) * Math.sin(0.96)];
  const turn = 7.292115e-5 * t;
  return [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn), z].map((c) => RADIUS * c);
}

export function trueVelocity(id, t) {
  const before = truePosition(id, t - 0.05);
  return truePosition(id, t + 0.05).map((c, i) => (c - before[i]) / 0.1);
}

export const trueClock = (id, t) => -1e-5 * Number(id.slice(1)) + 1e-11 * t;

/** `edit(line, id, epoch)` may change a position record, or drop it by returning nothing. */
export function sp3Sample({
  ids = ["G01", "E05"],
  count = 12,
  start = 0,
  step = 900,
  version = "d",
  scale = "GPS",
  velocityUnit = 0,
  edit = (line, _id, _epoch) => line,
} = {}) {
  const slots = (first, rest, items) =>
    range(Math.max(5, Math.ceil(ids.length / 17)), (row) => {
      return (row === 0 ? first : rest).padEnd(9) + range(17, (i) => items[17 * row + i] ?? "  0").join("");
    });
  const values = (numbers) => numbers.map((number) => fixed(number, 14, 6)).join("");
  const records = (id, epoch) => {
    const t = start + step * epoch;
    const line = edit(
      `P${id}${values([...truePosition(id, t).map((c) => c / 1000), 1e6 * trueClock(id, t)])}`,
      id,
      epoch,
    );
    const velocity = `V${id}${values([...trueVelocity(id, t).map((c) => c / velocityUnit), 0.1])}`;
    return line === undefined ? [] : velocityUnit === 0 ? [line] : [line, velocity];
  };
  return joinLines([
    `#${version}${velocityUnit === 0 ? "P" : "V"}${epochText(start, 12, 8)} ${fixed(count, 7)} ORBIT IGS20 FIT  SIM`,
    `## 2111 ${fixed(345_600 + start, 15, 8)} ${fixed(step, 14, 8)} 59025 0.0000000000000`,
    slots(`+  ${fixed(ids.length, 3)}`, "+", ids),
    slots("++", "++", Array(ids.length).fill("  5")),
    `%c M  cc ${scale} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc`,
    "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
    "%f  1.2500000  1.025000000  0.00000000000  0.000000000000000",
    "%i    0    0    0    0      0      0      0      0         0",
    "/* Simulated",
    range(count, (epoch) => [`*  ${epochText(start + step * epoch, 12, 8)}`, ids.map((id) => records(id, epoch))]),
    "EOF",
  ]);
}

export function clockSample({
  version = 3,
  ids = ["G01", "E05"],
  count = 4,
  start = 0,
  step = 30,
  scale = "GPS",
} = {}) {
  const [column, nameWidth] = version === 3.04 ? [65, 9] : [60, 4];
  const first = version === 3.04 ? `${"3.04".padEnd(21)}C` : `${fixed(version, 9, 2).padEnd(20)}CLOCK DATA`;
  const record = (type, name, t, values) =>
    `${type} ${name.padEnd(nameWidth)} ${epochText(t, 10, 6)}${fixed(values.length, 3)}  ${values.map((value) => scientific(value, 20)).join("")}`;
  return joinLines([
    labelled(first, "RINEX VERSION / TYPE", column),
    labelled("Simulated", "COMMENT", column),
    labelled(`   ${scale}`, "TIME SYSTEM ID", column),
    labelled("SIM  Simulation", "ANALYSIS CENTER", column),
    labelled("AS G01 is a satellite, and this a header line", "COMMENT", column),
    labelled("", "END OF HEADER", column),
    range(count, (epoch) => {
      const t = start + step * epoch;
      const station = record("AR", "SITE00XXX".slice(0, nameWidth), t, [2.5e-7]);
      return [station, ids.map((id) => record("AS", id, t, [trueClock(id, t), 1e-11]))];
    }),
  ]);
}

/** The first days of the months from which TAI − UTC was 10 s, 11 s, and so on (IERS Bulletin C). */
const LEAP_MONTHS = `1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07
  1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07
  2015-07 2017-01`.split(/\s+/);

const mjdOf = (day) => Date.parse(day) / 86_400_000 + 40_587;
const ntpOf = (day) => (mjdOf(day) - 15_020) * 86_400;

/** `extra` months add simulated leap seconds. */
export function leapSecondDatSample(extra = []) {
  const row = (month, i) =>
    `    ${mjdOf(month)}.0    1 ${fixed(Number(month.slice(5)), 2)} ${month.slice(0, 4)}       ${10 + i}`;
  return joinLines(["#  Simulated", "#  File expires on 28 June 2031", [...LEAP_MONTHS, ...extra].map(row)]);
}

export function leapSecondListSample() {
  const rows = LEAP_MONTHS.map((month, i) => `${ntpOf(month)}\t${10 + i}\t# ${month}`);
  return joinLines(["#\tSimulated", `#@\t${ntpOf("2031-06-28")}`, rows, "#h\t0 0 0 0 0"]);
}
