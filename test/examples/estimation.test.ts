import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { runWholeDesign } from "../../examples/whole-design.ts";
import { expectClose } from "../support/expect.ts";
import { dataPath, hasData } from "../support/shared.ts";
import { simulatedLaserFiles } from "../workflows/laser-fit/simulated.ts";

let runs = 0;

/** Runs an example in this process, as if from a command line. */
async function run(name, args = []) {
  const result = { stdout: "", stderr: "", exitCode: 0 };
  const spies = [
    ["log", "stdout"],
    ["error", "stderr"],
  ].map(([method, stream]) =>
    vi.spyOn(console, method).mockImplementation((text) => {
      result[stream] += `${text}\n`;
    }),
  );
  const { argv, exitCode } = process;
  process.argv = ["node", name, ...args];
  try {
    await import(/* @vite-ignore */ `${new URL(`../../examples/${name}.ts`, import.meta.url).href}?run=${runs++}`);
    result.exitCode = Number(process.exitCode ?? 0);
  } finally {
    Object.assign(process, { argv, exitCode });
    for (const spy of spies) spy.mockRestore();
  }
  return result;
}

const numbersIn = (text, pattern) => pattern.exec(text).slice(1).map(Number);

it.each([1, 2])("the whole design is recovered from a wrong guess (seed %d)", (seed) => {
  const { quantities, reducedChiSquare, result } = runWholeDesign(seed);
  const kinds = [/^[PV][xyz]$/, /acceleration/, /thrust/, /burn time/, /zenith delay/];
  expect(kinds.map((kind) => quantities.filter(({ name }) => kind.test(name)).length)).toEqual([6, 3, 1, 1, 8]);
  for (const { name, truth, guess, estimate, sigma } of quantities) {
    expectClose(estimate, truth, 4 * sigma, name);
    expect(Math.abs(guess - truth), `the guess of ${name} is wrong`).toBeGreaterThan(4 * sigma);
  }
  expectClose(reducedChiSquare, 1, 3 * Math.sqrt(2 / result.degreesOfFreedom));
});

it.each([
  ["custom-measurement", 1.5, 0.1],
  ["custom-modifier", 0.8, 0.01],
])("%s estimates its own driver", async (name, truth, mostSigma) => {
  const [value, sigma] = numbersIn((await run(name)).stdout, /: (\S+) ± (\S+) m/);
  expect(sigma).toBeLessThan(mostSigma);
  expectClose(value, truth, 4 * sigma);
});

it("laser-fit takes simulated files in any order, and says what it lacks", async () => {
  const folder = mkdtempSync(join(tmpdir(), "gnsskit-laser-"));
  try {
    const { crd, sinex, truth, count } = simulatedLaserFiles();
    const files = [sinex, crd].map((text, i) => {
      writeFileSync(join(folder, `${i}`), text);
      return join(folder, `${i}`);
    });
    const guess = [
      `--date=${truth.date}`,
      ...["position", "velocity"].map((key) => `--${key}=${truth[key].toArray().map(Math.round)}`),
    ];
    const { stdout, stderr, exitCode } = await run("laser-fit", [...files, ...guess, "--area=1e-6"]);
    // The simulated stations have no tides, which the fit applies.
    expectClose(numbersIn(stdout, /Px +(\S+)/), truth.position.x, 1);
    expect([exitCode, ...numbersIn(stdout, /^(\d+) ranges/)]).toEqual([0, count]);
    expect(stderr).toMatch(/warning: there is no Earth orientation/);
    expect(await run("laser-fit", files)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/^error: .* give --date/),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
});

it.skipIf(!hasData)("laser-fit agrees with Orekit 13.1.7 on 95 real LAGEOS-2 ranges", async () => {
  const names = [
    "slr/lageos2_20160214.npt",
    "slr/slrf2014.snx",
    "slr/eccentricities.snx",
    "eop/finals2000A.data",
    "gravity/eigen-6s-20.gfc",
  ];
  const { stdout, stderr } = await run("laser-fit", names.map(dataPath));
  const [ranges, centimetres] = numbersIn(stdout, /^(\d+) ranges, (\S+) cm/);
  expect([ranges, stderr]).toEqual([95, ""]);
  expect(centimetres).toBeLessThanOrEqual(4.1);
  expectClose(numbersIn(stdout, /Px +(\S+).*\nPy +(\S+).*\nPz +(\S+)/), [7526993.267, -9646310.557, 1464110.019], 0.1);
});
