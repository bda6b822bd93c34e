const LABEL_COLUMN = 60;
const FREE_TEXT_LABEL = /^(COMMENT|OBSERVER \/|MARKER N|PGM \/|DESCRIPTION|METH \/|REC # |ANT # |ANALYSIS C)/;

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** Whether a header label starts at byte 60, as when the writer padded UTF-8 text by bytes and not by characters. */
function isPaddedByBytes(bytes: Uint8Array, characters: readonly string[]): boolean {
  const label = latin1(bytes.subarray(LABEL_COLUMN)).trimEnd();
  return /^[A-Z#][A-Z\d#/:(). ]{5,19}$/.test(label) && !FREE_TEXT_LABEL.test(characters.slice(LABEL_COLUMN).join(""));
}

/**
 * The text of each column of a line that has bytes above 127, read as UTF-8 if it is valid and as Latin-1 if not.
 * A character that was counted as several columns is followed by empty ones. A byte-order mark takes no column.
 */
export function columnsOf(line: Uint8Array): string[] {
  // Text copied from a web page has no-break spaces for blanks.
  return decodeColumns(line).map((column) => (column === "\u00a0" ? " " : column));
}

function decodeColumns(line: Uint8Array): string[] {
  const bytes = line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf ? line.subarray(3) : line;
  const encoder = new TextEncoder();
  const text = new TextDecoder().decode(bytes);
  const encoded = encoder.encode(text);
  if (encoded.length !== bytes.length || encoded.some((byte, i) => byte !== bytes[i])) return [...latin1(bytes)];
  if (isPaddedByBytes(bytes, [...text])) {
    return [...text].flatMap((character) => [character, ...Array(encoder.encode(character).length - 1).fill("")]);
  }
  const characters = [...text];
  const composed = [...text.normalize("NFC")];
  return FREE_TEXT_LABEL.test(composed.slice(LABEL_COLUMN).join("")) ? composed : characters;
}
