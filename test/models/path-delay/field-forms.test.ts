import fc from "fast-check";
import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { FieldVector3D, Gradient, gradientField, realField, Vector3D } from "gnsskit/math";
import {
  EstimatedIonosphericModel,
  EstimatedModel,
  EstimatedTroposphericModel,
  GlobalIonosphereMapModel,
  GlobalMappingFunctionModel,
  KlobucharIonoModel,
  MendesPavlisModel,
  NiellMappingFunctionModel,
  SaastamoinenModel,
  SsrVtecIonosphericModel,
  SsrVtecStreamModel,
  TimeSpanEstimatedModel,
  TimeSpanEstimatedTroposphericModel,
} from "gnsskit/models";
import { AbsoluteDate, FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { simulatedSeries } from "../ionosphere/simulated-maps.ts";

const { earth } = DataContext.DEFAULT;
const start = AbsoluteDate.parse("2024-04-20T00:00:00Z");
/** The same arithmetic under another identity, as a user's own field is: it gets no analytic short cut. */
const ownField = Object.create(gradientField);

const dateIn = (f, shift) => (f === realField ? start.shiftedBy(shift) : new FieldAbsoluteDate(f, start, shift));
const vectorIn = (f, x, y, z) => (f === realField ? new Vector3D(x, y, z) : new FieldVector3D(f, x, y, z));
// Off-round values, so that no case sits on a table's row, a grid line or a span's end.
const within = (min, max) =>
  fc.integer({ min: 0, max: 9972 }).map((k) => min + ((max - min) * (((k * 7919) % 9973) + 0.37)) / 9973);

/** `evaluate(field, values)` agrees between fields, and its partials agree with central differences. */
function expectFormsAgree(evaluate, values, steps) {
  const plain = evaluate(realField, values);
  expect(plain).toBeGreaterThan(0);
  const variables = values.map((value, i) => Gradient.variable(value, i));
  const results = [evaluate(gradientField, variables), evaluate(ownField, variables)];
  for (const result of results) expect(Math.abs(result.value - plain)).toBeLessThan(1e-12 * plain);
  for (const [i, step] of steps.entries()) {
    const at = (shift) => evaluate(realField, values.with(i, values[i] + shift));
    const change = (at(step) - at(-step)) / 2;
    for (const result of results) {
      const error = Math.abs(result.getPartialDerivative(i) * step - change);
      expect(error, `variable ${i}`).toBeLessThan(1e-5 * Math.abs(change) + 1e-14 * plain);
    }
  }
}

const holds = (arbitraries, check) => fc.assert(fc.property(fc.tuple(...arbitraries), check), { seed: 3, numRuns: 25 });

describe("the Gradient form equals the number form and finite differences", () => {
  const niell = new NiellMappingFunctionModel();
  const gmf = new GlobalMappingFunctionModel();
  const gradients = { north: 0.001, east: -0.002 };
  const discreteSpans = new TimeSpanEstimatedTroposphericModel(new EstimatedTroposphericModel(niell, 2.4));
  discreteSpans.addTroposphericModelValidAfter(new EstimatedTroposphericModel(gmf, 2.5), start.shiftedBy(43_200));
  const tropospheres = {
    "Saastamoinen with Niell": new SaastamoinenModel(),
    "Saastamoinen with GMF": new SaastamoinenModel(gmf),
    "Mendes-Pavlis": new MendesPavlisModel(532e-9),
    "estimated with gradients": new EstimatedModel(gmf, 2.4, { gradients }),
    "estimated over another model": new EstimatedModel(niell, 2.4, { hydrostatic: new MendesPavlisModel(1064e-9) }),
    "time spans": TimeSpanEstimatedModel.withEqualSpans(
      (i) => new EstimatedModel(niell, 2.4 + i / 10, { gradients }),
      start,
      start.shiftedBy(86_400),
      2,
    ),
    "estimated, by elevation": new EstimatedTroposphericModel(niell, 2.4),
    "time spans, by elevation": discreteSpans,
  };
  const ranges = [
    within(0, 6.2),
    within(0.002, 1.55),
    within(100, 86_000),
    within(-1.5, 1.5),
    within(-3, 3),
    within(-100, 4000),
  ];
  const weatherRanges = [within(6e4, 1.05e5), within(240, 310), within(10, 3000)];

  it.each(Object.keys(tropospheres))("%s", (name) => {
    const model = tropospheres[name];
    const parameters = model.getParameters();
    const delay = (
      f,
      [azimuth, elevation, shift, latitude, longitude, altitude, pressure, temperature, waterVaporPressure, ...own],
    ) => {
      const point = { latitude, longitude, altitude };
      if (name.endsWith("by elevation")) return model.pathDelay(elevation, point, own, dateIn(f, shift));
      const tracking = { azimuth, elevation, range: f.constant(2e7) };
      return model.pathDelay(tracking, point, { pressure, temperature, waterVaporPressure }, own, dateIn(f, shift))
        .delay;
    };
    holds([...ranges, ...weatherRanges], (values) => {
      const steps = [1e-5, 1e-6, 4, 1e-5, 1e-5, 0.1, 10, 0.01, 1, ...parameters.map(() => 1e-4)];
      expectFormsAgree(delay, [...values, ...parameters], steps);
      const withPlainSite = (f, varied) => delay(f, [...varied.slice(0, 3), ...values.slice(3), ...varied.slice(3)]);
      expectFormsAgree(
        withPlainSite,
        [...values.slice(0, 3), ...parameters],
        [...steps.slice(0, 3), ...steps.slice(9)],
      );
    });
  });

  const table = (degree, mean, seed) =>
    Array.from({ length: degree + 1 }, (_, n) =>
      Array.from({ length: n + 1 }, (_, m) => (n === 0 ? mean : Math.sin(seed * n + m * m) / n ** 2)),
    );
  const layers = [
    { height: 350e3, cnm: table(16, 30, 1), snm: table(16, 0, 2) },
    { height: 1200e3, cnm: table(3, 9, 3), snm: table(3, 0, 4) },
  ];
  const ionospheres = {
    Klobuchar: new KlobucharIonoModel([3.82e-8, 1.49e-8, -1.79e-7, 0], [143_000, 0, -328_000, 113_000]),
    "SSR VTEC": new SsrVtecIonosphericModel(earth, { epoch: 0, layers }),
    "SSR VTEC stream": new SsrVtecStreamModel(earth, [{ epoch: 0, date: start, layers }], { maxAge: 86_400 }),
    IONEX: new GlobalIonosphereMapModel(
      simulatedSeries(
        start,
        [0, 12, 24],
        (lat, lon, hour) => 40 + hour + lat / 5 + 9 * Math.sin(lon / 57.29577951308232 + hour),
      ),
    ),
    "single layer": new EstimatedIonosphericModel(25),
  };

  it("SSR VTEC, through one layer twice and past another", () => {
    const frame = new TopocentricFrame(earth, new GeodeticPoint(0.4, 1, 0));
    const delay = (f, [x1, y1, z1, x2, y2, z2]) =>
      ionospheres["SSR VTEC"].pathDelay(
        vectorIn(f, x1, y1, z1),
        vectorIn(f, x2, y2, z2),
        frame,
        dateIn(f, f.constant(9)),
        1e9,
        [],
      );
    expectFormsAgree(delay, [-8e6, 1e5, 7e5, 9e6, 3e5, 8e5], Array(6).fill(10));
  });

  it.each(Object.keys(ionospheres))("%s", (name) => {
    const model = ionospheres[name];
    const parameters = model.getParameters();
    const ends = [
      within(-50, 50),
      within(-50, 50),
      within(0, 50),
      within(-2e7, 2e7),
      within(-2e7, 2e7),
      within(2e6, 2e7),
    ];
    holds([within(-1.56, 1.56), within(-3, 3), within(100, 86_000), ...ends], ([latitude, longitude, ...values]) => {
      const frame = new TopocentricFrame(earth, new GeodeticPoint(latitude, longitude, 300));
      const delay = (f, [shift, x1, y1, z1, x2, y2, z2, ...own]) =>
        model.pathDelay(vectorIn(f, x1, y1, z1), vectorIn(f, x2, y2, z2), frame, dateIn(f, shift), 1227.6e6, own);
      expectFormsAgree(delay, [...values, ...parameters], [0.01, 1, 1, 1, 10, 10, 10, ...parameters.map(() => 0.01)]);
    });
  });
});
