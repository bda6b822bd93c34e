import { MOON, SUN } from "gnsskit/bodies";
import { GravityField, Relativity, SolidTides, ThirdBodyAttraction } from "gnsskit/forces";
import { readIcgem } from "gnsskit/formats";
import { DataContext, EarthOrientation, Frame } from "gnsskit/frames";
import { EARTH_MU, SPEED_OF_LIGHT, Vector3D } from "gnsskit/math";
import { cartesianToKeplerian, SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { at, EPOCH, orbitState, periodOf, slopeOf } from "../support/orbits.ts";
import { hasData, readData } from "../support/shared.ts";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** The potential, with Legendre functions from their explicit sum instead of a recursion. */
function potential(field, { x, y, z }) {
  const r = Math.hypot(x, y, z);
  let sum = 0;
  for (let n = 2; n <= field.degree; n++) {
    for (let m = 0; m <= Math.min(n, field.order); m++) {
      let series = 0;
      for (let k = 0; 2 * k <= n - m; k++) {
        series +=
          ((-1) ** k * factorial(2 * n - 2 * k) * (z / r) ** (n - m - 2 * k)) /
          (factorial(k) * factorial(n - k) * factorial(n - m - 2 * k));
      }
      const norm = Math.sqrt(((m ? 2 : 1) * (2 * n + 1) * factorial(n - m)) / factorial(n + m));
      const { cosine, sine } = field.getCoefficients(n, m);
      const phase = m * Math.atan2(y, x);
      sum +=
        (field.radius / r / 2) ** n *
        norm *
        series *
        (Math.hypot(x, y) / r) ** m *
        (cosine * Math.cos(phase) + sine * Math.sin(phase));
    }
  }
  return (field.mu / r) * sum;
}

describe("a gravity field", () => {
  it.each([
    [14, 14, [4e6, -3e6, 4.5e6]],
    [9, 3, [-6e6, 3e6, -1e6]],
    [12, 12, [0, 0, -6.9e6]],
  ])("is the gradient of its potential at degree %d and order %d, at %j", (degree, order, coordinates) => {
    const field = GravityField.egm96().truncate(degree, order);
    const position = Vector3D.fromArray(coordinates);
    const axes = [Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K];
    const gradient = axes.map((axis) => slopeOf((h) => [potential(field, position.addScaled(h, axis))], 20)[0]);
    expectClose(field.acceleration(position), gradient, 2e-11);
  });

  it.skipIf(!hasData)("has the published EGM96 coefficients built in", () => {
    const { field } = readIcgem(readData("gravity/egm96-21.gfc"));
    const builtIn = GravityField.egm96(21);
    expect([builtIn.mu, builtIn.radius]).toEqual([field.mu, field.radius]);
    for (let n = 2; n <= 21; n++)
      for (let m = 0; m <= n; m++) expect(builtIn.getCoefficients(n, m)).toEqual(field.getCoefficients(n, m));
  });

  it("refuses a misspelt option, and degrees that it does not have", () => {
    expectError(
      () => new GravityField({ mu: 1, radius: 1, degree: 2, terms: [], tides: "zero-tide" }),
      "INVALID_ARGUMENT",
      /"tides"/,
    );
    expectError(() => GravityField.egm96(70), "INVALID_ARGUMENT", /ICGEM/);
    expectError(() => GravityField.egm96(8).truncate(9), "INVALID_ARGUMENT", /0 to 8/);
  });
});

it("gives a third body's tide, 2 GM r / d³ along the line to it", () => {
  const sun = SUN.getPosition(EPOCH, Frame.GCRF);
  const position = sun.normalize().scalarMultiply(7e6);
  const expected = position.scalarMultiply((2 * SUN.getGM()) / sun.getNorm() ** 3);
  expectClose(
    new ThirdBodyAttraction(SUN).acceleration(new SpacecraftState({ ...orbitState(), position })),
    expected,
    1e-4 * expected.getNorm(),
  );
});

it("advances the perigee by 6π μ / (c² p) each orbit under relativity", () => {
  const start = orbitState({ semiMajorAxis: 1.2e7, eccentricity: 0.4 });
  const end = new NumericalPropagator(start, { forces: [new Relativity()], tolerance: 1e-8 }).propagate(
    at(5 * periodOf(1.2e7)),
  );
  const advance = (5 * 6 * Math.PI * EARTH_MU) / (SPEED_OF_LIGHT ** 2 * 1.2e7 * 0.84);
  expectClose((cartesianToKeplerian(end).perigeeArgument - 0.7) / advance, 1, 1e-3);
});

describe("solid tides", () => {
  const field = GravityField.egm96(2);
  const stateAt = (date, position) => new SpacecraftState({ date, position, velocity: Vector3D.ZERO });

  /** The pull of the degree-2 bulges for a Love number of 1. */
  const bulges = ({ date, position }) =>
    [SUN, MOON].reduce((sum, body) => {
      const d = body.getPosition(date, Frame.GCRF);
      const cos = d.normalize().dotProduct(position.normalize());
      const size = (body.getGM() * field.radius ** 5) / (2 * d.getNorm() ** 3 * position.getNormSq() ** 2);
      return sum.addScaled(size * (3 - 15 * cos * cos), position.normalize()).addScaled(size * 6 * cos, d.normalize());
    }, Vector3D.ZERO);

  it("pull as a bulge with k₂ = 0.30 does, but for the tesseral resonance", () => {
    for (const trueAnomaly of [0, 1, 2, 4]) {
      const state = orbitState({ semiMajorAxis: 2.656e7, trueAnomaly });
      const expected = bulges(state).scalarMultiply(0.3);
      expectClose(new SolidTides(field).acceleration(state), expected, 0.12 * expected.getNorm());
    }
  });

  it.each([
    ["2017-09-01T03:00:00Z", [1.1049965429914867e-7, -1.1631434015677604e-7, -4.818860816953431e-9]],
    ["2020-02-11T17:20:00Z", [2.077800857222405e-7, -1.8111837241226607e-8, -1.0275297017013897e-7]],
    ["2024-06-05T09:40:00Z", [1.4411866844996728e-7, -1.5709344815303056e-8, 1.6960576979961803e-7]],
  ])("agree with Orekit 13.1, without its pole tide, on %s", (date, expected) => {
    // Orekit had measured Earth orientation and DE405; the smallest term of the tables gives 4·10⁻¹² m/s² here.
    const state = stateAt(AbsoluteDate.parse(date), new Vector3D(4e6, -3e6, 5e6));
    expectClose(new SolidTides(field).acceleration(state), expected, 1e-12);
  });

  it("give the K1 tide its Love number of 0.257, from the resonance of the core", () => {
    // Over the pole, the year's mean horizontal pull in inertial axes is K1 alone.
    const tides = new SolidTides(field);
    let [model, rigid] = [0, 0];
    for (let day = 0; day < 365.25; day += 365.25 / 150) {
      const state = stateAt(at(day * 86_400), new Vector3D(0, 0, 4e7));
      model += tides.acceleration(state).y;
      rigid += bulges(state).y;
    }
    expectClose(model / rigid, 0.257, 0.003);
  });

  it("leave out the permanent part that a zero-tide field holds", () => {
    const withC20 = (cosine, tideSystem) =>
      new GravityField({
        mu: field.mu,
        radius: field.radius,
        degree: 2,
        tideSystem,
        terms: [{ degree: 2, order: 0, cosine, sine: 0 }],
      });
    const state = orbitState();
    const { itrf } = DataContext.DEFAULT;
    const change = new SolidTides(field)
      .acceleration(state)
      .subtract(new SolidTides(withC20(0, "zero-tide")).acceleration(state));
    // IERS Conventions 2010, section 6.2.2: the difference is −4.2007·10⁻⁹ for k₂₀ = 0.30190.
    const expected = withC20(-4.2007e-9).acceleration(state.getPosition(itrf));
    expectClose(state.frame.getTransformTo(itrf, EPOCH).transformVector(change), expected, 1e-4 * expected.getNorm());
  });

  it("add a pole tide that is k₂ times the change of the centrifugal potential", () => {
    const pullWith = (x) => {
      const entries = [60_388, 60_389, 60_390, 60_391].map((mjd) => ({ mjd, x, y: 0, ut1MinusUtc: 0 }));
      const context = new DataContext({ earthOrientation: new EarthOrientation(entries) });
      const toInertial = context.itrf.getTransformTo(Frame.GCRF, EPOCH);
      const state = stateAt(EPOCH, toInertial.transformPosition(new Vector3D(0, 0, 7e6)));
      return toInertial.getInverse().transformVector(new SolidTides(field, context).acceleration(state)).x;
    };
    // A tilt m of the spin axis adds −Ω² m x z, which the Earth's response carries outward as (R / r)⁵.
    const expected = -0.3077 * 7.292115e-5 ** 2 * 7e6 * (field.radius / 7e6) ** 5;
    expectClose((pullWith(2e-6) - pullWith(0)) / 2e-6 / expected, 1, 0.005);
  });
});
