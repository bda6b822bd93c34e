import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type PreviewServer, preview, type Rolldown } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { simulatedIonex } from "../formats/ionex/simulated-file.ts";
import { frame, vtecFrame } from "../formats/rtcm/simulated-frames.ts";
import { clockSample, sp3Sample, truePosition } from "../formats/samples/products.ts";
import { expectClose } from "../support/expect.ts";
import { hasData, readData } from "../support/shared.ts";
import { rowsOf, scrollsSideways, useChromium } from "./chromium.ts";

const outDir = mkdtempSync(join(tmpdir(), "gnsskit-example-"));
const config = { root: "examples/browser", logLevel: "warn", build: { outDir, emptyOutDir: true } } as const;
let bundle: Rolldown.RolldownOutput;
let server: PreviewServer;

beforeAll(async () => {
  bundle = (await build(config)) as Rolldown.RolldownOutput;
  server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
});
afterAll(async () => {
  await server?.close();
  rmSync(outDir, { recursive: true });
});
const open = useChromium();
const openExample = (screen?) => open(server.resolvedUrls.local[0], screen);

async function fill(page, fields) {
  for (const [id, value] of Object.entries(fields)) await page.fill(`#${id}`, String(value));
}

/** Chooses files, given as `{ name: content }`, and waits until they are read. */
async function choose(page, files) {
  const list = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: "",
    buffer: Buffer.from(content as string),
  }));
  await page.setInputFiles("#files", list);
  await page.waitForSelector('#sky[aria-busy="false"]');
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], fileName));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
  await page.waitForSelector('#sky[aria-busy="false"]');
}

const zenithOf = async (page) => (await rowsOf(page, "#sky-table"))[0].slice(3).map(Number);
const delayOfTecu = (tecu, hertz) => (40.3e16 * tecu) / hertz ** 2;

it("bundles with no Node module, and so with no stand-in for one", () => {
  const modules = bundle.output.flatMap((chunk) => (chunk.type === "chunk" ? chunk.moduleIds : []));
  expect(modules.some((id) => id.endsWith("read-sp3.ts"))).toBe(true);
  expect(modules.filter((id) => /browser-external|node:|src.cli/.test(id))).toEqual([]);
});

describe("the week converter", () => {
  it("goes from a date to weeks, through a leap second too", async () => {
    const page = await openExample();
    expect(await page.locator(".error").count()).toBe(0);
    await fill(page, { "week-date": "2020-06-25 12:00" });
    expect((await rowsOf(page, "#week-table")).slice(0, 3)).toEqual([
      ["GPS", "2020-06-25 12:00:18", "2111", "388818"],
      ["Galileo", "2020-06-25 12:00:18", "1087", "388818"],
      ["BeiDou", "2020-06-25 12:00:04", "755", "388804"],
    ]);
    await page.selectOption("#week-scale", "GPS");
    expect(await page.inputValue("#week-seconds")).toBe("388800");
    await fill(page, { "week-date": "2016-12-31T23:59:60Z" });
    expect([await page.inputValue("#week-number"), await page.inputValue("#week-seconds")]).toEqual(["1930", "17"]);
  });

  it("goes back to the nanosecond, and points out a rollover", async () => {
    const page = await openExample();
    await fill(page, { "week-number": 2111, "week-seconds": "388818.000000001" });
    expect(await page.inputValue("#week-date")).toBe("2020-06-25 12:00:00.000000001");
    await page.clock.setFixedTime("2021-01-01T00:00Z");
    await fill(page, { "week-number": 63, "week-seconds": 388_818 });
    expect(await page.textContent("#week-messages")).toMatch(/rolled over.*week 2111, 2020-06-25 12:00:00 UTC/);
    expect(await page.inputValue("#week-date")).toMatch(/^1981-03-26 /);
  });

  it("says what is wrong, and shows no stale answer", async () => {
    const page = await openExample();
    for (const [fields, message, answer] of [
      [{ "week-date": "2021-02-29 12:00" }, /day.*29/, "#week-number"],
      [{ "week-number": 2111, "week-seconds": 604_800 }, /below 604800/, "#week-date"],
      [{ "week-seconds": "1,5" }, /decimal point/, "#week-date"],
      [{ "week-seconds": 0, "week-number": "" }, /week must be a number/, "#week-date"],
    ] as const) {
      await fill(page, fields);
      expect(await page.textContent("#week-messages .error")).toMatch(message);
      expect([await page.inputValue(answer), (await rowsOf(page, "#week-table"))[0][2]]).toEqual(["", "–"]);
    }
  });
});

