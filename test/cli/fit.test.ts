import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { runCli } from "../support/cli.ts";
import { expectClose } from "../support/expect.ts";
import { dataPath, hasData } from "../support/shared.ts";
import { simulatedJobs } from "./report/simulated-jobs.ts";

const jobs = simulatedJobs();
const builtCommand = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

it("marks each satellite, warns of the missing Earth orientation, and shows progress on a screen", async () => {
  const run = await runCli([...jobs.fit(), "--json"], { columns: 80 });
  expect(run.exitCode).toBe(0);
  expect(run.stderr).toMatch(/warning: there is no Earth orientation/);
  expect(run.stderr).toMatch(/Fitting 3\/3/);
  // The simulated orbits feel no flattening, so they cannot fit well.
  expect(run.json().satellites).toMatchObject([
    { id: "G01", status: "poor-fit", rms: expect.any(Number), predictionRms: expect.any(Number), maneuvers: [] },
    { id: "G02", status: "poor-fit", predictionRms: null },
    { id: "G03", status: "failed", rms: null, reason: expect.stringMatching(/ten positions/) },
  ]);
});

it.each([
  [["--satellites", "E"], /no positions of E; the satellites are: G01 G02 G03/],
  [["--satellites", "5"], /system letter/],
  [["--degree", "70"], /0 to 36/],
  [["--threads", "0"], /--threads/],
])("refuses %j in one line", async (args, message) => {
  const { exitCode, stdout, stderr } = await runCli([...jobs.fit(), ...args]);
  expect([exitCode, stdout, stderr.trim().split("\n")]).toEqual([1, "", [expect.stringMatching(message)]]);
});

it("fails when no satellite can be fitted", async () => {
  expect((await runCli([...jobs.fit(), "--satellites", "G03"])).exitCode).toBe(1);
});

// Workers load the build, which `npm ci` makes.
it.skipIf(!existsSync(builtCommand))("gives the same bytes on worker threads", () => {
  const output = (threads) =>
    execFileSync(process.execPath, [builtCommand, ...jobs.fit(), "--json", "--threads", threads], {
      stdio: "pipe",
      encoding: "utf8",
    });
  const alone = output("1");
  expect(JSON.parse(alone).satellites).toHaveLength(3);
  expect(output("2")).toBe(alone);
});

it.skipIf(!hasData)("reports a real burn in the file's time scale, with the files in any order", async () => {
  const files = ["eop/finals2000A.data", "orbits/com19644.sp3.gz"].map(dataPath);
  const [{ status, maneuvers }] = (await runCli(["fit", ...files, "--satellites", "g5", "--json"])).json().satellites;
  expect([status, maneuvers[0].date]).toEqual(["ok", expect.stringMatching(/^2017-08-31T21:32:2\d\.\d{3} GPS$/)]);
  expectClose(maneuvers[0].deltaV, [0.0003, -0.2034, 0.0005], 0.001);
});
