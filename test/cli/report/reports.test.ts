import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { html, jsonElement } from "../../../src/cli/report/html.ts";
import { skyFigure } from "../../../src/cli/report/sky-plot.ts";
import { simulatedIonex } from "../../formats/ionex/simulated-file.ts";
import { runCli } from "../../support/cli.ts";
import { expectClose } from "../../support/expect.ts";
import { HYDROSTATIC, MARKER, simulateEpochs, WET } from "../../workflows/positioning/simulated-station.ts";
import { MARKUP, madeUpFitPage, simulatedJobs } from "./simulated-jobs.ts";

const jobs = simulatedJobs();
const chartsOf = (page) =>
  [...page.matchAll(/<script type="application\/json">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json));
const valuesOf = (chart, label) => chart.series.find((series) => series.label === label).values;
const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const textOf = (page) => unescaped(page.replace(/<(script|style)[\s\S]*?<\/\1>/g, "").replace(/(<[^>]*>|\s)+/g, " "));

describe("fit", () => {
  it("plots the residuals behind each RMS, says why a satellite has none, and leaves the JSON alone", async () => {
    const { page, json, stdout, stderr } = await jobs.report([...jobs.fit(), "--json"]);
    const [first, second] = json().satellites;
    const charts = chartsOf(page);
    expect(charts.map(({ title, x }) => [title, x[0], x.length])).toEqual([
      ["Fit", 0, 17],
      ["Prediction", 15_300, 12],
      ["Fit", 0, 17],
    ]);
    for (const [i, rms] of [first.rms, first.predictionRms, second.rms].entries()) {
      const { series, x, yUnit } = charts[i];
      const metres = { cm: 0.01, m: 1, km: 1000 }[yUnit];
      expectClose(Math.hypot(...series.flatMap(({ values }) => values)) / Math.sqrt(x.length), rms / metres, 0.01);
    }
    expect(textOf(page)).toMatch(/G02 .*no positions to compare.* G03 failed .*A fit needs ten positions/);
    expect(textOf(page)).toMatch(/warning .*Earth orientation/);
    expect(stderr).toMatch(/Wrote the report to .*\.html\n$/);
    expect(stdout).toBe((await runCli([...jobs.fit(), "--json"])).stdout);
  });

  it("gives each axis its line, in the file's time scale, and marks a maneuver", () => {
    const page = madeUpFitPage(5);
    const [fit, prediction] = chartsOf(page).slice(8);
    expect(["Radial", "Along-track", "Cross-track"].map((axis) => valuesOf(fit, axis)[0])).toEqual([1.5, -2, 6]);
    expect(fit).toMatchObject({ yUnit: "cm", clockOrigin: Date.UTC(2020, 5, 25) / 1000, marks: [{ x: 21_600 }] });
    expect(prediction.xLabel).toBe("Time (GPS), from 2020-06-26");
    expect(textOf(page)).toContain("Fit RMS, 3D median 3.9 cm worst 6.5 cm (G05)");
    expect(textOf(page)).toContain("06:00:00.000 GPS: ΔV 0.0000 radial, −0.2500 along-track, 0.0100 cross-track (m/s)");
  });

  it("draws no line across a gap", () => {
    const [{ x, series }] = chartsOf(madeUpFitPage(1, [0, 300, 600, 7200, 7500]));
    expect(x).toEqual([0, 300, 600, 3900, 7200, 7500]);
    expect(series[0].values).toEqual([0.3, 0.3, 0.3, null, 0.3, 0.3]);
  });

  it("keeps the line where the sampling only slows", () => {
    const [{ series }] = chartsOf(madeUpFitPage(1, [0, 30, 60, 90, 120, 150, 180, 1080, 1980, 2880, 3780]));
    expect(series[0].values.slice(-4)).toEqual([0.3, 0.3, 0.3, 0.3]);
  });
});

describe("delay", () => {
  it("plots each part against elevation, and marks the one asked for", async () => {
    const { page, json } = await jobs.report([...jobs.delay(), "--elevation", "30", "--json"]);
    const [chart] = chartsOf(page);
    const at = (degrees, label) => valuesOf(chart, label)[chart.x.indexOf(degrees)];
    expectClose(at(90, "Ionosphere"), (17.6 * 40.3e16) / 1227.6e6 ** 2, 1e-4);
    expectClose([at(30, "Total"), at(30, "Troposphere")], [json().total, json().troposphere], 1e-4);
    expect(chart).toMatchObject({ xLabel: "Elevation (°)", yUnit: "m", marks: [{ label: "30°" }] });
    expect(textOf(page)).toContain("45.0000° S, 160.0000° W, 0.0 m, towards azimuth 0°, at 2024-08-22 00:00:00 UTC");
  });

  it("claims no total without an ionosphere, and reaches down to a low elevation", async () => {
    const { page } = await jobs.report("delay --site 0,0,0 --date 2024-08-22 --elevation 1.5".split(" "));
    const [{ series, x }] = chartsOf(page);
    expect([series.map(({ label }) => label), x[0]]).toEqual([["Troposphere", "Wet part"], 1]);
  });

  it("leaves a gap where the maps have no value", async () => {
    // The row at 60° S is blank. Looking south from 5° N, only low paths cross the equator and need it.
    const maps = simulatedIonex().replace(/^( {2}2\d\d)+$/gm, (line) => " 9999".repeat(line.length / 5));
    const { page } = await jobs.report([
      ...jobs.delay(maps),
      ..."--site 5,0,0 --azimuth 180 --elevation 80".split(" "),
    ]);
    const [chart] = chartsOf(page);
    expect(["Total", "Ionosphere"].map((label) => valuesOf(chart, label)[0])).toEqual([null, null]);
    expect(valuesOf(chart, "Troposphere")[0]).toBeGreaterThan(30);
    expect(valuesOf(chart, "Total").at(-1)).toBeGreaterThan(2);
    expect(textOf(page)).toContain("the ionosphere files have no value");
  });
});

