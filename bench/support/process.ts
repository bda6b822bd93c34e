import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));
/** Build products and expanded files. It lies inside the package, so that `gnsskit` there means dist/. */
export const CACHE: string = fileURLToPath(new URL("../.cache/", import.meta.url));

export type Command = readonly [program: string, ...args: string[]];

/** What a whole process cost, in seconds and bytes. Without GNU time, only `wall` is known. */
export interface Cost {
  readonly wall: number;
  readonly cpu: number | undefined;
  readonly memory: number | undefined;
  readonly output: string;
}

function spawn([program, ...args]: Command, cwd: string): { stdout: string; stderr: string } {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (error !== undefined) throw new Error(`${program} could not be run: ${error.message}`);
  if (status !== 0) throw new Error(`${program} failed: ${`${stdout}${stderr}`.trim().slice(-1000)}`);
  return { stdout, stderr };
}

/** Runs a program to its end, and gives its standard output. */
export function run(command: Command, cwd: string = ROOT): string {
  return spawn(command, cwd).stdout;
}

/** What a program prints, or undefined if it is absent or fails. */
export function tryRun(command: Command): string | undefined {
  try {
    const { stdout, stderr } = spawn(command, ROOT);
    return stdout + stderr;
  } catch {
    return undefined;
  }
}

export const HAS_GNU_TIME: boolean = tryRun(["time", "--version"])?.includes("GNU") ?? false;

/** One run, from start to exit. CPU time is user plus system, over all threads; memory is the peak resident set. */
export function measure(command: Command, cwd: string = ROOT): Cost {
  const start = performance.now();
  const { stdout, stderr } = spawn(HAS_GNU_TIME ? ["time", "-f", "\n%U %S %M", ...command] : command, cwd);
  const wall = (performance.now() - start) / 1000;
  if (!HAS_GNU_TIME) return { wall, cpu: undefined, memory: undefined, output: stdout };
  const [user, system, kibibytes] = stderr.trim().split(/\s+/).slice(-3).map(Number);
  return { wall, cpu: user + system, memory: 1024 * kibibytes, output: stdout };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the commands in turn, so that a slow spell falls on all alike. Gives median times and the largest memory. */
export function measureInTurn(commands: readonly Command[], runs: number, cwd: string = ROOT): Cost[] {
  const rounds = Array.from({ length: runs }, () => commands.map((command) => measure(command, cwd)));
  return commands.map((_, index) => {
    const costs = rounds.map((round) => round[index]);
    return {
      wall: median(costs.map(({ wall }) => wall)),
      cpu: HAS_GNU_TIME ? median(costs.map(({ cpu }) => cpu as number)) : undefined,
      memory: HAS_GNU_TIME ? Math.max(...costs.map(({ memory }) => memory as number)) : undefined,
      output: costs[0].output,
    };
  });
}
