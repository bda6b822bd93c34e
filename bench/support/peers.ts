import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CACHE, type Command, ROOT, run, tryRun } from "./process.ts";

export const DEFAULT_OREKIT = "13.1";
export const PEER_SOURCES: string = join(ROOT, "bench/peers");

/** A peer that is ready to run. The functions that make one throw the reason if they cannot. */
export interface Peer {
  readonly version: string;
  readonly command: Command;
}

function need(command: Command, debianPackage: string): string {
  const output = tryRun(command);
  if (output === undefined) throw new Error(`${command[0]} is not installed (Debian: ${debianPackage})`);
  return output;
}

/** Fetches Orekit with Maven, once, and compiles the Java programs against it. */
export function buildOrekit(version: string): Peer {
  if (!/^\d[\w.-]*$/.test(version)) throw new Error(`--orekit must be a version such as 13.1, got ${version}`);
  const java = need(["javac", "-version"], "default-jdk-headless").trim().split(" ").at(-1);
  const sources = join(PEER_SOURCES, "orekit");
  const folder = join(CACHE, `orekit-${version}`);
  const list = join(folder, "classpath.txt");
  mkdirSync(folder, { recursive: true });
  if (!existsSync(list) || !readFileSync(list, "utf8").split(delimiter).every(existsSync)) {
    need(["mvn", "-version"], "maven");
    const settings = [`-Dorekit.version=${version}`, `-Dmdep.outputFile=${list}`];
    if (
      tryRun(["mvn", "-B", "-f", join(sources, "pom.xml"), ...settings, "dependency:build-classpath"]) === undefined
    ) {
      throw new Error(`Maven could not fetch org.orekit:orekit:${version}; try another with --orekit`);
    }
  }
  const jars = readFileSync(list, "utf8");
  const files = readdirSync(sources).filter((name) => name.endsWith(".java"));
  run(["javac", "-cp", jars, "-d", folder, ...files], sources);
  return { version: `${version} on Java ${java}`, command: ["java", "-cp", folder + delimiter + jars] };
}

/** Compiles the Eigen program for this very processor. */
export function buildEigen(): Peer {
  const compiler = need(["g++", "-dumpfullversion"], "g++").trim();
  const include = ["/usr", "/usr/local", "/opt/homebrew"].map((prefix) => `${prefix}/include/eigen3`).find(existsSync);
  if (include === undefined) throw new Error("Eigen is not installed (Debian: libeigen3-dev)");
  const program = join(CACHE, "kalman-update");
  const flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DEIGEN_DONT_PARALLELIZE", `-I${include}`];
  run(["g++", ...flags, join(PEER_SOURCES, "eigen/kalman-update.cpp"), "-o", program]);
  return { version: `${run([program]).trim()}, g++ ${compiler} -O3 -march=native`, command: [program] };
}

export function findRtklib(): Peer {
  need(["rnx2rtkp", "-?"], "rtklib");
  return {
    version: tryRun(["dpkg-query", "-W", "rtklib"])?.split(/\s+/)[1] || "of unknown version",
    command: ["rnx2rtkp"],
  };
}
