import fc from "fast-check";
import { DataContext, EarthOrientation, Frame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate, DateComponents, LeapSecondTable } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { doodsonArguments } from "../../src/frames/fundamental-arguments.ts";
import { LIBRATION, OCEAN_TIDES, subDailySeries } from "../../src/frames/sub-daily.ts";
import { ttSinceJ2000 } from "../../src/time/time-scale.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { ARCSECOND, movingContext, simulatedEntries } from "./simulated.ts";

const MICROARCSECOND = 1e-6 * ARCSECOND;
const noon = AbsoluteDate.parse("2020-06-25T12:00:00Z");
const toItrf = (context, date) => Frame.GCRF.getTransformTo(context.itrf, date);

describe("GCRF to ITRF", () => {
  // ERFA 2.0.0: xy06, s06, era00, sp00 and c2tcio, with the constant parameters below.
  // biome-ignore format: a table
  it.each([
    ["1985-03-04T05:06:07 TAI", [-0.52194466024702, -0.85297902877059, -0.00074034937869, 0.85297809593537, -0.52194518461631, 0.00126178853843, -0.00146270095517, 2.708198664e-5, 0.99999892988567]],
    ["2020-06-25T12:00:00 TAI", [-0.06401495187724, 0.99794893080506, 0.00013206510928, -0.997947023153, -0.06401508773462, 0.00195128736617, 0.00195573930032, -6.88241582e-6, 0.99999808751638]],
    ["2024-12-31T23:30:00 TAI", [-0.05064257294287, 0.99871683762787, 8.969008404e-5, -0.99871389099166, -0.05064264141831, 0.00242627502027, 0.00242770385822, 3.329807688e-5, 0.99999705256826]],
    ["2049-09-01T03:00:00 TAI", [0.90682982282838, 0.42147413916778, -0.00438434052383, -0.42146898580005, 0.90684042047138, 0.00208466015742, 0.00485452754942, -4.256844723e-5, 0.99998821580567]],
  ])("is within 3 µas of ERFA at %s", (text, matrix) => {
    const date = AbsoluteDate.parse(text);
    const entries = simulatedEntries(Math.floor(date.getMjd("UTC")) - 1, 4, () => ({
      x: 0.2 * ARCSECOND, y: 0.4 * ARCSECOND, ut1MinusUtc: -0.3, dX: 4e-4 * ARCSECOND, dY: -3e-4 * ARCSECOND,
    }));
    const context = new DataContext({ earthOrientation: new EarthOrientation(entries), subDaily: false });
    expectClose(toItrf(context, date).rotation.matrix, matrix, 3 * MICROARCSECOND);
  });

  it("has the derivative of its rotation as its spin", () => {
    const context = movingContext();
    const position = new Vector3D(1.2e7, -0.8e7, 2.2e7);
    const date = noon.shiftedBy(1234);
    const at = (dt) => toItrf(context, date.shiftedBy(dt)).transformPosition(position);
    const slope = (h) =>
      at(h)
        .subtract(at(-h))
        .scalarMultiply(0.5 / h);
    const expected = slope(30)
      .scalarMultiply(4 / 3)
      .addScaled(-1 / 3, slope(60));
    const { velocity } = toItrf(context, date).transformPVCoordinates({ position, velocity: Vector3D.ZERO });
    // The pole's rates give 10⁻⁴ m/s here, and the sub-daily terms some 10⁻⁶ m/s.
    expectClose(velocity, expected, 5e-8);
  });

  it("is orthonormal, and independent of the dates asked before", () => {
    const [used, fresh] = [movingContext(), movingContext()];
    fc.assert(
      fc.property(fc.integer({ min: -3e5, max: 3e5 }), fc.integer({ min: 1, max: 20 }), (seconds, turns) => {
        const date = noon.shiftedBy(seconds);
        const { rotation } = toItrf(fresh, date);
        // 128 days later falls in the same slot of the shared caches.
        toItrf(new DataContext({ subDaily: true }), date.shiftedBy(turns * 128 * 86_400));
        toItrf(used, noon.shiftedBy(-seconds));
        expect(toItrf(used, date).rotation.matrix).toEqual(rotation.matrix);
        expectClose(rotation.followedBy(rotation.getInverse()).matrix, [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-15);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it("tells dates a microsecond apart", () => {
    const [before, after] = [0, 1e-6].map((dt) =>
      toItrf(DataContext.DEFAULT, noon.shiftedBy(dt)).transformPosition(Vector3D.PLUS_I),
    );
    expectClose(before.angle(after), 7.292115e-11, 1e-13);
  });

  it("takes UT1 = UTC and no polar motion without Earth orientation", () => {
    const zeros = new EarthOrientation(simulatedEntries(59_020, 10));
    const expected = toItrf(new DataContext({ earthOrientation: zeros, subDaily: false }), noon);
    expectClose(toItrf(DataContext.DEFAULT, noon).rotation.matrix, expected.rotation.matrix, 1e-15);
  });

  it("refuses dates outside the data or the models, and works afterwards", () => {
    const context = movingContext();
    const before = toItrf(context, noon);
    expectError(() => toItrf(context, noon.shiftedBy(1e6)), "OUT_OF_RANGE", /2020-06-20 to 2020-06-29/);
    expectError(() => toItrf(DataContext.DEFAULT, noon.shiftedBy(1e11)), "OUT_OF_RANGE", /1000 to 2999/);
    expectError(() => toItrf(context, AbsoluteDate.FUTURE_INFINITY), "INVALID_DATE");
    expect(toItrf(context, noon)).toEqual(before);
  });
});

describe("sub-daily terms", () => {
  const sum = (table, mjd) => {
    const [x, y, ut1] = subDailySeries(table)(ttSinceJ2000(AbsoluteDate.fromMjd(mjd, "UTC")));
    return [x / MICROARCSECOND, y / MICROARCSECOND, ut1 * 1e6];
  };

  it("match the test cases of the IERS routines PMSDNUT2 and UTLIBR", () => {
    expectClose(sum(LIBRATION, 54_335).slice(0, 2), [24.8314, -14.0924], 0.01);
    expectClose(sum(LIBRATION, 44_239.1)[2], 2.44114, 0.002);
    expectClose(sum(LIBRATION, 55_227.4)[2], -2.65571, 0.002);
  });

  it("match that of ORTHO_EOP, which sums the same ocean model another way", () => {
    const [x, y, ut1] = sum(OCEAN_TIDES, 47_100);
    expectClose([x, y], [-162.8386, 117.7908], 1);
    expectClose(ut1, -23.3909, 0.1);
  });

  it("turn the ITRF by default when Earth orientation is loaded", () => {
    const [x, y, ut1] = sum(OCEAN_TIDES + LIBRATION, 59_025.5);
    const m = movingContext({ subDaily: false });
    const turn = toItrf(m, noon).getInverse().followedBy(toItrf(movingContext(), noon)).rotation.matrix;
    const angles = [turn[2], -turn[5], turn[1]].map((angle) => angle / MICROARCSECOND);
    expectClose(angles, [x, y, 15.041 * ut1], 0.2);
  });

  it("rest on Doodson arguments with the known speeds", () => {
    const [start, end] = [6e8, 6e8 + 3600].map(doodsonArguments);
    const degrees = end.map((angle, i) => (((angle - start[i]) * 180) / Math.PI + 720) % 360);
    expectClose(degrees, [14.4920521, 0.5490165, 0.0410686, 0.0046418, 0.0022064, 0.000002], 1e-6);
  });
});

describe("DataContext", () => {
  it("has ERFA's frame bias from GCRF to EME2000", () => {
    const { gcrf, eme2000, itrf } = DataContext.DEFAULT;
    // biome-ignore format: a matrix
    expectClose(gcrf.getTransformTo(eme2000, noon).rotation.matrix, [
      0.9999999999999942, -7.078279744199198e-8, 8.056217146976134e-8,
      7.078279477857338e-8, 0.9999999999999969, 3.3060414542221364e-8,
      -8.056217380986972e-8, -3.306040883980552e-8, 0.9999999999999962,
    ], 1e-15);
    expect([gcrf, eme2000, itrf].map((frame) => frame.isPseudoInertial())).toEqual([true, true, false]);
    expect(movingContext().eme2000).toBe(eme2000);
  });

  it("gives its Earth orientation to UT1, and its ITRF to the ellipsoid", () => {
    const { timeScales, earth, itrf } = movingContext();
    expect(noon.format(timeScales.ut1, 4)).toBe("2020-06-25T11:59:59.7435");
    expect(earth.getBodyFrame()).toBe(itrf);
    expectClose(earth.getEquatorialRadius() * (1 - earth.getFlattening()), 6_356_752.3142, 1e-4);
  });

  it("merges several histories, and takes none as none", () => {
    const parts = [59_025, 59_020].map((first) => new EarthOrientation(simulatedEntries(first, 5)));
    expect(new DataContext({ earthOrientation: parts }).earthOrientation.entries).toHaveLength(10);
    expect(new DataContext({ earthOrientation: [] }).earthOrientation).toBeUndefined();
  });

  it("serves data past a new leap second only once it has that leap second", () => {
    const day = new DateComponents(2035, 1, 1);
    const entries = simulatedEntries(day.mjd - 4, 8, (i) => ({ ut1MinusUtc: i < 4 ? -0.4 : 0.6 }));
    const earthOrientation = new EarthOrientation(entries);
    const date = AbsoluteDate.parse("2035-01-02T00:00:00 GPS");
    expectError(
      () => toItrf(new DataContext({ earthOrientation }), date),
      "OUT_OF_RANGE",
      /leap seconds on 2035-01-01/,
    );
    const leapSeconds = new LeapSecondTable([...LeapSecondTable.BUILT_IN.entries, { day, taiMinusUtc: 38 }]);
    expectClose(new DataContext({ earthOrientation, leapSeconds }).earthOrientation.ut1MinusTai(date), -37.4, 1e-12);
  });

  it("is immutable, and refuses options it would otherwise ignore", () => {
    const { earthOrientation } = movingContext();
    expect(Object.isFrozen(DataContext.DEFAULT)).toBe(true);
    const wrong = [earthOrientation, { eop: earthOrientation }, { earthOrientation: "finals" }, { subDaily: 1 }, null];
    for (const options of [...wrong, { leapSeconds: [] }])
      expectError(() => new DataContext(options), "INVALID_ARGUMENT");
  });
});
