import { GeodeticPoint } from "gnsskit/frames";
import { DEGREE } from "gnsskit/math";
import {
  EstimatedModel,
  GlobalMappingFunctionModel,
  gradientMappingFactors,
  MendesPavlisModel,
  NiellMappingFunctionModel,
  SaastamoinenModel,
  standardAtmosphere,
  waterVaporPressure,
} from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";

const niell = new NiellMappingFunctionModel();
const gmf = new GlobalMappingFunctionModel();
const site = GeodeticPoint.fromDegrees(45, 10, 0);
const weather = { pressure: 101_325, temperature: 293.15, waterVaporPressure: 1200 };
const date = AbsoluteDate.parse("2021-01-28T00:00:00Z");
const at = (elevation, azimuth = 0) => ({ azimuth, elevation, range: 2e7 });
const marini = (s, a, b, c) => (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)));

describe("mapping functions", () => {
  it("Niell is average minus amplitude in winter, which is half a year later in the south", () => {
    const sine = Math.sin(5 * DEGREE);
    const winter = marini(sine, 1.2465397e-3 - 2.6523662e-5, 2.9288445e-3 - 3.0160779e-5, 63.721774e-3 - 4.3497037e-5);
    const expected = [winter, marini(sine, 5.8118019e-4, 1.4572752e-3, 4.3908931e-2)];
    expectClose(niell.mappingFactors(at(5 * DEGREE), site, date), expected, 1e-12);
    const south = GeodeticPoint.fromDegrees(-45, 10, 0);
    expectClose(niell.mappingFactors(at(5 * DEGREE), south, date.shiftedBy(182.625 * 86_400)), expected, 1e-6);
  });

  it("GMF gives the test case of the IERS Conventions software", () => {
    const greenBank = new GeodeticPoint(0.6708665767, -1.393397187, 844.715);
    const factors = gmf.mappingFactors(at(Math.PI / 2 - 1.278564131), greenBank, AbsoluteDate.fromMjd(55_055, "UTC"));
    expectClose(factors, [3.425245519339138678, 3.449589116182419257], 1e-14);
  });

  it("GMF has the seasons of Niell in both hemispheres: cold, thin air maps more steeply", () => {
    for (const latitude of [-75, -60, -35, 35, 60, 75]) {
      const point = GeodeticPoint.fromDegrees(latitude, 140, 0);
      const swing = (mapping) =>
        mapping.mappingFactors(at(0.1), point, date)[0] -
        mapping.mappingFactors(at(0.1), point, date.shiftedBy(183 * 86_400))[0];
      expect(Math.sign(swing(niell))).toBe(Math.sign(latitude));
      expect(Math.sign(swing(gmf))).toBe(Math.sign(latitude));
    }
  });

  it("does not depend on the sites and years asked for before", () => {
    for (const mapping of [niell, gmf]) {
      const first = mapping.mappingFactors(at(0.1), site, date);
      const other = [at(0.1), GeodeticPoint.fromDegrees(45, -70, 0), date.shiftedBy(-4e7)] as const;
      expect(mapping.mappingFactors(...other)).not.toEqual(first);
      expect(mapping.mappingFactors(at(0.1), site, date)).toEqual(first);
    }
  });

  it("maps gradients as Chen and Herring do", () => {
    const factor = 1 / (Math.sin(0.2) * Math.tan(0.2) + 0.0032);
    expectClose(gradientMappingFactors(2, 0.2), [factor * Math.cos(2), factor * Math.sin(2)], 1e-13);
    expectClose(gradientMappingFactors(2, Math.PI / 2), [0, 0], 1e-15);
    const delay = (gradients) => {
      const model = new EstimatedModel(niell, 2.4, { gradients });
      return model.pathDelay(at(0.2, 2), site, weather, model.getParameters(), date).delay;
    };
    expectClose(
      delay({ north: 0.001, east: 0.003 }) - delay(undefined),
      factor * (0.001 * Math.cos(2) + 0.003 * Math.sin(2)),
      1e-13,
    );
  });
});

