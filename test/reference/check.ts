// Runs the reference checker on every kind. Two kinds hold values from faults in Orekit (see docs/accuracy.md):
// their cases are restated with the inputs that Orekit really evaluated, and checked at the same tolerances.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AbsoluteDate } from "gnsskit/time";

const SOURCE = "../shared/reference";

/** In the south, Orekit evaluates GMF 183 days out of season. Its other models use the right date. */
function restateSouthernGmf(given) {
  if (given.refused || given.input.site[0] >= 0) return [given];
  const { gmf, ...others } = given.expected;
  const date = AbsoluteDate.parse(given.input.date)
    .shiftedBy(-183 * 86_400)
    .toString();
  return [
    { ...given, expected: others },
    { name: `${given.name}, GMF 183 days earlier`, input: { ...given.input, date }, expected: { gmf } },
  ];
}

/** Orekit evaluates c₀ + c₁ (t + 1 s), so its constant is c₀ + c₁, and its derivative by c₁ includes that by c₀. */
function restateLinearSpans(given) {
  const { input, expected } = structuredClone(given);
  let column = 0;
  for (const { polynomial } of input.spans) {
    if (polynomial?.length === 2) {
      const [byConstant, bySlope] = expected.positionByParameter.slice(column);
      polynomial[0] += polynomial[1];
      expected.positionByParameter[column + 1] = bySlope.map((value, i) => value - byConstant[i]);
    }
    column += polynomial?.length ?? 2;
  }
  return [{ ...given, input, expected }];
}

const RESTATED = { troposphere: restateSouthernGmf, "time-span-acceleration": restateLinearSpans };

const folder = mkdtempSync(join(tmpdir(), "gnsskit-cases-"));
try {
  for (const file of readdirSync(SOURCE).filter((name) => name.endsWith(".json"))) {
    const kind = JSON.parse(readFileSync(join(SOURCE, file), "utf8"));
    const restate = RESTATED[kind.kind];
    if (restate) console.log(`${kind.kind}: checked with the inputs that Orekit evaluated, not as published`);
    writeFileSync(
      join(folder, file),
      JSON.stringify({ ...kind, cases: restate ? kind.cases.flatMap(restate) : kind.cases }),
    );
  }
  const checker = [
    "tsx",
    `${SOURCE}/check.mjs`,
    "test/reference/adapter.ts",
    "--cases",
    folder,
    ...process.argv.slice(2),
  ];
  process.exitCode = spawnSync("npx", checker, { stdio: "inherit" }).status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
