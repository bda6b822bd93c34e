import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { inspectFile } from "gnsskit/formats";
import { afterAll, describe, expect, it } from "vitest";
import { register } from "../../../src/cli/commands/inspect.ts";
import { runCli } from "../../support/cli.ts";
import { SAMPLES } from "../samples/catalog.ts";
import { rinexSample, simulatedEpochs } from "../samples/observations.ts";
import { sp3Sample } from "../samples/products.ts";

describe("inspectFile", () => {
  it.each(SAMPLES)("counts $name in one pass", ({ content, format, counts }) => {
    expect(inspectFile([gzipSync(content)].values())).toMatchObject({ format, counts, warnings: [] });
  });

  it("counts a repeated epoch once", () => {
    const epochs = simulatedEpochs();
    const summary = inspectFile(rinexSample(3.05, epochs.toSpliced(3, 0, epochs[1])));
    expect(summary).toMatchObject({ counts: { epochs: 6 }, warnings: [{ code: "EPOCH_ORDER" }] });
  });
});

describe("gnsskit inspect", () => {
  const folder = mkdtempSync(join(tmpdir(), "gnsskit-inspect-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const save = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const inspect = (...args) => runCli(["inspect", ...args], { commands: [register] });

  it("prints JSON whatever the file's name, with warnings on standard error", async () => {
    const run = await inspect(save("notes.txt", gzipSync(sp3Sample({ scale: "UTC" }).replace("EOF\n", ""))), "--json");
    expect(run.json()).toMatchObject({
      format: "sp3",
      epochs: 12,
      satellites: 2,
      timeScale: "UTC",
      start: "2020-06-25T00:00:00.000 UTC",
      end: "2020-06-25T02:45:00.000 UTC",
      warnings: [{ code: "POSSIBLY_TRUNCATED" }],
    });
    expect([run.exitCode, run.stderr]).toEqual([0, expect.stringMatching(/^warning: .*notes\.txt, line 53: .*EOF/)]);
  });

  it("prints a table in which a file's text cannot steer the terminal", async () => {
    const { stdout } = await inspect(save("site.rnx", rinexSample(3.05).replace("SITE", "\x1b[2J")));
    expect(stdout).toMatch(/^Epochs +6$/m);
    expect(stdout).toMatch(/^Marker +\\u001b\[2J$/m);
  });

  it("goes on past a bad file among several, and fails", async () => {
    const files = [save("login.gz", "<html></html>"), save("orbit", sp3Sample())];
    const run = await inspect(...files, "--json");
    expect(run.json()).toMatchObject([{ error: { code: "WRONG_FORMAT" } }, { format: "sp3" }]);
    expect(run.exitCode).toBe(1);
    const alone = await inspect(files[0]);
    expect([alone.stdout, alone.stderr.split("\n").length, alone.exitCode > 0]).toEqual(["", 2, true]);
  });
});
