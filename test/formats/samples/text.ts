// These write the fixed-width text of the simulated samples.
export const fixed = (value, width, decimals = 0) => value.toFixed(decimals).padStart(width);
export const columns = (values, width, decimals = 0) => values.map((value) => fixed(value, width, decimals)).join("");
export const labelled = (content, label, column = 60) => content.padEnd(column) + label;
export const joinLines = (lines) => `${lines.flat(9).join("\n")}\n`;
export const bytesOf = (text) => new TextEncoder().encode(text);

/** Fortran's E format with a leading zero: 0.123450000000E-03. */
export function scientific(value, width, decimals = 12, letter = "E") {
  const [digits, power] = Math.abs(value)
    .toExponential(decimals - 1)
    .split("e");
  const exponent = value === 0 ? 0 : Number(power) + 1;
  const tail = `${letter}${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  return `${value < 0 ? "-" : ""}0.${digits.replace(".", "")}${tail}`.padStart(width);
}

/** Year, month, day, hour, minute and second, `seconds` after 2020-06-25T00:00. */
export function calendar(seconds) {
  const date = new Date(Date.UTC(2020, 5, 25) + 1000 * seconds);
  const day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return [...day, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
}

/** The same as text: the year in four columns, four fields of three, and the second. */
export function epochText(seconds, secondWidth, decimals) {
  const [year, ...rest] = calendar(seconds);
  const second = rest.pop();
  return `${year}${rest.map((field) => fixed(field, 3)).join("")}${fixed(second, secondWidth, decimals)}`;
}

export const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