describe("ppp", () => {
  it("plots the convergence, the zenith delay and both kinds of residual", async () => {
    const { page } = await jobs.report(jobs.ppp());
    const [position, , zenith] = chartsOf(page);
    expect(position).toMatchObject({ title: "Position convergence", xLabel: "Time (GPS), from 2021-03-04" });
    expect(position.series.map(({ values }) => values.at(-1))).toEqual([0, 0, 0]);
    expectClose(valuesOf(zenith, "Estimate").at(-1), HYDROSTATIC + WET, 0.01);
    const skies = page.match(/<svg[\s\S]*?<\/svg>/g);
    expect(skies.map((svg) => svg.split("h0").length > 200)).toEqual([true, true]);
  });

  it("shows a lift of the antenna as up, from the median position", async () => {
    const motion = (t) => MARKER.normalize().scalarMultiply(t >= 6000 ? 1 : 0);
    const args = jobs.ppp(simulateEpochs({ count: 60, interval: 120, motion }));
    const [position] = chartsOf((await jobs.report([...args, "--kinematic", "--smooth"])).page);
    const last = ["East", "North", "Up"].map((axis) => valuesOf(position, axis).at(-1));
    expect(position.yUnit).toBe("cm");
    expectClose(last, [0, 0, 100], 5);
  });

  it("says why a smoothed static run shows no convergence", async () => {
    const { page } = await jobs.report([...jobs.ppp(simulateEpochs({ count: 5 })), "--smooth"]);
    expect(chartsOf(page).map(({ title }) => title)).toEqual(["Zenith delay", "Satellites in use"]);
    expect(textOf(page)).toContain("leave out --smooth");
  });

  it("leaves out what single point does not estimate", async () => {
    const { page } = await jobs.report([...jobs.ppp(), "--single-point"]);
    expect(textOf(page)).toMatch(/Code residuals/);
    expect(textOf(page)).not.toMatch(/Zenith delay|Phase|Convergence|NaN|undefined/);
  });

  it("puts north up, east right and the horizon at the rim, with red for positive", () => {
    const { markup } = skyFigure("Residuals", "mm", [
      { azimuth: 0, elevation: 0, value: 6, rejected: false },
      { azimuth: Math.PI / 2, elevation: Math.PI / 3, value: -6, rejected: false },
      { azimuth: Math.PI, elevation: Math.PI / 6, value: 900, rejected: true },
    ]);
    expect(markup).toContain('stroke="#a3172a" d="M0 -180h0"');
    expect(markup).toContain('stroke="#14508f" d="M60 0h0"');
    expect(markup).toMatch(/class="rejected" [^>]*d="M-2 118l/);
  });
});

describe("every page", () => {
  it("keeps text from files as text, and their folders to itself", async () => {
    const marked = await jobs.report([...jobs.ppp(undefined, MARKUP), jobs.saved(`notes${MARKUP}`, "notes")]);
    for (const { page } of [marked, await jobs.report(jobs.delay(undefined, MARKUP))]) {
      expect(page).not.toMatch(/<img|<!--/);
      expect(textOf(page)).toContain(MARKUP);
      expect(page).not.toContain(jobs.folder);
    }
  });

  it("escapes any text, in markup and in data", () => {
    const property = fc.property(fc.string({ unit: fc.constantFrom(..."<>&\"'/!-#;1script ") }), (text) => {
      expect(html`${[text]}`.markup).not.toMatch(/[<>"']/);
      expect(unescaped(html`${text}`.markup)).toBe(text);
      expect(jsonElement(text).markup.match(/</g)).toHaveLength(2);
      expect(chartsOf(jsonElement(text).markup)).toEqual([text]);
    });
    fc.assert(property, { seed: 11 });
  });

  it("carries uPlot's licence", () => {
    expect(madeUpFitPage(1)).toMatch(/MIT License[\s\S]*Leon Sorokin[\s\S]*Permission is hereby granted/);
  });

  it.each(["fit", "delay", "ppp"])("of %s is refused a path that would lose a file", async (command) => {
    const args = jobs[command]();
    const [input, other] = [args.at(-1), jobs.saved("other.sp3", "orbits")];
    const before = readFileSync(input, "utf8");
    for (const [path, message] of [
      [input, /one of the inputs/],
      [other, /a new file, or an \.html file/],
      [join(jobs.folder, "missing", "page.html"), /no such file or folder/],
      [jobs.folder, /directory/],
      ["--json", /a file name/],
    ]) {
      const { exitCode, stderr, stdout } = await runCli([...args, "--report", path]);
      expect([exitCode, stdout, stderr]).toEqual([1, "", expect.stringMatching(message)]);
    }
    expect([readFileSync(input, "utf8"), readFileSync(other, "utf8")]).toEqual([before, "orbits"]);
  });

  it("replaces an earlier page, but only when the job succeeds", async () => {
    const path = jobs.saved("earlier.html", "earlier");
    expect((await runCli([...jobs.delay("no maps"), "--report", path])).exitCode).toBe(1);
    expect(readFileSync(path, "utf8")).toBe("earlier");
    await runCli([...jobs.delay(), "--report", path]);
    expect(readFileSync(path, "utf8")).toMatch(/^<!doctype html>/);
  });
});
