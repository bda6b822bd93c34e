import { TWO_PI } from "./constants.ts";

/** Repeatable pseudo-random numbers for simulation: Doty-Humphrey's small fast counting generator, sfc32. */
export class SeededRandom {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;

  /** Each pair of 32-bit `seed` and `stream` gives its own sequence. */
  constructor(seed: number, stream = 0) {
    this.a = 0;
    this.b = seed | 0;
    this.c = stream | 0;
    // Near seeds need a few rounds to part.
    for (let i = 0; i < 16; i++) this.uniform();
  }

  /** Above 0 and below 1. */
  uniform(): number {
    const { a, b, c } = this;
    const word = (a + b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = b ^ (b >>> 9);
    this.b = (c + (c << 3)) | 0;
    this.c = (((c << 21) | (c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / 2 ** 32;
  }

  /** Mean 0 and standard deviation 1, by the Box-Muller transform. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(TWO_PI * this.uniform());
  }
}
