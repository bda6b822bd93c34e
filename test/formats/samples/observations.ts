// Simulated observations, written as RINEX 2, 3 or 4 and as compact RINEX.
// An epoch is { t, flag?, clock?, satellites: { id: [[thousandths or null, two flags], ...] } }, with the clock in ns.
// An event is { t?, flag, lines }.
import { epochText, fixed, joinLines, labelled, range } from "./text.ts";

export const TYPES_2 = ["C1", "L1", "D1", "S1", "P2", "L2"];
export const TYPES_3 = ["C1C", "L1C", "D1C", "S1C", "C2W", "L2W"];

const trueThousandths = (id, type, t) =>
  (type === 2 ? -1 : 1) * (20e9 + 1e8 * Number(id.slice(1)) + 1e6 * type + 7919 * t + 13 * t * t);

/** The third epoch has a slip and two missing values; the first satellite is away in the fourth. */
export function simulatedEpochs({ ids = ["G01", "E05"], count = 6, start = 0 } = {}) {
  return range(count, (epoch) => {
    const t = start + 30 * epoch;
    const field = (id, type) =>
      epoch === 2 && (type === 0 || type === 4)
        ? [null, "  "]
        : [trueThousandths(id, type, t), type === 1 ? `${epoch === 2 ? 1 : " "}7` : "  "];
    const present = epoch === 3 ? ids.slice(1) : ids;
    const satellites = Object.fromEntries(present.map((id) => [id, range(6, (type) => field(id, type))]));
    return { t, clock: epoch === 4 ? undefined : -123_456 + t, satellites };
  });
}

function headerLines(version, records, extra) {
  const types = version < 3 ? TYPES_2.map((type) => type.padStart(6)).join("") : ` ${TYPES_3.join(" ")}`;
  const times = records.filter((record) => record.satellites).map(({ t }) => t);
  const time = (t) => {
    const words = epochText(t, 12, 7).split(/ +/);
    return `${words.map((word, i) => word.padStart(i < 5 ? 6 : 13)).join("")}     GPS`;
  };
  return [
    labelled(`${fixed(version, 9, 2).padEnd(20)}OBSERVATION DATA    M`, "RINEX VERSION / TYPE"),
    labelled("Simulated", "COMMENT"),
    labelled("SITE", "MARKER NAME"),
    labelled(`${"Observer".padEnd(20)}Agency`, "OBSERVER / AGENCY"),
    labelled(`${"42".padEnd(20)}SIMANT1.00      DOME`, "ANT # / TYPE"),
    labelled("  4000000.1000  1000000.2000 -4800000.3000", "APPROX POSITION XYZ"),
    labelled("        0.2160        0.0100       -0.0200", "ANTENNA: DELTA H/E/N"),
    version < 3
      ? labelled(`     6${types}`, "# / TYPES OF OBSERV")
      : ["G", "E"].map((system) => labelled(`${system}    6${types}`, "SYS / # / OBS TYPES")),
    labelled("    30.000", "INTERVAL"),
    labelled(time(times[0]), "TIME OF FIRST OBS"),
    labelled(time(times.at(-1)), "TIME OF LAST OBS"),
    extra,
    labelled("", "END OF HEADER"),
  ];
}

function epochStart(version, { t, flag = 0, lines, satellites }) {
  const date = t === undefined ? " ".repeat(27) : epochText(t, 11, 7);
  const count = (lines ?? Object.keys(satellites)).length;
  return `${version < 3 ? ` ${date.slice(2)}` : `> ${date}`}  ${flag}${fixed(count, 3)}`;
}

const inRows = (items, size) =>
  range(Math.ceil(items.length / size), (i) => items.slice(size * i, size * (i + 1)).join(""));
const fieldText = ([value, flags]) => (value === null ? " ".repeat(14) : fixed(value / 1000, 14, 3)) + flags;

function plainRecord(version, record) {
  const start = epochStart(version, record);
  if (record.lines) return [start, record.lines];
  const { clock, satellites } = record;
  if (version >= 3) {
    const rows = Object.entries(satellites).map(([id, fields]) => id + fields.map(fieldText).join(""));
    return [start.padEnd(41) + (clock === undefined ? "" : fixed(clock / 1e9, 15, 12)), rows];
  }
  const [first = "", ...more] = inRows(Object.keys(satellites), 12);
  return [
    (start + first).padEnd(68) + (clock === undefined ? "" : fixed(clock / 1e9, 12, 9)),
    more.map((row) => " ".repeat(32) + row),
    Object.values(satellites).map((fields) => inRows(fields.map(fieldText), 5)),
  ];
}

const trimmed = (lines) => joinLines(lines.flat(4).map((line) => line.trimEnd()));

export function rinexSample(version, records = simulatedEpochs(), extraHeader = []) {
  return trimmed([headerLines(version, records, extraHeader), records.map((record) => plainRecord(version, record))]);
}

function textDifference(before, now) {
  return range(Math.max(before.length, now.length), (i) => {
    const [old, character] = [before[i] ?? " ", now[i] ?? " "];
    return character === old ? " " : character === " " ? "&" : character;
  }).join("");
}

/** The next field of a series: the third difference once there are values enough, by the binomial formula. */
function difference(history, value) {
  if (value === null || value === undefined) {
    history.length = 0;
    return "";
  }
  history.unshift(value);
  const weights = [[1], [1, -1], [1, -2, 1], [1, -3, 3, -1]][Math.min(history.length - 1, 3)];
  return `${history.length === 1 ? "3&" : ""}${weights.reduce((sum, weight, i) => sum + weight * history[i], 0)}`;
}

export function compactSample(version, records = simulatedEpochs()) {
  const whole = (line) => (version < 3 ? `&${line.slice(1)}` : line);
  let previous = { line: "", clock: [], satellites: {} };
  const body = records.map((record) => {
    const start = epochStart(version, record);
    const before = previous;
    previous = { line: "", clock: [], satellites: {} };
    if (record.lines) return [whole(start), record.lines];
    const line = start.padEnd(version < 3 ? 32 : 41) + Object.keys(record.satellites).join("");
    const rows = Object.entries(record.satellites).map(([id, fields]) => {
      const { histories, flags } = before.satellites[id] ?? { histories: fields.map(() => []), flags: "" };
      previous.satellites[id] = { histories, flags: fields.map((field) => field[1]).join("") };
      const numbers = fields.map(([value], i) => difference(histories[i], value));
      return `${numbers.join(" ")} ${textDifference(flags, previous.satellites[id].flags)}`;
    });
    Object.assign(previous, { line, clock: before.clock });
    const clock = record.clock === undefined || version < 3 ? record.clock : 1000 * record.clock;
    return [
      before.line === "" ? whole(line) : textDifference(before.line, line),
      difference(before.clock, clock),
      rows,
    ];
  });
  return trimmed([
    labelled(`${(version < 3 ? "1.0" : "3.0").padEnd(20)}COMPACT RINEX FORMAT`, "CRINEX VERS   / TYPE"),
    labelled("Simulation", "CRINEX PROG / DATE"),
    headerLines(version, records, []),
    body,
  ]);
}
