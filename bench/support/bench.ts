import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Rolldown } from "tsdown";
import type { Timing } from "../programs/timer.ts";
import { buildEigen, buildOrekit, findRtklib, type Peer } from "./peers.ts";
import { CACHE, type Command, HAS_GNU_TIME, ROOT, run } from "./process.ts";
import { Report } from "./report.ts";

export const DEFAULT_DATA: string = resolve(ROOT, "../shared/data");
export const EARTH_ORIENTATION = "eop/finals2000A.data";
const OREKIT_DATA = ["orekit", "eop", "gravity"];

export interface BenchOptions {
  readonly data: string;
  readonly orekit: string;
  readonly withPeers: boolean;
  readonly quick: boolean;
}

type PeerName = "Orekit" | "RTKLIB" | "Eigen";

/** What the workloads share: our programs, the peers, the real files and the report. */
export class Bench {
  readonly report = new Report();
  private readonly options: BenchOptions;
  private readonly peers = new Map<PeerName, Peer | Error>();

  constructor(options: BenchOptions) {
    this.options = options;
  }

  /** Builds the package, and turns our programs into JavaScript that imports it, so that they run with no loader. */
  async prepare(build: boolean): Promise<void> {
    if (build) run(["npm", "run", "build"]);
    if (!existsSync(join(ROOT, "dist/index.js"))) throw new Error("there is no dist/: run npm run build");
    mkdirSync(CACHE, { recursive: true });
    await Rolldown.build({
      input: ["time-call", "fit-laser"].map((name) => join(ROOT, `bench/programs/${name}.ts`)),
      external: [/^gnsskit/, "ml-matrix"],
      platform: "node",
      tsconfig: false,
      output: { dir: join(CACHE, "programs") },
    });
    if (!HAS_GNU_TIME) this.report.skip("CPU time and memory of processes", "GNU time is not installed (Debian: time)");
    if (!existsSync(this.dataPath(EARTH_ORIENTATION))) {
      this.report.skip("Earth orientation in calls", `there is no ${this.dataPath(EARTH_ORIENTATION)}`);
    }
  }

  /** How often to repeat a whole process. */
  runs(count: number): number {
    return this.options.quick ? 1 : count;
  }

  dataPath(name: string): string {
    return resolve(this.options.data, name);
  }

  /** Whether the real files are there. If not, `what` is reported as skipped. */
  hasData(what: string, names: readonly string[]): boolean {
    const missing = names.map((name) => this.dataPath(name)).find((path) => !existsSync(path));
    if (missing !== undefined) this.report.skip(what, `there is no ${missing}`);
    return missing === undefined;
  }

  /** The built command line. */
  cli(...args: string[]): Command {
    return [process.execPath, join(ROOT, "dist/cli.js"), ...args];
  }

  /** One of bench/programs. */
  program(name: string, ...args: string[]): Command {
    return [process.execPath, join(CACHE, `programs/${name}.js`), ...args];
  }

  /** Times a call in a process of its own. */
  time(name: string, ...sizes: number[]): Timing {
    return JSON.parse(run(this.program("time-call", this.dataPath("."), this.round(), name, ...sizes.map(String))));
  }

  timeOrekit(name: string, ...sizes: number[]): Timing | undefined {
    const command = this.orekit("Calls", this.round(), name, ...sizes.map(String));
    return command && JSON.parse(run(command));
  }

  timeEigen(...sizes: number[]): Timing | undefined {
    const command = this.peer("Eigen", buildEigen);
    return command && JSON.parse(run([...command, this.round(), ...sizes.map(String)]));
  }

  /** One of the Java programs, or undefined if Orekit is skipped. */
  orekit(mainClass: string, ...args: string[]): Command | undefined {
    if (this.options.withPeers && !this.hasData("Orekit", OREKIT_DATA)) return undefined;
    const command = this.peer("Orekit", () => buildOrekit(this.options.orekit));
    return command && [...command, mainClass, this.dataPath("."), ...args];
  }

  rtklib(...args: string[]): Command | undefined {
    const command = this.peer("RTKLIB", findRtklib);
    return command && [...command, ...args];
  }

  /** Seconds of CPU time in each round of calls. */
  private round(): string {
    return this.options.quick ? "0.05" : "0.4";
  }

  private peer(name: PeerName, prepare: () => Peer): Command | undefined {
    if (!this.peers.has(name)) {
      try {
        if (!this.options.withPeers) throw new Error("--no-peers was given");
        const peer = prepare();
        this.peers.set(name, peer);
        this.report.note("peer", `${name} ${peer.version}`);
      } catch (error) {
        this.peers.set(name, error as Error);
        this.report.skip(name, (error as Error).message);
      }
    }
    const peer = this.peers.get(name);
    return peer instanceof Error ? undefined : peer?.command;
  }
}
