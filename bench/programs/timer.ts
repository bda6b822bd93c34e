/** Something to time. bench/peers holds the same loop in Java and C++. */
export interface Case {
  /** Gives a number that depends on all the work. `second` is another on each call, from 0 to 86399. */
  readonly call: (second: number) => number;
  /** Named lists of results, to compare with the peer's. It runs after the timing. */
  readonly answers?: () => Answers;
}

export type Answers = Readonly<Record<string, readonly number[]>>;

export interface Timing {
  /** CPU time of one call. */
  readonly seconds: number;
  readonly answers: Answers;
}

/** The seconds at which both sides give their answers. */
export const CHECKED_SECONDS: readonly number[] = [1234, 20_000, 61_001, 86_399];
const ROUNDS = 12;

/** Of all threads, so that the compiler and the garbage collector count. */
function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function callMany(call: Case["call"], first: number, count: number): number {
  let sum = 0;
  for (let i = first; i < first + count; i++) sum += call(i % 86_400);
  return sum;
}

/** The fastest round, since noise only adds time. Each lasts `roundSeconds`, or one call if that is longer. */
export function timeCase({ call, answers }: Case, roundSeconds: number): Timing {
  const times: number[] = [];
  let next = 0;
  let batch = 1;
  for (let round = 0; round < ROUNDS; round++) {
    const start = cpuSeconds();
    let calls = 0;
    let elapsed = 0;
    while (elapsed < roundSeconds) {
      if (!Number.isFinite(callMany(call, next, batch))) throw new Error("a timed call gave no finite number");
      next = (next + batch) % 86_400;
      calls += batch;
      const before = elapsed;
      elapsed = cpuSeconds() - start;
      // Reading the clock costs more than the shortest calls.
      if (elapsed - before < roundSeconds / 50) batch *= 2;
    }
    times.push(elapsed / calls);
  }
  return { seconds: Math.min(...times), answers: answers?.() ?? {} };
}