describe("zenith delays and weather", () => {
  it("Saastamoinen follows the published formulas", () => {
    const high = GeodeticPoint.fromDegrees(30, 0, 2000);
    const delay = new SaastamoinenModel().pathDelay(at(Math.PI / 2), high, { ...weather, pressure: 80_000 }, [], date);
    const dry = (0.0022768 * 800) / (1 - 0.00266 * 0.5 - 0.00028 * 2);
    const wet = 0.002277 * (1255 / 293.15 + 0.05) * 12;
    expectClose([delay.zenithHydrostatic, delay.zenithWet, delay.delay], [dry, wet, dry + wet], 1e-13);
  });

  it("Mendes-Pavlis agrees with Orekit 13.1.7", () => {
    const air = { pressure: 84_410, temperature: 284.3, waterVaporPressure: 191 };
    const point = new GeodeticPoint(-1.331319, -1.736765, 2988.4);
    expectClose(
      new MendesPavlisModel(532e-9).pathDelay(at(Math.PI / 2), point, air, [], date).delay,
      2.0370273845589364,
      1e-12,
    );
  });

  it("the estimated model splits the total into a hydrostatic part and the rest", () => {
    const delay = new EstimatedModel(niell, 2.4, { hydrostatic: 2.25 }).pathDelay(at(0.3), site, weather, [2.5], date);
    const [dry, wet] = niell.mappingFactors(at(0.3), site, date);
    expectClose(Object.values(delay), [2.25, 0.25, 2.25 * dry, 0.25 * wet, 2.25 * dry + 0.25 * wet], 1e-14);
  });

  it("the standard atmosphere has the pressures and temperatures of ISO 2533", () => {
    for (const [altitude, pressure, temperature] of [
      [0, 101_325, 288.15],
      [1000, 89_874.6, 281.65],
      [11_000, 22_632, 216.65],
      [20_000, 5474.9, 216.65],
    ]) {
      expectClose(standardAtmosphere(altitude).pressure, pressure, 0.2);
      expectClose(standardAtmosphere(altitude).temperature, temperature, 1e-10);
    }
    expect(
      new SaastamoinenModel().pathDelay(at(1), new GeodeticPoint(0, 0, 60e3), standardAtmosphere(60e3), [], date).delay,
    ).toBeLessThan(1e-3);
  });

  it("vapour pressure matches the triple point of water and the steam tables", () => {
    expectClose(waterVaporPressure(1, 273.16), 611.657, 0.1);
    expectClose(waterVaporPressure(0.5, 293.15), 2339.3 / 2, 0.2);
  });
});

describe("the horizon", () => {
  const models = [
    new SaastamoinenModel(),
    new SaastamoinenModel(gmf),
    new MendesPavlisModel(532e-9),
    new EstimatedModel(niell, 2.4, { gradients: { north: 1e-3, east: 0 } }),
  ];
  it.each(models.map((model, i) => [i, model] as const))(
    "model %i rises to a finite delay at it, and is zero below",
    (_, model) => {
      const delay = (degrees) =>
        model.pathDelay(
          at(degrees * DEGREE),
          new GeodeticPoint(0.8, 0, 1500),
          standardAtmosphere(1500),
          model.getParameters(),
          date,
        );
      const delays = [90, 30, 3, 1.001, 1, 0.5, 1e-6, 0].map((degrees) => delay(degrees).delay);
      expect(delays).toEqual(delays.toSorted((a, b) => a - b));
      expect(delays.at(-1)).toBeLessThan(120);
      expect(delay(-1e-9)).toMatchObject({
        delay: 0,
        slantHydrostatic: 0,
        zenithHydrostatic: delay(90).zenithHydrostatic,
      });
    },
  );
});

it("names the likely cause of impossible input", () => {
  const call =
    (tracking, air, point = site) =>
    () =>
      new SaastamoinenModel().pathDelay(tracking, point, air, [], date);
  const refused = (action, message) => expectError(action, "INVALID_ARGUMENT", message);
  refused(call(at(30), weather), /degrees.*30/);
  refused(call(at(Number.NaN), weather), /elevation/);
  refused(call(at(1), { ...weather, pressure: 1013 }), /hectopascals.*1013/);
  refused(call(at(1), { ...weather, temperature: 15 }), /Celsius/);
  refused(call(at(1), { ...weather, waterVaporPressure: -1 }), /waterVaporPressure/);
  refused(call(at(1), undefined), /pressure/);
  refused(call(at(1), weather, new GeodeticPoint(0, 0, 6.4e6)), /altitude/);
  refused(() => waterVaporPressure(60, 288), /percent/);
  refused(() => new MendesPavlisModel(532), /nanometres/);
  refused(() => new EstimatedModel(niell, 2400), /millimetres/);
  refused(() => new EstimatedModel(niell, 2.4).pathDelay(at(1), site, weather, [], date), /array of 1/);
  refused(() => new EstimatedModel(niell, 2.4).pathDelay(at(1), site, weather, [Number.NaN], date), /finite/);
  refused(() => niell.mappingFactors(at(1), site, new Date() as never), /AbsoluteDate/);
  expectError(() => niell.mappingFactors(at(1), site, AbsoluteDate.FUTURE_INFINITY), "INVALID_DATE");
});
