import { DataContext, EarthOrientation } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { PoleTideDisplacement, SolidEarthTideDisplacement } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { describe, it } from "vitest";
import { solidTide } from "../../../src/models/displacement/solid-earth-tide.ts";
import { ARCSECOND, simulatedEntries } from "../../frames/simulated.ts";
import { expectClose, expectError } from "../../support/expect.ts";

const date = AbsoluteDate.parse("2020-01-01T12:00:00 TT");

describe("SolidEarthTideDisplacement", () => {
  const tide = new SolidEarthTideDisplacement();

  it.each([
    ["2022-10-20T12:47:09Z", [-4691766.346, -2031008.322, -3800658.207], [0.0532283, 0.0506249, 0.0629947]],
    ["2024-02-03T20:17:37Z", [-5197416.189, 664899.029, 3627698.203], [0.0293579, 0.0042297, -0.0670874]],
    ["2021-12-09T01:54:41Z", [-5364795.75, 3450042.145, -2027.421], [-0.0054864, -0.0274704, -0.0250242]],
    ["2017-07-11T01:11:34Z", [461891.194, 3556449.79, 5256900.423], [-0.0331307, -0.0700518, -0.0985964]],
  ])("agrees with Orekit 13.1.7 to a micrometre at %s", (text, position, expected) => {
    expectClose(tide.displacement(AbsoluteDate.parse(text), Vector3D.fromArray(position)), expected, 1e-6);
  });

  it("matches the test case of the IERS routine DEHANTTIDEINEL, but for the 0.14 mm of its misprinted P₁ term", () => {
    const displacement = solidTide(
      AbsoluteDate.parse("2009-04-13T00:00:00Z"),
      new Vector3D(4075578.385, 931852.89, 4801570.154),
      new Vector3D(137859926952.015, 54228127881.435, 23509422341.696),
      new Vector3D(-179996231.920342, -312468450.131567, -169288918.59216),
    );
    expectClose(displacement, [0.0770042, 0.0630406, 0.0551657], 0.14e-3);
  });

  it("is continuous at the pole", () => {
    const [on, beside] = [0, -1].map((y) => tide.displacement(date, new Vector3D(0, y, 6_356_752)));
    expectClose(on, beside, 1e-6);
  });

  it("refuses bad arguments", () => {
    expectError(() => tide.displacement(date, Vector3D.ZERO), "INVALID_ARGUMENT", /centre/);
    expectError(() => tide.displacement(date, [6e6, 0, 0]), "INVALID_ARGUMENT");
    expectError(() => tide.displacement(Vector3D.PLUS_I, date), "INVALID_ARGUMENT");
    expectError(() => new SolidEarthTideDisplacement({}), "INVALID_ARGUMENT");
  });
});

describe("PoleTideDisplacement", () => {
  /** The pole this many seconds of arc from the secular one of 2020.0. */
  const tideFor = (x, y) => {
    const entries = simulatedEntries(58_847, 5, () => ({ x: (0.08854 + x) * ARCSECOND, y: (0.3897 + y) * ARCSECOND }));
    return new PoleTideDisplacement(new DataContext({ earthOrientation: new EarthOrientation(entries) }));
  };

  it("is zero at the secular pole", () => {
    expectClose(tideFor(0, 0).displacement(date, new Vector3D(4e6, 3e6, 4e6)), [0, 0, 0], 1e-9);
  });

  it("is the elastic response to the change of the centrifugal potential", () => {
    // The potential on the unit sphere, for an axis at (0.2″, 0.1″); y counts westward. h = 0.6207 and l = 0.0836.
    const axis = new Vector3D(0.2 * ARCSECOND, -0.1 * ARCSECOND, 1);
    const size = (7.292115e-5 * 6_378_137) ** 2 / 9.7803;
    const height = (p) => 0.5 * size * (p.normalize().z ** 2 - p.normalize().dotProduct(axis) ** 2);
    for (const site of [new Vector3D(4e6, 3e6, 4e6), new Vector3D(-1e6, -6e6, -2e6), new Vector3D(0, 0, 6.4e6)]) {
      const up = site.normalize();
      const slope = [Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K].map(
        (step) => (height(up.addScaled(1e-3, step)) - height(up.addScaled(-1e-3, step))) / 2e-3,
      );
      const expected = up.scalarMultiply(0.6207 * height(up)).addScaled(0.0836, Vector3D.fromArray(slope));
      // The Conventions round the factors to 33 mm and 9 mm.
      expectClose(tideFor(0.2, 0.1).displacement(date, site), expected, 5e-5);
    }
  });

  it("needs Earth orientation for the date", () => {
    expectError(() => new PoleTideDisplacement(DataContext.DEFAULT), "MISSING_DATA", /polar motion/);
    expectError(() => tideFor(0, 0).displacement(date.shiftedBy(1e6), Vector3D.PLUS_I), "OUT_OF_RANGE");
  });
});
