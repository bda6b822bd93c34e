// Command lines on simulated files, for the tests of the reports here and in a browser.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AbsoluteDate, TimeScales } from "gnsskit/time";
import { afterAll, expect } from "vitest";
import { fitReport } from "../../../src/cli/report/fit-report.ts";
import { simulatedIonex } from "../../formats/ionex/simulated-file.ts";
import { sp3Sample } from "../../formats/samples/products.ts";
import { runCli } from "../../support/cli.ts";
import {
  antennaText,
  broadcastText,
  observationText,
  simulateEpochs,
  sp3Text,
} from "../../workflows/positioning/simulated-station.ts";

/** It has no slash, so it can name a file. */
export const MARKUP = `<img src=x onerror="alert(1)">&amp;'<!--<script>`;

/** Jobs in a folder that goes when the calling test file ends. */
export function simulatedJobs() {
  const folder = mkdtempSync(join(tmpdir(), "gnsskit-report-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  let reports = 0;
  const saved = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return {
    folder,
    saved,

    /** Four hours of Keplerian orbits, of which G03 has too few positions, and the next three hours. */
    fit() {
      const edit = (line, id, epoch) => (id === "G03" && epoch > 3 ? undefined : line);
      const arc = saved("arc.sp3", sp3Sample({ ids: ["G01", "G02", "G03"], count: 17, edit }));
      return ["fit", arc, "--against", saved("next.sp3", sp3Sample({ ids: ["G01"], start: 15_300 }))];
    },

    delay: (maps = simulatedIonex(), name = "maps.inx") => [
      ..."delay --site -45,-160,0 --date 2024-08-22T00:00:00Z --frequency L2 --ionosphere".split(" "),
      saved(name, maps),
    ],

    ppp(epochs = simulateEpochs({ count: 60, interval: 120 }), marker = "SIMULATED") {
      const observations = observationText(epochs).replace("SIMULATED".padEnd(60), marker.padEnd(60));
      return [
        "ppp",
        ...[antennaText(), sp3Text(), observations, broadcastText()].map((text, i) => saved(`ppp${i}`, text)),
      ];
    },

    /** Runs a command with `--report`. */
    async report(args) {
      const path = join(folder, `report${reports++}.html`);
      const run = await runCli([...args, "--report", path]);
      expect(run.exitCode, run.stderr).toBe(0);
      return { ...run, path, page: readFileSync(path, "utf8") };
    },
  };
}

/** The page of `count` made-up fits of a day. Satellite n has residuals of 3, 4 and 12 times n mm; G05 burns at 06:00. */
export function madeUpFitPage(count, seconds = Array.from({ length: 289 }, (_, i) => 300 * i)) {
  const start = AbsoluteDate.parse("2020-06-25T00:00 GPS");
  const fits = Array.from({ length: count }, (_, i) => {
    const size = (i + 1) / 1000;
    const rows = (offset) => seconds.map((t) => [offset + t, 3 * size, -4 * size, 12 * size] as const);
    return {
      id: `G${String(i + 1).padStart(2, "0")}`,
      ...{ status: "ok" as const, reason: null, state: null, parameters: {}, warnings: [] },
      ...{ rms: 13 * size, predictionRms: 13 * size, residuals: rows(0), predictionResiduals: rows(86_400) },
      maneuvers: i === 4 ? [{ date: "2020-06-25T06:00:00.000 GPS", deltaV: [0, -0.25, 0.01] }] : [],
    };
  });
  const arc = { start, end: start.shiftedBy(86_400), timeScale: TimeScales.DEFAULT.get("GPS") };
  return fitReport({ fits, ...arc, withPrediction: true, warnings: [], files: [] });
}
