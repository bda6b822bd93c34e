import { invalidArgument } from "../errors/checks.ts";
import type { Settings } from "./options.ts";

function decode(bytes: Uint8Array, encoding: string, fatal: boolean): string | undefined {
  // TextDecoder takes these names for windows-1252, and engines disagree on that encoding.
  const limit = /^(latin-?1|iso-8859-1)$/i.test(encoding) ? 255 : /^(us-)?ascii$/i.test(encoding) ? 127 : undefined;
  if (limit !== undefined) {
    if (fatal && bytes.some((byte) => byte > limit)) return undefined;
    return Array.from(bytes, (byte) => String.fromCharCode(byte > limit ? 0xfffd : byte)).join("");
  }
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
  } catch {
    throw invalidArgument("each of encodings", "the name of an encoding, such as utf-8 or latin1", encoding);
  }
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of `bytes` in the first encoding that fits, if there is one. */
export function decodeBytes(bytes: Uint8Array, { encodings, ignoreEncodingErrors }: Settings): string | undefined {
  for (const [i, encoding] of encodings.entries()) {
    const text = decode(bytes, encoding, !(ignoreEncodingErrors && i === encodings.length - 1));
    if (text !== undefined) return text;
  }
  return undefined;
}
