import { DataContext, GeodeticPoint, OneAxisEllipsoid, TopocentricFrame } from "gnsskit/frames";
import { DEGREE, SPEED_OF_LIGHT, Vector3D } from "gnsskit/math";
import {
  EstimatedIonosphericModel,
  GlobalIonosphereMapModel,
  ionosphereFree,
  ionosphereFreeFactors,
  KlobucharIonoModel,
  pathDelay,
  SIGNAL_FREQUENCIES,
  SsrVtecIonosphericModel,
  SsrVtecStreamModel,
  signalFrequency,
} from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { simulatedSeries } from "./simulated-maps.ts";

const { L1, L2 } = SIGNAL_FREQUENCIES;
const TECU = 40.3e16 / L1 ** 2;
const sphere = new OneAxisEllipsoid(6370e3, 0, DataContext.DEFAULT.itrf);
const frameAt = (latitude, longitude, height = 0) =>
  new TopocentricFrame(sphere, GeodeticPoint.fromDegrees(latitude, longitude, height));
const twoPm = AbsoluteDate.parse("2024-03-03T14:00:00 GPS");
const uniform = (height, content) => ({ height, cnm: [[content]], snm: [[0]] });
const up = (height) => new Vector3D(0, 0, height);
const ssr = (...layers) => new SsrVtecIonosphericModel(sphere, { epoch: 50_400, layers });
const content = (model, to, frame = frameAt(0, 0), date = twoPm, from = Vector3D.ZERO) =>
  model.pathDelay(from, to, frame, date, L1, model.getParameters()) / TECU;

describe("SSR VTEC", () => {
  const dipole = {
    height: 450e3,
    cnm: [
      [20, 0],
      [0, 4],
    ],
    snm: [
      [0, 0],
      [0, 1],
    ],
  };

  it("normalises P11 with √3, and turns with the Sun from the reception date", () => {
    expectClose(content(ssr(dipole), up(2e7)), 20 + 4 * Math.sqrt(3), 1e-12);
    expectClose(content(ssr(dipole), up(2e7), frameAt(60, 0), twoPm.shiftedBy(6 * 3600)), 20 + Math.sqrt(3) / 2, 1e-12);
  });

  it("maps each layer by its own height, and clamps each at zero", () => {
    const secant = (height) => 1 / Math.sqrt(1 - ((6370e3 / (6370e3 + height)) * Math.cos(Math.PI / 4)) ** 2);
    const model = ssr(uniform(300e3, 10), uniform(1200e3, 3), uniform(700e3, -50));
    expectClose(content(model, new Vector3D(2e7, 0, 2e7)), 10 * secant(300e3) + 3 * secant(1200e3), 1e-12);
  });

  it.each([1, -1])("puts a pierce point beyond pole %i on the far side", (sign) => {
    const zenithAngle = Math.asin((6370 / 6820) * Math.cos(Math.PI / 4));
    const latitude = Math.PI - (89 * DEGREE + Math.PI / 4 - zenithAngle);
    const expected = (20 - 4 * Math.sqrt(3) * Math.cos(latitude)) / Math.cos(zenithAngle);
    expectClose(content(ssr(dipole), new Vector3D(0, sign * 2e7, 2e7), frameAt(sign * 89, 0)), expected, 1e-12);
  });

  it("counts a layer as often as the segment crosses it, from either end", () => {
    const model = ssr(uniform(300e3, 10), uniform(1200e3, 3));
    expectClose(content(model, up(2e7), frameAt(0, 0, 800e3)), 3, 1e-12);
    expectClose(content(model, up(800e3)), 10, 1e-12);
    expect(content(model, up(200e3))).toBe(0);
    expect(content(model, up(2e7), frameAt(0, 0, 1300e3))).toBe(0);
    expectClose(content(model, Vector3D.ZERO, frameAt(0, 0), twoPm, up(2e7)), 13, 1e-12);
    const twice = (2 * 3) / Math.sqrt(1 - (7170 / 7570) ** 2);
    expectClose(
      content(model, new Vector3D(9e6, 0, 800e3), frameAt(0, 0), twoPm, new Vector3D(-8e6, 0, 800e3)),
      twice,
      1e-11,
    );
  });

  it("refuses malformed layers", () => {
    expectError(() => ssr(), "INVALID_ARGUMENT", /layers/);
    expectError(() => ssr(uniform(450, 1)), "INVALID_ARGUMENT", /kilometres/);
    expectError(() => ssr(uniform(450e3, Number.NaN)), "INVALID_ARGUMENT", /cnm\[0\]\[0\]/);
    expectError(
      () =>
        ssr({
          ...dipole,
          cnm: [
            [20, 4],
            [0, 0],
          ],
        }),
      "INVALID_ARGUMENT",
      /transposed/,
    );
    expectError(
      () => ssr({ height: 450e3, cnm: Array(18).fill([0]), snm: Array(18).fill([0]) }),
      "INVALID_ARGUMENT",
      /16/,
    );
  });
});

