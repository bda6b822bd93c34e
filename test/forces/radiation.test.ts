import {
  BoxAndSolarArraySpacecraft,
  ECOM2,
  IsotropicRadiationSingleCoefficient,
  KnockeRediffusedForceModel,
  SolarRadiationPressure,
} from "gnsskit/forces";
import { Frame, OneAxisEllipsoid } from "gnsskit/frames";
import { ASTRONOMICAL_UNIT, DEGREE, SPEED_OF_LIGHT, Vector3D } from "gnsskit/math";
import { LocalOrbitalAttitude, SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { EarthCap, ELEMENT_SIZE } from "../../src/forces/radiation/earth-cap.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { at, EPOCH, orbitState } from "../support/orbits.ts";

const RADIUS = 6_378_137;
const sunAt = (position) => ({ getPosition: () => position });
const sun = sunAt(new Vector3D(ASTRONOMICAL_UNIT, 0, 0));
const stateAt = (x, y, z, velocity = new Vector3D(0, 0, 3000)) =>
  new SpacecraftState({ date: EPOCH, position: new Vector3D(x, y, z), velocity });
const sphere = new IsotropicRadiationSingleCoefficient(10, 1.5);
const pull = (model, state) => model.acceleration(state, model.getParameters());

describe("sunlight", () => {
  const pressure = new SolarRadiationPressure(sun, sphere);

  it("pushes a sphere away from the Sun, and not in the umbra", () => {
    expectClose(
      pull(pressure, stateAt(0, 0, 7e6)),
      [-4.56e-6 * 0.015, 0, (4.56e-6 * 0.015 * 7e6) / ASTRONOMICAL_UNIT],
      1e-15,
    );
    expectClose(pull(pressure, stateAt(-7e6, 0, 0)), [0, 0, 0], 0);
  });

  it.each([
    [-2.5e7, 6.3e6],
    [-2.5e7, 6.38e6],
    [-2.5e7, 6.47e6],
    [-1e6, 6.379e6],
    [-3e9, 1e6],
  ])("dims at (%d, %d) by the share of rays that hit the Earth", (x, y) => {
    const position = new Vector3D(x, y, 0);
    let [lit, all] = [0, 0];
    for (let u = -0.995; u < 1; u += 0.01) {
      for (let v = -0.995; v < 1; v += 0.01) {
        if (u * u + v * v > 1) continue;
        const ray = new Vector3D(ASTRONOMICAL_UNIT, 6.957e8 * u, 6.957e8 * v).subtract(position).normalize();
        all++;
        if (position.crossProduct(ray).getNorm() > RADIUS) lit++;
      }
    }
    expectClose(pressure.getLightingRatio(stateAt(x, y, 0)), lit / all, 0.004);
  });

  it.each([
    ["black", 1, 0, 1],
    ["mirror", 0, 1, 2],
    ["white", 0, 0, 5 / 3],
  ])("pushes a %s box and wing by the law of its surface", (_, absorption, reflection, factor) => {
    const box = new BoxAndSolarArraySpacecraft({ size: [1, 2, 3], sun, solarArrayArea: 14, absorption, reflection });
    const acceleration = box.radiationPressureAcceleration(stateAt(7e6, 0, 0), new Vector3D(-1, 0, 0), [
      absorption,
      reflection,
    ]);
    expectClose(acceleration, [(-factor * (6 + 14)) / 1000, 0, 0], 1e-15);
  });

  it("pushes a tilted mirror wing along its normal, by 2 cos² θ", () => {
    const solarArrayAxis = new Vector3D(0.6, 0.8, 0);
    const wing = new BoxAndSolarArraySpacecraft({
      size: [0, 0, 0],
      sun,
      solarArrayArea: 1000,
      solarArrayAxis,
      absorption: 0,
      reflection: 1,
    });
    expectClose(
      wing.radiationPressureAcceleration(stateAt(7e6, 0, 0), new Vector3D(-1, 0, 0), [0, 1]),
      [-1.28 * 0.8, 1.28 * 0.6, 0],
      1e-14,
    );
  });

  it("gives ECOM2 the axes and harmonics of Arnold et al., and nothing in the umbra", () => {
    const model = new ECOM2(2, 1, 0, sun);
    const u = 0.7;
    const state = stateAt(2.6e7 * Math.cos(u), 2.6e7 * Math.sin(u), 0, new Vector3D(-Math.sin(u), Math.cos(u), 0));
    const [d, y, b] = [
      [1, 0, 0],
      [0, 0, 1],
      [0, -1, 0],
    ].map(Vector3D.fromArray);
    const terms = {
      D0: [d, 1],
      "D2 cos": [d, Math.cos(2 * u)],
      "D2 sin": [d, Math.sin(2 * u)],
      "D4 cos": [d, Math.cos(4 * u)],
      "D4 sin": [d, Math.sin(4 * u)],
      Y0: [y, 1],
      B0: [b, 1],
      "B1 cos": [b, Math.cos(u)],
      "B1 sin": [b, Math.sin(u)],
    };
    expect(model.getParametersDrivers().map((driver) => driver.getName())).toEqual(
      Object.keys(terms).map((name) => `ECOM2 ${name}`),
    );
    for (const [i, [axis, factor]] of Object.values(terms).entries()) {
      const unit = model.getParameters().with(i, 1);
      expectClose(model.acceleration(state, unit), axis.scalarMultiply(factor), 3e-4);
      expectClose(model.acceleration(stateAt(-2.6e7, 1e6, 0), unit), [0, 0, 0], 0);
    }
  });
});

describe("Earth radiation", () => {
  const HEIGHTS = [4e5, 8e5, 2.02e7, 3.58e7];

  it.each(HEIGHTS)("gives (M / c) (R / r)² for a uniform sphere seen from %d m", (height) => {
    const position = new Vector3D(0.6, 0, 0.8).scalarMultiply(RADIUS + height);
    const cap = new EarthCap(RADIUS, 8, 3, 5);
    cap.layOut(position, Vector3D.PLUS_J);
    let sum = Vector3D.ZERO;
    for (let k = 0; k < ELEMENT_SIZE * cap.firstSunlit; k += ELEMENT_SIZE) {
      const normal = Vector3D.fromArray(cap.elements.slice(k, k + 3));
      const ray = position.addScaled(-RADIUS, normal);
      sum = sum.addScaled((cap.elements[k + 3] * ray.dotProduct(normal)) / (Math.PI * ray.getNormSq() ** 2), ray);
    }
    expectClose(sum.scalarMultiply((1 + height / RADIUS) ** 2), [0.6, 0, 0.8], 1e-9);
  });

  it("matches the same closed form through the model, over the dark latitude where only the mean emissivity counts", () => {
    // From far away the P2 term weighs P2(sin φ) / 4 and vanishes at sin² φ = 1/3; the P1 term vanishes at the equinox.
    const date = AbsoluteDate.parse("1981-12-22T00:00:00Z").shiftedBy(0.25 * 365.25 * 86_400);
    const up = new Vector3D(Math.sqrt(2 / 3), 0, Math.sqrt(1 / 3));
    const model = new KnockeRediffusedForceModel(sunAt(up.scalarMultiply(-ASTRONOMICAL_UNIT)), sphere);
    const state = new SpacecraftState({ date, position: up.scalarMultiply(7e6), velocity: Vector3D.ZERO });
    expectClose(pull(model, state).dotProduct(up) / (0.015 * 0.17 * 4.5606e-6 * (RADIUS / 7e6) ** 2), 1, 1e-6);
  });

  it.each([
    [0.3, 0.4],
    [1.5, 0],
    [0, Math.PI / 2],
    [2, -1],
  ])(
    "equals the sum of elementary fluxes over a fine grid, from longitude %d and latitude %d",
    (longitude, latitude) => {
      const model = new KnockeRediffusedForceModel(sun, sphere);
      const earth = new OneAxisEllipsoid(RADIUS, 0, Frame.GCRF);
      const unit = (lon, lat) =>
        new Vector3D(Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat));
      const state = stateAt(...unit(longitude, latitude).scalarMultiply(1.2e7).toArray());
      const cell = 1.5 * DEGREE;
      let sum = Vector3D.ZERO;
      for (let lat = (cell - Math.PI) / 2; lat < Math.PI / 2; lat += cell) {
        for (let lon = cell / 2; lon < 2 * Math.PI; lon += cell) {
          const area = 2 * RADIUS ** 2 * cell * Math.cos(lat) * Math.sin(cell / 2);
          sum = sum.add(
            model.computeElementaryFlux(state, unit(lon, lat).scalarMultiply(RADIUS), sun.getPosition(), earth, area),
          );
        }
      }
      expectClose(pull(model, state), sum.scalarMultiply(0.015), 5e-4 * 0.015 * sum.getNorm());
    },
  );

  it.each(HEIGHTS)("is within 0.1%% of a much finer quadrature at %d m, for a sphere and for a box", (height) => {
    const box = new BoxAndSolarArraySpacecraft({
      size: [1, 2, 3],
      sun,
      solarArrayArea: 30,
      absorption: 0.5,
      reflection: 0.3,
    });
    for (const spacecraft of [sphere, box]) {
      const [usual, fine] = [undefined, 1.2 * DEGREE].map(
        (step) => new KnockeRediffusedForceModel(sun, spacecraft, RADIUS, step),
      );
      for (let trueAnomaly = 0; trueAnomaly < 6.2; trueAnomaly += 0.55) {
        const elements = { semiMajorAxis: RADIUS + height, eccentricity: 0, inclination: 1.5, trueAnomaly };
        const state = orbitState(elements, { attitude: new LocalOrbitalAttitude("LVLH_CCSDS") });
        const exact = pull(fine, state);
        expect(pull(usual, state).distance(exact) / exact.getNorm()).toBeLessThan(1e-3);
      }
    }
  });

  it("ignores a resolution coarser than the default", () => {
    const [usual, coarse] = [undefined, 1].map((step) =>
      pull(new KnockeRediffusedForceModel(sun, sphere, RADIUS, step), orbitState()),
    );
    expect(coarse).toEqual(usual);
  });

  it("is smooth enough to cost the integrator no extra steps", () => {
    const calls = (area) => {
      let count = 0;
      const counting = { getPosition: () => ++count && sun.getPosition() };
      const forces = [new KnockeRediffusedForceModel(counting, new IsotropicRadiationSingleCoefficient(area, 1.5))];
      new NumericalPropagator(orbitState(), { forces }).propagate(at(12_000));
      return count;
    };
    expect(calls(50) / calls(1e-9)).toBeLessThan(1.05);
  });

  it("gives the paper's albedo, emissivity and solar flux", () => {
    const model = new KnockeRediffusedForceModel(sun, sphere);
    const solstice = AbsoluteDate.parse("1981-12-22T00:00:00Z");
    expectClose(
      [model.computeAlbedo(solstice, Math.PI / 2), model.computeEmissivity(solstice, Math.PI / 2)],
      [0.73, 0.43],
      1e-15,
    );
    expectClose(model.computeSolarFlux(sun.getPosition().scalarMultiply(2)), (4.5606e-6 * SPEED_OF_LIGHT) / 4, 1e-10);
    expectError(() => model.computeAlbedo(solstice, 45), "INVALID_ARGUMENT", /rad/);
    expectError(() => pull(model, stateAt(6e6, 0, 0)), "INVALID_ARGUMENT", /above/);
  });
});
