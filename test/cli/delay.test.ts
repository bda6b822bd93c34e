import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { register } from "../../src/cli/commands/delay.ts";
import { simulatedIonex } from "../formats/ionex/simulated-file.ts";
import { vtecFrame } from "../formats/rtcm/simulated-frames.ts";
import { runCli } from "../support/cli.ts";
import { expectClose } from "../support/expect.ts";
import { dataPath, hasData } from "../support/shared.ts";

const folder = mkdtempSync(join(tmpdir(), "gnsskit-delay-"));
afterAll(() => rmSync(folder, { recursive: true }));
function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const delay = (line, ...files) =>
  runCli(["delay", ...`--site -45,-160,0 --date 2024-08-22T00:00:00Z ${line}`.trim().split(" "), ...files], {
    commands: [register],
  });

it("uses measured weather, in the units people have it in", async () => {
  for (const weather of [
    "--pressure 1000hPa --temperature 20°C --humidity 100%",
    "--pressure 100000 --temperature 293.15 --humidity 100",
  ]) {
    const result = (await delay(`--elevation 90 --json ${weather}`)).json();
    expectClose(result.troposphere, 2.2768 + 0.002277 * (1255 / 293.15 + 0.05) * 23.393, 1e-4);
    expect(result).toMatchObject({ ionosphere: null, elevation: Math.PI / 2, frequency: 1575.42e6 });
  }
});

it("prints a table over elevations when none is given", async () => {
  expect((await delay("")).stdout).toMatch(/Niell[\s\S]*\n +3\.00 [\s\S]*\n +90\.00 +2\.3070 /);
  const [niell, gmf, laser] = [
    await delay("--json"),
    await delay("--json --mapping GMF"),
    await delay("--json --wavelength 532"),
  ];
  const lowest = (run) => run.json().rows[0].troposphere;
  expect(lowest(gmf)).not.toBe(lowest(niell));
  expectClose(lowest(gmf), lowest(niell), 0.2);
  expectClose(laser.json().rows.at(-1).troposphere, 2.45, 0.005);
});

it("takes several IONEX files, or an RTCM stream", async () => {
  const maps = [saved("b", simulatedIonex(22)), saved("a", simulatedIonex(21))];
  expectClose(
    (await delay("--elevation 90 --frequency L2 --json --ionosphere", ...maps)).json().ionosphere,
    (17.6 * 40.3e16) / 1227.6e6 ** 2,
    1e-9,
  );
  const stream = saved("c", Uint8Array.from(vtecFrame(4076, 340_000)));
  expect((await delay("--ionosphere", stream)).stderr).toMatch(/^error: .*too old.*\n$/);
  expectClose(
    (await delay("--elevation 90 --json --max-age any --ionosphere", stream)).json().ionosphere,
    (20 * 40.3e16) / 1575.42e6 ** 2,
    1e-4,
  );
});

it("warns below the horizon", async () => {
  const result = await delay("--elevation -2 --json");
  expect([result.exitCode, result.json().total]).toEqual([0, 0]);
  expect(result.stderr).toMatch(/below the horizon/);
});

it.each([
  ["--elevation 120", /-90° to 90°/],
  ["--pressure 1013", /hectopascals/],
  ["--temperature 15", /Celsius/],
  ["--humidity 0.6", /60% or 0.6%/],
  ["--frequency 0", /frequency/],
  ["--mapping vmf", /niell or gmf/],
  ["--wavelength 532 --mapping gmf", /cannot be used with/],
  ["--ionosphere no-such-file", /cannot read/],
])("refuses %s in one line", async (line, message) => {
  const { exitCode, stdout, stderr } = await delay(line);
  expect(exitCode).not.toBe(0);
  expect([stdout, stderr.trimEnd().split("\n")]).toEqual(["", [expect.stringMatching(message)]]);
});

it.skipIf(!hasData)("prints both delays from a real stream", async () => {
  const line = "--site 48.1,11.6,520 --date 2024-03-24T08:25:00Z --azimuth 120 --elevation 30 --ionosphere";
  const { stdout } = await delay(line, dataPath("ssr/igs-ssr-im201.rtcm3"));
  expect(stdout).toMatch(/SSR VTEC[\s\S]*\n +30\.00( +\d+\.\d{4}){5}\n$/);
});
