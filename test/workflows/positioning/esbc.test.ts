/** A day of the station ESBC, against its known marker and RTKLIB 2.4.3's zenith delay. */
import { readdirSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { readPositioningFiles, solvePosition } from "gnsskit/workflows";
import { beforeAll, describe, expect, it } from "vitest";
import { dataPath, hasData, readData } from "../../support/shared.ts";

const MARKER = new Vector3D(3582104.7655, 532590.1789, 5232755.1393);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const error = ({ position }) => position.distance(MARKER);
const secondOfDay = ({ date }) => date.durationFrom(AbsoluteDate.parse("2020-06-25T00:00 GPS"));
const worstFrom = ({ epochs }, minutes) => Math.max(...epochs.filter((e) => secondOfDay(e) >= 60 * minutes).map(error));

describe.skipIf(!hasData)("a day of ESBC", () => {
  let files: { name: string; input: Uint8Array }[];
  let data: ReturnType<typeof readPositioningFiles>;
  let gps: ReturnType<typeof solvePosition>;
  let both: ReturnType<typeof solvePosition>;

  beforeAll(() => {
    files = readdirSync(dataPath("ppp/esbc")).map((name) => ({
      name,
      input: gunzipSync(readData(`ppp/esbc/${name}`)),
    }));
    const opened = readPositioningFiles(files);
    const records = [...opened.observations.records()];
    data = { ...opened, observations: { ...opened.observations, records: () => records.values() } };
    gps = solvePosition(data, { systems: ["G"] });
    both = solvePosition(data);
  });

  it("ends within 2 cm of the marker, with GPS alone and with Galileo", () => {
    expect(error(gps)).toBeLessThan(0.02);
    expect(error(both)).toBeLessThan(0.02);
    expect(new Set(both.satellites.map((id) => id[0]))).toEqual(new Set("GE"));
  });

  it("stays under 10 cm from 20 minutes on with both systems", () => {
    expect(worstFrom(both, 20)).toBeLessThan(0.1);
  });

  it("has RTKLIB's zenith delay to 1.5 cm after two hours", () => {
    const text = gunzipSync(readData("../peers/rtklib/esbc_ppp_g.ztd.csv.gz")).toString();
    const rows = text.split("\n").map((line) => line.split(",").map(Number));
    const theirs = new Map(rows.map(([, secondOfWeek, delay]) => [secondOfWeek - 345_600, delay]));
    for (const { epochs } of [gps, both]) {
      const late = epochs.filter((epoch) => secondOfDay(epoch) >= 7200);
      expect(late.length).toBeGreaterThan(2600);
      expect(rms(late.map((e) => e.troposphere.zenithDelay - theirs.get(secondOfDay(e))))).toBeLessThan(0.015);
    }
  });

  it("names the satellite that the products lack, once", () => {
    expect(both.warnings.filter(({ message }) => message.includes("G04"))).toMatchObject([{ code: "MISSING_PRODUCT" }]);
  });

  it("gives smoothed kinematic positions within 5 cm RMS", () => {
    const { epochs } = solvePosition(data, { kinematic: true, smooth: true });
    expect(epochs.length).toBe(both.epochs.length);
    expect(rms(epochs.map(error))).toBeLessThan(0.05);
  });

  it("gives single point positions within 1.8 m RMS with GPS, and uses BeiDou and GLONASS too", () => {
    const broadcast = readPositioningFiles(files.filter(({ name }) => name.startsWith("ESBC")));
    const alone = solvePosition({ ...broadcast, observations: data.observations }, { systems: ["G"] });
    expect([alone.method, alone.epochs.length]).toEqual(["single-point", 2880]);
    expect(rms(alone.epochs.map(error))).toBeLessThan(1.8);
    const all = solvePosition(broadcast, { interval: 600 });
    expect(rms(all.epochs.map(error))).toBeLessThan(1.8);
    expect(Object.keys(all.epochs[0].clockOffsets)).toEqual(expect.arrayContaining([..."GECR"]));
    expect(all.code.rejected).toBe(0);
  });
});

it.skipIf(!hasData)("places a station from compact RINEX 4 and its navigation file, near its header's position", () => {
  const names = ["KMS300DNK_R_20221591000_01H_30S_MO.crx", "KMS300DNK_R_20221591000_01H_MN.rnx.gz"];
  const { position } = solvePosition(
    readPositioningFiles(names.map((name) => ({ input: readData(`formats/${name}`) }))),
  );
  expect(position.distance(new Vector3D(3516213.438, 781859.8595, 5246037.966))).toBeLessThan(3);
});
