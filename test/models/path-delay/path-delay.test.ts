import { GeodeticPoint } from "gnsskit/frames";
import {
  EstimatedIonosphericModel,
  EstimatedModel,
  NiellMappingFunctionModel,
  pathDelay,
  pathDelays,
  TimeSpanEstimatedModel,
} from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";

const site = GeodeticPoint.fromDegrees(45, 10, 0);
const date = AbsoluteDate.parse("2024-03-24T08:25:00Z");
const ionosphere = new EstimatedIonosphericModel(10);

it("needs only a site, a date and a direction", () => {
  const delay = pathDelay(site, date, 0, Math.PI / 2);
  expectClose(delay.troposphereParts.zenithHydrostatic, 0.0022768 * 1013.25, 1e-12);
  expect(delay).toMatchObject({ ionosphere: undefined, total: delay.troposphere });
});

it("takes models, a named signal and a range", () => {
  const span = (i) => new EstimatedModel(new NiellMappingFunctionModel(), 2.4 + i / 10);
  const troposphere = TimeSpanEstimatedModel.withEqualSpans(span, date.shiftedBy(-90), date.shiftedBy(30), 2);
  expectClose(
    pathDelay(site, date, 0, Math.PI / 2, "L5", { troposphere, ionosphere }).total,
    2.5 + 40.3e17 / 1176.45e6 ** 2,
    1e-12,
  );
  expect(pathDelay(site, date, 0, 1, "L1", { ionosphere, range: 1e5 }).ionosphere).toBe(0);
});

it("gives the same for many directions as one by one", () => {
  const [azimuths, elevations] = [[0, 2, -1], Float64Array.of(0.1, 1.2, -0.1)];
  const many = pathDelays(site, date, azimuths, elevations, "E6", { ionosphere });
  for (const key of ["troposphere", "ionosphere", "total"] as const) {
    expect([...(many[key] ?? [])]).toEqual(
      azimuths.map((azimuth, i) => pathDelay(site, date, azimuth, elevations[i], "E6", { ionosphere })[key]),
    );
  }
  expect(many.total[2]).toBe(0);
  expect(pathDelays(site, date, [], []).ionosphere).toBeUndefined();
});

it("refuses degrees, a zero frequency, a bare model and arrays of two lengths", () => {
  expectError(() => pathDelay(site, date, 0, 30), "INVALID_ARGUMENT", /elevation.*degrees/);
  expectError(() => pathDelay(site, date, 120, 0.5), "INVALID_ARGUMENT", /azimuth.*degrees/);
  expectError(() => pathDelay(site, date, 0, 0.5, 0), "INVALID_ARGUMENT", /frequency/);
  expectError(
    () => pathDelay(site, date, 0, 0.5, "L1", ionosphere as never),
    "INVALID_ARGUMENT",
    /any of .*ionosphere.*got an object/,
  );
  expectError(() => pathDelay(site, date, 0, 0.5, "L1", { model: ionosphere } as never), "INVALID_ARGUMENT", /name/);
  expectError(() => pathDelays(site, date, [0], [0.1, 0.2]), "INVALID_ARGUMENT", /1 and 2/);
});
