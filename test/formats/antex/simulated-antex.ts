import { columns, labelled } from "../samples/text.ts";

/** Text of simulated ANTEX files. Offsets and variations are in millimetres. */

export function antennaLines(name, serial, frequencies, { validity = [], byAzimuth = [], step = 45 } = {}) {
  return [
    labelled("", "START OF ANTENNA"),
    labelled(name.padEnd(20) + serial, "TYPE / SERIAL NO"),
    labelled(columns([byAzimuth.length === 0 ? 0 : 360 / (byAzimuth.length - 1)], 8, 1), "DAZI"),
    labelled(`  ${columns([0, 2 * step, step], 6, 1)}`, "ZEN1 / ZEN2 / DZEN"),
    labelled(String(Object.keys(frequencies).length).padStart(6), "# OF FREQUENCIES"),
    ...validity.map((date, i) => labelled(date, i === 0 ? "VALID FROM" : "VALID UNTIL")),
    ...Object.entries(frequencies).flatMap(([code, [offset, variations = [0, 0, 0]]]) => [
      labelled(`   ${code}`, "START OF FREQUENCY"),
      labelled(columns(offset, 10, 2), "NORTH / EAST / UP"),
      `   NOAZI${columns(variations, 8, 2)}`,
      ...byAzimuth.map((row, i) => columns([(360 * i) / (byAzimuth.length - 1)], 8, 1) + columns(row, 8, 2)),
      labelled(`   ${code}`, "END OF FREQUENCY"),
    ]),
    labelled("", "END OF ANTENNA"),
  ];
}

export function antexText(antennas) {
  const header = [labelled("     1.4            M", "ANTEX VERSION / SYST"), labelled("A", "PCV TYPE / REFANT")];
  return [...header, labelled("", "END OF HEADER"), ...antennas.flat(), ""].join("\n");
}
