import type { Cost } from "./process.ts";

/** Three significant digits, and no exponent. */
export function digits(value: number): string {
  return Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

export function duration(seconds: number): string {
  if (seconds < 0) return `-${duration(-seconds)}`;
  if (seconds >= 1) return `${digits(seconds)} s`;
  if (seconds >= 1e-3) return `${digits(seconds * 1e3)} ms`;
  return seconds >= 1e-6 ? `${digits(seconds * 1e6)} µs` : `${digits(seconds * 1e9)} ns`;
}

export function size(bytes: number): string {
  return bytes >= 1e6 ? `${digits(bytes / 1e6)} MB` : `${digits(bytes / 1e3)} kB`;
}

export function ratio(value: number): string {
  return `${digits(value)}×`;
}

/** The largest difference between two lists of one length. A missing or NaN value gives NaN, which fails any check. */
export function largestDifference(ours: readonly number[], theirs: readonly number[]): number {
  if (ours.length === 0 || ours.length !== theirs.length) return Number.NaN;
  return Math.max(...ours.map((value, i) => Math.abs((value ?? Number.NaN) - (theirs[i] ?? Number.NaN))));
}

/** Prints figures as they come, and keeps the score. */
export class Report {
  private workload = "";
  private met = 0;
  private passed = 0;
  private readonly faults: string[] = [];
  private readonly skipped = new Set<string>();

  begin(workload: string): void {
    this.workload = workload;
    console.log(`\n${workload}`);
  }

  /** A figure with no target. */
  note(label: string, text: string): void {
    console.log(`  ${label.padEnd(44)} ${text}`);
  }

  /** Our time beside a peer's, where there is one. `target` is the least speed ratio. */
  speed(label: string, ours: number, peer: string, theirs: number | undefined, target?: number): void {
    if (theirs === undefined) {
      this.note(label, duration(ours));
      return;
    }
    const text = `${duration(ours).padEnd(9)} ${peer} ${duration(theirs)}, speed ${ratio(theirs / ours)}`;
    if (target === undefined) this.note(label, text);
    else this.judge(label, text, `at least ${target}×`, theirs / ours >= target);
  }

  atMost(label: string, value: number, limit: number, format: (value: number) => string, aside = ""): void {
    this.judge(label, `${format(value).padEnd(9)} ${aside}`, `at most ${format(limit)}`, value <= limit);
  }

  /** The times and memory of a whole process, beside a peer's. */
  cost(ours: Cost, peer: string, theirs: Cost | undefined, targets: CostTargets = {}): void {
    this.speed("wall time", ours.wall, peer, theirs?.wall, targets.wall);
    if (ours.cpu === undefined || ours.memory === undefined) return;
    this.speed("CPU time", ours.cpu, peer, theirs?.cpu, targets.cpu);
    const aside = theirs?.memory === undefined ? "" : `${peer} ${size(theirs.memory)}`;
    if (targets.memory === undefined) this.note("peak memory", `${size(ours.memory).padEnd(9)} ${aside}`);
    else this.atMost("peak memory", ours.memory, targets.memory, size, aside);
  }

  /** Checks that a difference between answers is within `tolerance`. */
  agree(label: string, difference: number, tolerance: number, unit = ""): void {
    const [found, allowed] = [difference, tolerance].map((value) => `${Number(value.toPrecision(2))} ${unit}`.trim());
    const agrees = difference <= tolerance;
    this.note(label, `${`differs by ${found}`.padEnd(46)} allowed ${allowed}: ${agrees ? "agrees" : "DISAGREES"}`);
    if (agrees) this.passed++;
    else this.faults.push(`${this.workload}, ${label}: differs by ${found}, allowed ${allowed}`);
  }

  skip(what: string, reason: string): void {
    this.note(`skipped: ${what}`, reason.split("\n")[0]);
    this.skipped.add(`${what}: ${reason}`);
  }

  fail(message: string): void {
    this.note("FAILED", message);
    this.faults.push(`${this.workload} failed: ${message.split("\n")[0].slice(0, 100)}`);
  }

  /** Prints the summary, and tells whether all that ran was in order. */
  finish(): boolean {
    console.log(`\nTargets met: ${this.met}. Answers that agree: ${this.passed}. Faults: ${this.faults.length}.`);
    for (const fault of this.faults) console.log(`  ${fault}`);
    for (const entry of this.skipped) console.log(`Skipped ${entry}`);
    return this.faults.length === 0;
  }

  private judge(label: string, text: string, target: string, isMet: boolean): void {
    this.note(label, `${text.padEnd(46)} target ${target}: ${isMet ? "met" : "MISSED"}`);
    if (isMet) this.met++;
    else this.faults.push(`${this.workload}, ${label}: ${text.replace(/\s+/g, " ").trim()}; the target is ${target}`);
  }
}

/** The least speed ratios to the peer, and the most bytes. */
export interface CostTargets {
  readonly wall?: number;
  readonly cpu?: number;
  readonly memory?: number;
}