describe("a stream of VTEC messages", () => {
  const message = (shift, value, more = {}) => ({
    epoch: 50_400 + shift,
    date: twoPm.shiftedBy(shift),
    layers: [uniform(450e3, value)],
    ...more,
  });
  const contentAfter = (model, shift) => content(model, up(2e7), frameAt(0, 0), twoPm.shiftedBy(shift));

  it("uses the newest message not after the date, in whatever order they came", () => {
    const model = new SsrVtecStreamModel(sphere, [message(120, 3), message(0, 1), message(60, 9), message(60, 2)]);
    expectClose(
      [0, 59.999, 60, 1920].map((shift) => contentAfter(model, shift)),
      [1, 1, 2, 3],
      1e-12,
    );
    model.discardBefore(twoPm.shiftedBy(70));
    expectClose(contentAfter(model, 70), 2, 1e-12);
    expectError(() => contentAfter(model, 59), "OUT_OF_RANGE", /before the first/);
  });

  it("says when the newest is too old", () => {
    expectError(
      () => contentAfter(new SsrVtecStreamModel(sphere, [message(0, 1)]), 1801),
      "OUT_OF_RANGE",
      /too old: 1801 s/,
    );
    expectError(
      () => contentAfter(new SsrVtecStreamModel(sphere, [message(0, 1)], { maxAge: 60 }), 61),
      "OUT_OF_RANGE",
    );
    expectClose(
      contentAfter(new SsrVtecStreamModel(sphere, [message(0, 1, { updateInterval: 3600 })]), 7000),
      1,
      1e-12,
    );
    expectClose(contentAfter(new SsrVtecStreamModel(sphere, [message(0, 1)], { maxAge: Infinity }), -1e6), 1, 1e-12);
    expectError(() => contentAfter(new SsrVtecStreamModel(sphere), 0), "MISSING_DATA");
    expectError(() => new SsrVtecStreamModel(sphere, [message(0, 1, { date: undefined })]), "INVALID_ARGUMENT", /near/);
  });

  it("joins layers sent in several messages, and does not double a repeat", () => {
    const parts = [message(0, 10, { multipleMessage: true }), message(0, 0, { layers: [uniform(900e3, 2)] })];
    expectClose(contentAfter(new SsrVtecStreamModel(sphere, [...parts, ...parts]), 0), 12, 1e-12);
  });
});

describe("IONEX maps", () => {
  const day = AbsoluteDate.parse("2024-08-22T00:00:00Z");
  const vtec = (model, latitude, longitude, hours) =>
    model.getVtec(latitude * DEGREE, longitude * DEGREE, day.shiftedBy(3600 * hours));
  const flat = (hours, value) => simulatedSeries(day, hours, () => value);

  it("follows a pattern that is fixed to the Sun exactly, across the date line too", () => {
    const pattern = (lat, lon, hour) => 200 + lat + Math.abs(((lon + 15 * hour + 540) % 360) - 180);
    const model = new GlobalIonosphereMapModel(simulatedSeries(day, [0, 2, 4], pattern));
    for (const [lat, lon, hour] of [
      [11.3, -21, 1.3],
      [-66, 178.2, 0.1],
      [0, -179, 3.9],
      [87.5, 180, 4],
    ]) {
      expectClose(vtec(model, lat, lon, hour), pattern(lat, lon, hour), 1e-10);
    }
  });

  it("has one value at each pole: the mean of the last row", () => {
    const model = new GlobalIonosphereMapModel(
      simulatedSeries(day, [0], (lat, lon) => 100 + lat + 5 * Math.cos(lon * DEGREE)),
    );
    expectClose(
      [vtec(model, 90, 0, 0), vtec(model, 90, 123, 0), vtec(model, 88.75, 0, 0), vtec(model, -90, 7, 0)],
      [187.5, 187.5, 190, 12.5],
      1e-10,
    );
  });

  it("never uses a node with no value, but reads the nodes beside it", () => {
    const model = new GlobalIonosphereMapModel(
      simulatedSeries(day, [0], (lat, lon) => (lat === 50 && lon === 10 ? Number.NaN : 7)),
    );
    expectError(() => vtec(model, 49, 12, 0), "MISSING_DATA", /no value.*49.00°/);
    for (const [lat, lon] of [
      [50, 5],
      [50, 15],
      [52.5, 10],
      [47.5, 10],
    ])
      expect(vtec(model, lat, lon, 0)).toBe(7);
  });

  it("closes a grid that omits the last meridian, and keeps to a regional one", () => {
    const open = new GlobalIonosphereMapModel(simulatedSeries(day, [0], (_, lon) => lon, undefined, [0, 5, 72]));
    expectClose(vtec(open, 0, -2.5, 0), 177.5, 1e-9);
    const regional = new GlobalIonosphereMapModel(
      simulatedSeries(day, [0, 2], (lat) => lat, [35, 1, 26], [-10, 1, 41]),
    );
    expectClose(vtec(regional, 48.5, 29, 1), 48.5, 1e-12);
    expectError(() => vtec(regional, 61, 0, 1), "OUT_OF_RANGE", /outside/);
    expectError(() => vtec(regional, 48, 31, 1), "OUT_OF_RANGE", /outside/);
  });

  it("merges files in any order, bridges a short gap and refuses a long one", () => {
    const model = new GlobalIonosphereMapModel([
      flat([72, 96], 4),
      flat([24, 47], 2),
      flat([6, 8], 9),
      flat([49, 50], 3),
      flat([0, 24], 1),
    ]);
    expectClose(
      [0, 7, 9, 23.99, 24, 48, 96].map((hours) => vtec(model, 0, 0, hours)),
      [1, 9, 1, 1, 2, 2.5, 4],
      1e-12,
    );
    expectError(() => vtec(model, 0, 0, 60), "OUT_OF_RANGE", /gap/);
    expectError(() => vtec(model, 0, 0, 96.0001), "OUT_OF_RANGE", /cover 2024-08-22.*another day/);
    expectError(() => vtec(model, 0, 0, -0.0001), "OUT_OF_RANGE");
  });
});

