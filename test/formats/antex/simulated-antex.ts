/** Text of simulated ANTEX files. Offsets and variations are in millimetres. */

const line = (text, label) => `${text.padEnd(60)}${label}`;
const columns = (values, width, decimals) => values.map((value) => value.toFixed(decimals).padStart(width)).join("");

export function antennaLines(name, serial, frequencies, { validity = [], byAzimuth = [], step = 45 } = {}) {
  return [
    line("", "START OF ANTENNA"),
    line(name.padEnd(20) + serial, "TYPE / SERIAL NO"),
    line(columns([byAzimuth.length === 0 ? 0 : 360 / (byAzimuth.length - 1)], 8, 1), "DAZI"),
    line(`  ${columns([0, 2 * step, step], 6, 1)}`, "ZEN1 / ZEN2 / DZEN"),
    line(String(Object.keys(frequencies).length).padStart(6), "# OF FREQUENCIES"),
    ...validity.map((date, i) => line(date, i === 0 ? "VALID FROM" : "VALID UNTIL")),
    ...Object.entries(frequencies).flatMap(([code, [offset, variations = [0, 0, 0]]]) => [
      line(`   ${code}`, "START OF FREQUENCY"),
      line(columns(offset, 10, 2), "NORTH / EAST / UP"),
      `   NOAZI${columns(variations, 8, 2)}`,
      ...byAzimuth.map((row, i) => columns([(360 * i) / (byAzimuth.length - 1)], 8, 1) + columns(row, 8, 2)),
      line(`   ${code}`, "END OF FREQUENCY"),
    ]),
    line("", "END OF ANTENNA"),
  ];
}

export function antexText(antennas) {
  const header = [line("     1.4            M", "ANTEX VERSION / SYST"), line("A", "PCV TYPE / REFANT")];
  return [...header, line("", "END OF HEADER"), ...antennas.flat(), ""].join("\n");
}