describe("the sky plot, on simulated files", () => {
  const ids = ["G01", "G02", "G03", "G06", "G07", "E13"];

  it("places the satellites of a dropped, compressed SP3 file", async () => {
    const page = await openExample({ width: 360, height: 700 });
    await fill(page, { latitude: 0, longitude: 0, height: 0 });
    await drop(page, "orbits.gz", gzipSync(sp3Sample({ ids })));
    expect(await page.inputValue("#sky-date")).toBe("2020-06-25 00:00:00");
    await page.fill("#slider", "20");

    // At this site x is up, y is east and z is north.
    const expected = ids
      .map((id) => {
        const [x, east, north] = truePosition(id, 1200);
        return { id, azimuth: Math.atan2(east, north), elevation: Math.atan2(x - 6_378_137, Math.hypot(east, north)) };
      })
      .filter(({ elevation }) => elevation > (5 * Math.PI) / 180)
      .sort((a, b) => b.elevation - a.elevation);
    const rows = await rowsOf(page, "#sky-table");
    expect(rows.map(([id]) => id)).toEqual(expected.map(({ id }) => id));
    expect(rows.length).toBeGreaterThan(2);
    const dots = await page.$$eval("#satellites circle", (all) =>
      all.map((dot) => ["cx", "cy"].map((name) => Number(dot.getAttribute(name)))),
    );
    for (const [i, { azimuth, elevation }] of expected.entries()) {
      const degrees = [((azimuth * 180) / Math.PI + 360) % 360, (elevation * 180) / Math.PI];
      expectClose(rows[i].slice(1, 3).map(Number), degrees, 0.051);
      expectClose(
        dots[i],
        [Math.sin(azimuth), -Math.cos(azimuth)].map((part) => 2 * (90 - degrees[1]) * part),
        0.01,
      );
      expect((Number(rows[i][3]) * Math.sin(elevation)) / 2.39).toBeCloseTo(1, 1);
      expect(rows[i].slice(4)).toEqual(["–", "–"]);
    }
    expect(await scrollsSideways(page)).toBe(false);
  });

  it("gives the delays of IONEX maps at the chosen signal, and shades the side that has more", async () => {
    const page = await openExample();
    await fill(page, { latitude: -45, longitude: -160, height: 0 });
    await choose(page, { "maps.inx.gz": gzipSync(simulatedIonex()) });
    await page.selectOption("#signal", "L2");
    const [troposphere, ionosphere, total] = await zenithOf(page);
    expectClose([ionosphere, total], [delayOfTecu(17.6, 1227.6e6), troposphere + ionosphere], 0.0011);

    await page.selectOption("#shown", "ionosphere");
    const [north, zenith, south] = await page.$eval("#shading", async (shading) => {
      const image = Object.assign(new Image(), { src: shading.getAttribute("href") });
      await image.decode();
      const context = new OffscreenCanvas(9, 9).getContext("2d", { willReadFrequently: true });
      context.drawImage(image, 0, 0, 9, 9);
      return [1, 4, 7].map((row) => context.getImageData(4, row, 1, 1).data[1]);
    });
    // The content grows southwards, and more delay is darker.
    expect(zenith > north && north > south).toBe(true);
  });

  it("dates an RTCM stream by the orbits, and says when a file does not cover the date", async () => {
    const page = await openExample();
    await fill(page, { latitude: 0, longitude: 0 });
    await choose(page, { stream: vtecFrame(1264, 345_600 + 3600), orbits: sp3Sample({ ids }) });
    expect(await page.inputValue("#sky-date")).toBe("2020-06-25 01:00:00");
    expect((await rowsOf(page, "#sky-table"))[0]).toEqual([
      expect.stringMatching(/^[GE]\d\d$/),
      ...Array(5).fill(expect.stringMatching(/^\d/)),
    ]);
    await fill(page, { "sky-date": "2020-06-25 05:00" });
    expect(await page.textContent("#sky-messages")).toMatch(
      /ionosphere is left out.*01:30:00 GPS.*No satellites.*02:45:00 GPS/,
    );

    await fill(page, { "sky-date": "2020-06-25 01:10" });
    await page.click("#loaded li:has-text('SP3') button");
    expectClose((await zenithOf(page))[1], delayOfTecu(20, 1575.42e6), 0.001);
  });

  it("refuses bad files and sites in plain words, and keeps what it had", async () => {
    const page = await openExample();
    const orbits = sp3Sample({ ids });
    await choose(page, { "good.sp3": orbits });
    const rows = await rowsOf(page, "#sky-table");
    for (const [name, content, message] of [
      ["empty.sp3", "", /empty/],
      ["<img src=x>.gz", "<!DOCTYPE html><html><body>Log in</body></html>", /HTML|web page/],
      ["cut.gz", gzipSync(orbits).subarray(0, 900), /cut|ends/],
      ["corrupt.sp3", orbits.replace(/(?<=PG02 +-?\d)\d/, "x"), /line \d+/],
      ["clocks.clk", clockSample(), /takes SP3, IONEX and RTCM 3/],
      ["other.rtcm3", [1005, 1006, 1007].flatMap((number) => frame([[number, 12]])), /no usable VTEC/],
    ] as const) {
      await choose(page, { [name]: content });
      const text = await page.textContent("#file-messages .error");
      expect([text.includes(name), text]).toEqual([true, expect.stringMatching(message)]);
      expect(await rowsOf(page, "#sky-table")).toEqual(rows);
    }
    await fill(page, { latitude: 95 });
    expect(await page.textContent("#sky-messages .error")).toMatch(/latitude.*90.*95/i);
    expect(await page.isVisible("#plot")).toBe(false);
  });
});

describe.skipIf(!hasData)("the sky plot, on real files", () => {
  const cases = [
    ["orbits/com19644.sp3.gz", /82 satellites.*2017-08-31/, /^[CEGJR]\d\d$/],
    ["formats/COD15000.EPH.Z", /SP3.*2008-10-05/, /^[GR]\d\d$/],
    ["formats/COD0OPSFIN_20242350000_01D_01H_GIM.INX.gz", /IONEX.*2024-08-22/, /Zenith/],
    ["ssr/rtcm-1264-stream.rtcm3", /RTCM 3.*23:42:00/, /Zenith/],
  ] as const;

  it("reads each kind", async () => {
    const page = await openExample();
    for (const [path, summary, firstTarget] of cases) {
      await choose(page, { [basename(path)]: readData(path) });
      expect(await page.textContent("#loaded")).toMatch(summary);
      expect(await page.textContent("#sky-messages")).toBe("");
      const [[target, , , troposphere, ionosphere]] = await rowsOf(page, "#sky-table");
      expect(target).toMatch(firstTarget);
      expectClose(Number(troposphere), 2.5, 0.3);
      if (target === "Zenith") expect(Number(ionosphere)).toBeGreaterThan(0.1);
      await page.click("#loaded button");
    }
  });
});
