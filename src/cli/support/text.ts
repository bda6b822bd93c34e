import { safeText } from "../../errors/checks.ts";

/** A value in a table or a CSV file. Undefined means that there is none. */
export type Cell = string | number | undefined;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === undefined ? "" : String(cell);
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text.
  const text = safeText(/^\s*[=+\-@]/.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell);
  return /[",;]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV lines, quoted as in RFC 4180, whose text stays text in a spreadsheet. The first row is usually the header. */
export function formatCsv(rows: Iterable<readonly Cell[]>): string {
  return Array.from(rows, (row) => `${row.map(csvCell).join(",")}\n`).join("");
}

/** Aligned lines of safe text. A column of numbers is aligned on the right, and a missing value shows as `-`. */
export function formatTable(header: readonly string[] | undefined, rows: readonly (readonly Cell[])[]): string {
  const body = rows.map((row) => row.map((cell) => (cell === undefined ? "-" : safeText(String(cell)))));
  const all = header === undefined ? body : [header.map(safeText), ...body];
  const count = all.reduce((most, row) => Math.max(most, row.length), 0);
  const columns = Array.from({ length: count }, (_, i) => ({
    width: all.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0),
    numeric: body.every((row) => !row[i] || row[i] === "-" || NUMBER.test(row[i])),
  }));
  const aligned = (cell: string, i: number): string =>
    columns[i].numeric ? cell.padStart(columns[i].width) : cell.padEnd(columns[i].width);
  return all.map((row) => `${row.map(aligned).join("  ").trimEnd()}\n`).join("");
}

/** Indented JSON, with typed arrays as plain ones and every character that could steer a terminal escaped. */
export function formatJson(value: unknown): string {
  const plain = (_key: string, item: unknown): unknown =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  return JSON.stringify(value, plain, 2).split("\n").map(safeText).join("\n");
}
