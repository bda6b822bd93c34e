import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { COLORS, chartFigure } from "../../src/cli/report/chart.ts";
import { renderPage } from "../../src/cli/report/page.ts";
import { MARKUP, madeUpFitPage, simulatedJobs } from "../cli/report/simulated-jobs.ts";
import { dataPath, hasData } from "../support/shared.ts";
import { simulateEpochs } from "../workflows/positioning/simulated-station.ts";
import { rowsOf, scrollsSideways, useChromium } from "./chromium.ts";

const jobs = simulatedJobs();
const open = useChromium();
const openFile = (path, screen?) => open(pathToFileURL(path).href, screen);
const openReport = async (args) => openFile((await jobs.report(args)).path);

/** For each chart under `within`, the columns that hold the colour, as fractions of the plotting area's width. */
const columnsIn = (page, color, within = "") =>
  page.$$eval(
    `${within} .plot`,
    (boxes, wanted) =>
      boxes.map((box) => {
        const [canvas, area] = [box.querySelector("canvas"), box.querySelector(".u-over")];
        if (canvas === null) return [];
        const [top, scale] = [area.offsetTop, devicePixelRatio];
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const { data, width } = copy.getImageData(0, scale * top, canvas.width, scale * area.clientHeight);
        const columns = new Set<number>();
        for (let i = 0; i < data.length; i += 4) {
          if (data[i + 3] > 100 && wanted.every((part, k) => Math.abs(data[i + k] - part) < 12))
            columns.add((i / 4) % width);
        }
        return [...columns].map((column) => (column / scale - area.offsetLeft) / area.clientWidth);
      }),
    color,
  );
const [BLUE, PURPLE] = [
  [0, 114, 178],
  [123, 63, 160],
];

/** It has so many charts, each with a line, and they fit a phone too. */
async function expectDrawn(page, count) {
  const drawn = async () => (await columnsIn(page, BLUE)).map((columns) => columns.length > 0);
  await expect.poll(drawn).toEqual(Array(count).fill(true));
  await page.setViewportSize({ width: 360, height: 700 });
  const widest = () => page.$$eval("canvas", (all) => Math.max(...all.map((canvas) => canvas.clientWidth)));
  await expect.poll(widest).toBeLessThan(360);
  expect(await scrollsSideways(page)).toBe(false);
  expect(await page.innerText("body")).not.toMatch(/NaN|undefined|null/);
}

describe("on simulated files", () => {
  it("draws the fit report", async () => {
    const page = await openReport(jobs.fit());
    expect((await rowsOf(page, "#summary"))[2]).toEqual(["G03", "–", "–", "failed"]);
    await expectDrawn(page, 3);
  });

  it("draws the ppp report, where a marker's name stays text", async () => {
    const page = await openReport(jobs.ppp(undefined, MARKUP));
    expect([await page.title(), await page.textContent("h1")]).toEqual(Array(2).fill(`${MARKUP}: static PPP`));
    expect([await page.locator("img").count(), await page.locator(".sky svg").count()]).toEqual([0, 2]);
    await expectDrawn(page, 4);
  });

  it("shows values that are off the scale on zooming in, and goes back on a double click", async () => {
    const series = [{ label: "Line", color: COLORS[0], values: [50, 50, 0, 0, 0] }];
    const axes = { xLabel: "x (s)", xUnit: "s", yName: "y", yUnit: "m", yRange: [-1, 1] as const, decimals: 0 };
    const body = chartFigure({ title: "Cut", ...axes, x: [0, 1, 2, 3, 4], series });
    const report = renderPage({ title: "Cut", subtitle: [], facts: [], warnings: [], files: [], body });
    const page = await openFile(jobs.saved("cut.html", report));
    const lineStart = async () => Math.min(...(await columnsIn(page, BLUE))[0]);
    await expect.poll(lineStart).toBeCloseTo(0.5, 1);
    const { x, y, width } = await page.locator(".u-over").boundingBox();
    await page.mouse.move(x + 0.8 * width, y + 20);
    await page.mouse.down();
    await page.mouse.move(x - 1, y + 20, { steps: 3 });
    await page.mouse.up();
    await expect.poll(lineStart).toBeCloseTo(0, 1);
    await page.mouse.dblclick(x + 50, y + 20);
    await expect.poll(lineStart).toBeCloseTo(0.5, 1);
  });

  it("draws the ppp report of one epoch", async () => {
    const page = await openReport(jobs.ppp(simulateEpochs({ count: 1 })));
    await expect.poll(() => page.locator("canvas").count()).toBe(4);
    expect(await page.innerText("body")).not.toMatch(/NaN|undefined/);
  });

  it("draws the delay report that the command writes when run from source", async () => {
    const path = join(jobs.folder, "source.html");
    execFileSync(process.execPath, ["--import", "tsx", "src/cli/main.ts", ...jobs.delay(), "--report", path], {
      stdio: "pipe",
    });
    await expectDrawn(await openFile(path), 1);
  });
});

