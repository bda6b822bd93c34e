import { cpus, loadavg, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { Bench, DEFAULT_DATA } from "./support/bench.ts";
import { DEFAULT_OREKIT } from "./support/peers.ts";
import { arrays, knocke, range, ssrVtec, tracking, troposphere, week } from "./workloads/calls.ts";
import { fitGalileo, fitGps, fitLaser, fitThreads } from "./workloads/fits.ts";
import { imports } from "./workloads/imports.ts";
import { kalman } from "./workloads/kalman.ts";
import { positioningModes, ppp } from "./workloads/positioning.ts";
import { observations, scaling } from "./workloads/scaling.ts";

const WORKLOADS: Readonly<Record<string, (bench: Bench) => void | Promise<void>>> = {
  week,
  tracking,
  troposphere,
  "ssr-vtec": ssrVtec,
  knocke,
  range,
  arrays,
  kalman,
  import: imports,
  fit: fitGps,
  "fit-threads": fitThreads,
  "fit-galileo": fitGalileo,
  "fit-laser": fitLaser,
  ppp,
  positioning: positioningModes,
  scaling,
  observations,
};

const USAGE = `Usage: npm run bench -- [workload...] [options]

Times the built package beside its peers, and checks that the answers agree.
Workloads (default: all): ${Object.keys(WORKLOADS).join(" ")}

  --data <folder>     the real files (default: ../shared/data)
  --orekit <version>  of org.orekit:orekit, from Maven (default: ${DEFAULT_OREKIT})
  --no-peers          skip Orekit, RTKLIB and Eigen
  --no-build          use dist/ as it is
  --quick             short runs, too short to warm a JVM: for checking the harness

The exit code is 1 if a target is missed, an answer disagrees or a workload fails.`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      data: { type: "string", default: DEFAULT_DATA },
      orekit: { type: "string", default: DEFAULT_OREKIT },
      "no-peers": { type: "boolean", default: false },
      "no-build": { type: "boolean", default: false },
      quick: { type: "boolean", default: false },
      help: { type: "boolean", short: "h", default: false },
    },
  });
  if (values.help) return console.log(USAGE);
  const known = Object.keys(WORKLOADS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`a workload must be one of ${known.join(", ")}, got ${unknown}`);

  const bench = new Bench({ ...values, withPeers: !values["no-peers"] });
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.versions.node}, load average ${loadavg()[0].toFixed(1)}`);
  await bench.prepare(!values["no-build"]);
  for (const name of positionals.length > 0 ? positionals : known) {
    bench.report.begin(name);
    try {
      await WORKLOADS[name](bench);
    } catch (error) {
      bench.report.fail((error as Error).message);
    }
  }
  if (!bench.report.finish()) process.exitCode = 1;
}

main().catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
