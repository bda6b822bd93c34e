import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Rolldown } from "tsdown";
import type { Bench } from "../support/bench.ts";
import { CACHE, type Command, measureInTurn, ROOT } from "../support/process.ts";
import { duration, size } from "../support/report.ts";

function script(name: string, text: string): Command {
  const path = join(CACHE, `${name}.mjs`);
  writeFileSync(path, text);
  return [process.execPath, path];
}

export async function imports(bench: Bench): Promise<void> {
  const { report } = bench;
  const scripts = [script("bare", ""), script("root", 'import "gnsskit";'), script("time", 'import "gnsskit/time";')];
  const [bare, root, time] = measureInTurn(scripts, bench.runs(21));
  report.note("bare Node, on an empty module", duration(bare.wall));
  report.atMost('import "gnsskit", beyond that', root.wall - bare.wall, 0.1, duration);
  report.atMost('import "gnsskit/time", beyond that', time.wall - bare.wall, 0.02, duration);
  const input = join(ROOT, "dist/time.js");
  const { output } = await Rolldown.build({ input, write: false, tsconfig: false, output: { minify: true } });
  report.atMost("all of gnsskit/time, minified and gzipped", gzipSync(output[0].code).length, 15_000, size);
}