describe("Klobuchar and the single layer", () => {
  const klobuchar = new KlobucharIonoModel([3.82e-8, 1.49e-8, -1.79e-7, 0], [143_000, 0, -328_000, 113_000]);

  it("Klobuchar agrees with Orekit 13.1.7, and is 5 ns at night", () => {
    const site = new GeodeticPoint(0.952469, -0.794661, 3049.7);
    const { ionosphere } = pathDelay(site, AbsoluteDate.parse("2018-07-17T02:13:24Z"), 5.4135, 0.8956, L1, {
      ionosphere: klobuchar,
    });
    expectClose(ionosphere, 1.8513269171088302, 1e-9);
    const zenith = (date) => TECU * content(klobuchar, up(2e7), frameAt(0, 0), date);
    expectClose(zenith(twoPm.shiftedBy(43_200)), 5e-9 * SPEED_OF_LIGHT * (1 + 16 * 0.03 ** 3), 1e-12);
    expect(zenith(twoPm)).toBeGreaterThan(12);
    expectError(() => new KlobucharIonoModel([143_000, 0, 0, 0], [1e-8, 0, 0, 0]), "INVALID_ARGUMENT", /swapped/);
  });

  it("the single layer is its parameter times the secant of the zenith angle", () => {
    const delay = new EstimatedIonosphericModel(1, 350e3).pathDelay(
      Vector3D.ZERO,
      new Vector3D(2e7, 0, 0),
      frameAt(0, 0),
      twoPm,
      L2,
      [20],
    );
    expectClose(delay, (20 * 40.3e16) / L2 ** 2 / Math.sqrt(1 - (6371 / 6721) ** 2), 1e-12);
    expectError(() => new EstimatedIonosphericModel(2e17), "INVALID_ARGUMENT", /electrons/);
  });

  it("every model is finite at the horizon, zero below it, and refuses an impossible frequency", () => {
    const maps = new GlobalIonosphereMapModel(simulatedSeries(twoPm, [0], () => 10));
    for (const model of [klobuchar, maps, ssr(uniform(450e3, 10)), new EstimatedIonosphericModel(10)]) {
      const ratio = content(model, new Vector3D(0, 2e7, 0)) / content(model, up(2e7));
      expect(ratio).toBeGreaterThan(2);
      expect(ratio).toBeLessThan(4);
      expect(content(model, new Vector3D(0, 2e7, -1))).toBe(0);
      expect(content(model, Vector3D.ZERO)).toBe(0);
      const at = (frequency) => () =>
        model.pathDelay(Vector3D.ZERO, up(2e7), frameAt(0, 0), twoPm, frequency, model.getParameters());
      expectError(at(0), "INVALID_ARGUMENT", /unset/);
      expectError(at(1575.42), "INVALID_ARGUMENT", /MHz/);
    }
  });
});

describe("frequencies", () => {
  it("are the standards' multiples of 1.023 MHz, and GLONASS has channels", () => {
    const multiples = {
      l1: 1540,
      L2: 1200,
      L5: 1150,
      L6: 1250,
      E1: 1540,
      e5A: 1150,
      E5b: 1180,
      E5: 1165,
      E6: 1250,
      B1I: 1526,
      B1C: 1540,
      B2I: 1180,
      B2a: 1150,
      B2b: 1180,
      B2: 1165,
      B3I: 1240,
      G3: 1175,
      G1a: 1565,
      G2a: 1220,
    };
    for (const [name, multiple] of Object.entries(multiples))
      expect(signalFrequency(name), name).toBe(multiple * 1_023_000);
    expect([signalFrequency("G1", -7), signalFrequency("G2", 6)]).toEqual([1598.0625e6, 1248.625e6]);
    expectError(() => signalFrequency("L9"), "INVALID_ARGUMENT", /L1, L2/);
    expectError(() => signalFrequency("L1", 2), "INVALID_ARGUMENT", /channel/);
  });

  it("combine to cancel the ionosphere", () => {
    expectClose(ionosphereFreeFactors(L1, L2), [5929 / 2329, -3600 / 2329], 1e-14);
    expectClose(ionosphereFree(2e7 + 8, L1, 2e7 + 8 * (77 / 60) ** 2, L2), 2e7, 1e-8);
    expectError(() => ionosphereFreeFactors(L1, L1), "INVALID_ARGUMENT", /different/);
  });
});
