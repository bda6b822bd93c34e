/** Bytes in pieces. A piece is valid only until the next one is asked for. */
export type Chunks = Generator<Uint8Array, void, undefined>;

/** A copy of the pieces, end to end. */
export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** The first `count` bytes, or all if there are fewer, and the same chunks from their start again. */
export function peek(chunks: Chunks, count: number): { head: Uint8Array; chunks: Chunks } {
  const taken: Uint8Array[] = [];
  let rest: Uint8Array | undefined;
  for (let missing = count; missing > 0; ) {
    const { done, value } = chunks.next();
    if (done) break;
    taken.push(value.slice(0, missing));
    if (value.length > missing) rest = value.subarray(missing);
    missing -= value.length;
  }
  const head = concatenate(taken);
  function* replay(): Chunks {
    try {
      yield new Uint8Array(0);
      yield head;
      if (rest !== undefined) yield rest;
      yield* chunks;
    } finally {
      chunks.return();
    }
  }
  // A generator that has not started would skip its `finally` when closed.
  const again = replay();
  again.next();
  return { head, chunks: again };
}

/** The same bytes in pieces of at most `size`. */
export function* slices(chunks: Chunks, size: number): Chunks {
  for (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; offset += size) yield chunk.subarray(offset, offset + size);
  }
}
