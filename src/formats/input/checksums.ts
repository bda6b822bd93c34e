let crc32Tables: Int32Array | undefined;

/** Eight tables, so that eight bytes are folded in at each step. */
function makeCrc32Tables(): Int32Array {
  const tables = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    tables[byte] = crc;
  }
  for (let i = 256; i < tables.length; i++) tables[i] = (tables[i - 256] >>> 8) ^ tables[tables[i - 256] & 255];
  return tables;
}

/** The CRC-32 of gzip (RFC 1952), continued from that of the bytes before. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  crc32Tables ??= makeCrc32Tables();
  return ~foldCrc32(crc32Tables, bytes, ~previous) >>> 0;
}

/** Signed throughout: an unsigned result would make the engine compile the loop again and again. */
function foldCrc32(t: Int32Array, bytes: Uint8Array, start: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length;
  let crc = start;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const a = crc ^ view.getInt32(i, true);
    const b = view.getInt32(i + 4, true);
    crc = t[1792 + (a & 255)] ^ t[1536 + ((a >>> 8) & 255)] ^ t[1280 + ((a >>> 16) & 255)] ^ t[1024 + (a >>> 24)];
    crc ^= t[768 + (b & 255)] ^ t[512 + ((b >>> 8) & 255)] ^ t[256 + ((b >>> 16) & 255)] ^ t[b >>> 24];
  }
  for (; i < count; i++) crc = (crc >>> 8) ^ t[(crc ^ bytes[i]) & 255];
  return crc;
}

/** The CRC-24Q of RTCM 3 over bytes `start` to `end`. It is 0 over a whole frame with its checksum. */
export function crc24q(bytes: Uint8Array, start: number, end: number): number {
  let crc = 0;
  for (let i = start; i < end; i++) {
    crc ^= bytes[i] << 16;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864cfb : 0);
  }
  return crc;
}
