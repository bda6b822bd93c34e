import { GnssKitError } from "../../errors/error.ts";

const MAX_LINE_LENGTH = 4096;

/** UTF-16 shows in its byte-order mark, or in the zero of its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** The lines of a text stream, in batches as they arrive, so that a live log is answered at once. */
export async function* lineBatches(input: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let head: Uint8Array = new Uint8Array(0);
  let rest = "";
  let afterReturn = false;
  for await (const chunk of input) {
    if (decoder === undefined) head = Buffer.concat([head, chunk]);
    if (head.length < 2) continue;
    const bytes = decoder === undefined ? head : chunk;
    decoder ??= new TextDecoder(encodingOf(head));
    const text = decoder.decode(bytes, { stream: true });
    if (text === "") continue;
    const lines = (rest + (afterReturn ? text.replace(/^\n/, "") : text)).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    const bad = lines.findIndex((line) => line.length > MAX_LINE_LENGTH || line.includes("\0"));
    yield lines.slice(0, bad);
    if (bad >= 0) {
      const message = `standard input must be text, in lines of at most ${MAX_LINE_LENGTH} characters`;
      throw new GnssKitError("WRONG_FORMAT", message);
    }
    rest = lines[lines.length - 1];
  }
  rest += decoder === undefined ? new TextDecoder().decode(head) : decoder.decode();
  if (rest !== "") yield [rest];
}