describe("a fit of 80 satellites", () => {
  const path = jobs.saved("many.html", madeUpFitPage(80));

  it("marks a maneuver at its time, gives values under the pointer, and zooms", async () => {
    const page = await openFile(path);
    await page.click("#summary >> text=G05");
    const marks = () => columnsIn(page, PURPLE, "#G05");
    await expect.poll(async () => (await marks())[0][0]).toBeCloseTo(0.25, 1.7);
    expect((await marks())[1]).toEqual([]);

    const { x, y, width } = await page.locator("#G05 .u-over").first().boundingBox();
    await page.mouse.move(x + width / 2, y + 20);
    const tip = page.locator("#G05 .tip").first();
    await expect
      .poll(() => tip.textContent())
      .toMatch(/^2020-06-25 (11:55|12:00|12:05):00 GPS\nRadial: 1.50 cm\nAlong-track: −2.00 cm/);
    await page.mouse.down();
    await page.mouse.move(x + 1, y + 20, { steps: 3 });
    await page.mouse.up();
    await expect.poll(async () => (await marks())[0][0]).toBeCloseTo(0.5, 1.5);
  });

  it("finds the worst satellite on a phone, which draws only the charts near the view", async () => {
    const page = await openFile(path, { width: 360, height: 700, deviceScaleFactor: 3 });
    await page.click("th >> text=Fit");
    expect((await rowsOf(page, "#summary"))[0]).toEqual(["G80", "104.0", "104.0", "ok"]);
    await page.click("#summary tbody a");
    await expect.poll(() => page.locator("#G80 canvas").count()).toBe(2);
    await expect.poll(() => page.locator("canvas").count()).toBeLessThan(12);
    expect(await scrollsSideways(page)).toBe(false);
  });
});

describe.skipIf(!hasData)("on real files", () => {
  it("marks the burn of G05 on 31 August 2017, at 21:32", async () => {
    const [day, next, eop] = ["orbits/com19644.sp3.gz", "orbits/com19645.sp3.gz", "eop/finals2000A.data"].map(dataPath);
    const page = await openReport(["fit", day, eop, "--against", next, "--satellites", "G05,E11"]);
    await expect.poll(async () => (await columnsIn(page, PURPLE, "#G05"))[0][0]).toBeCloseTo(21.54 / 24, 1.7);
    await expectDrawn(page, 4);
  });

  it("draws a day of PPP", async () => {
    const files = [
      "ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
      "GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz",
      "esbc_composite.atx.gz",
    ];
    await expectDrawn(
      await openReport(["ppp", ...files.map((name) => dataPath(`ppp/esbc/${name}`)), "--interval", "900"]),
      4,
    );
  });

  it("draws the delays of an RTCM message", async () => {
    const args = "delay --site 48.1,11.6,520 --date 2024-03-24T08:25:00Z --elevation 30 --ionosphere".split(" ");
    await expectDrawn(await openReport([...args, dataPath("ssr/igs-ssr-im201.rtcm3")]), 1);
  });
});
