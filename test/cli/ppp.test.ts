import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { runCli } from "../support/cli.ts";
import { expectClose } from "../support/expect.ts";
import {
  antennaText,
  broadcastText,
  HYDROSTATIC,
  MARKER,
  observationText,
  simulateEpochs,
  sp3Text,
  WET,
} from "../workflows/positioning/simulated-station.ts";

describe("gnsskit ppp, on simulated files", () => {
  let folder: string;
  let files: string[];

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "gnsskit-ppp-"));
    const observations = gzipSync(observationText(simulateEpochs({ count: 60, interval: 120 })));
    files = [antennaText(), sp3Text(), observations, broadcastText(), "notes"].map((content, i) => {
      writeFileSync(join(folder, `file${i}`), content);
      return join(folder, `file${i}`);
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it("prints one JSON document, with warnings and progress apart", async () => {
    const { json, stderr, exitCode } = await runCli(["ppp", ...files, "--json"], { columns: 80 });
    expect(exitCode).toBe(0);
    expectClose(json().position, MARKER, 0.02);
    expectClose(json().sigma, [0.01, 0.01, 0.01], 0.01);
    expectClose(json().geodetic.latitude, (-31.5 * Math.PI) / 180, 1e-8);
    expect(stderr).toMatch(/Reading files[\s\S]*warning: .*file4.*ignored/);
  });

  it("prints a table, and writes each smoothed epoch with its zenith delay", async () => {
    const csv = join(folder, "track.csv");
    const { stdout } = await runCli(["ppp", ...files, "--kinematic", "--smooth", "--systems", "gps,e", "--csv", csv]);
    expect(stdout).toMatch(/SIMULATED: kinematic PPP, smoothed[\s\S]*Longitude \(°\) +-64\.(400000|399999)/);
    const [header, ...rows] = readFileSync(csv, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const first = Object.fromEntries(header.map((name, i) => [name, rows[0][i]]));
    expect([rows.length, first.date]).toEqual([60, "2021-03-04T02:00:00.000 GPS"]);
    expectClose([first.x, first.y, first.z].map(Number), MARKER, 0.05);
    expectClose(Number(first.zenith_delay), HYDROSTATIC + WET, 0.01);
  });

  it("does single point on request, with the systems, mask and interval given", async () => {
    const run = async (...options) => (await runCli(["ppp", ...files, "--single-point", "--json", ...options])).json();
    const all = await run("--interval", "1200");
    const fewer = await run("--interval", "1200", "--systems", "GE", "--elevation-mask", "25");
    expect([all.method, all.epochs]).toEqual(["single-point", 6]);
    expect(fewer.code.count).toBeLessThan(all.code.count);
    expectClose(all.position, MARKER, 2);
  });

  it.each([
    [() => [files[1]], /no RINEX observation file/],
    [() => [files[2]], /no orbits/],
    [() => [...files, "--systems", "X"], /one of G, E, got "X"/],
    [() => [...files, "--elevation-mask", "95"], /--elevation-mask/],
    [() => [...files, "--csv", files[2]], /one of the inputs/],
  ])("answers mistake %# with one line", async (args, message) => {
    const { stdout, stderr, exitCode } = await runCli(["ppp", ...args()]);
    expect([stdout, stderr.trim().split("\n").length, exitCode > 0]).toEqual(["", 1, true]);
    expect(stderr).toMatch(message);
  });
});
