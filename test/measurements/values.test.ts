import fc from "fast-check";
import { FieldVector3D, Gradient, gradientField, Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import { SolidEarthTideDisplacement } from "gnsskit/models";
import { ParameterDriver } from "gnsskit/parameters";
import { FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import referenceCase from "../reference/kinds/measurements.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { C, DATE, eme2000, gcrf, itrf, orbitOf, stateOver, stationAt, valueAt, WAVELENGTH } from "./support.ts";

const satellite = new m.ObservableSatellite(0);

/** The light-time equation by fixed-point iteration on exact trajectories: seconds from `from` to `to` at `date`. */
function flight(from, to, date) {
  const arrival = to.getPosition(date, gcrf);
  let delay = 0;
  for (let i = 0; i < 6; i++) delay = from.getPosition(date.shiftedBy(-delay), gcrf).distance(arrival) / C;
  return delay;
}

function halfRoundTrip(near, far, date) {
  const down = flight(far, near, date);
  return (C * (down + flight(near, far, date.shiftedBy(-down)))) / 2;
}

describe("against Orekit 13.1.7", () => {
  it("two-way range", () => {
    const got = referenceCase({
      type: "two-way-range",
      date: "2025-05-24T14:08:54.000 UTC",
      site: [-1.33944, 1.882172, 3069.6],
      position: [324616.8124203543, -2572725.573812338, -6986476.822153793],
      velocity: [1899.6992490200134, 6613.002154351959, -2402.0385613609074],
      stationOffset: [-1.95, 1.17, -0.05],
      stationClock: 0,
      satelliteClock: 0,
    });
    expectClose(got.value, 2757436.684991535, 1e-3);
    expectClose(got.byPosition[0], [0.6162410529011395, -0.7321017433219822, -0.29033513087352425], 1e-5);
    expectClose(got.byStationClock, 3070.7719005139857, 0.3);
  });

  it("azimuth and elevation near the pole, where an offset turns the local axes", () => {
    const got = referenceCase({
      type: "azimuth-elevation",
      date: "2020-02-17T00:53:07.000 UTC",
      site: [1.419947, 1.163038, 723.2],
      position: [1535115.6124741912, -1596212.1794979821, 6999816.948823607],
      velocity: [7168.113051558565, 1246.168611610486, -1335.7613476185552],
      stationOffset: [-0.87, 1.45, -1.63],
      stationClock: 0,
      satelliteClock: 0,
    });
    expectClose(got.value, [1.1586527804069484, 0.23663119659386445], 2e-9);
    expectClose(got.byStationOffset[0], [8.462661787202637e-7, 4.1560120889202096e-7, 0], 1e-10);
  });
});

describe("against light time on exact trajectories", () => {
  it("ranges, rates and angles, anywhere in the sky", () => {
    const station = stationAt();
    const site = station.getBaseFrame();
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(between(1, 359), between(0, 89), between(4e5, 4e7), (azimuth, elevation, range) => {
      const state = stateOver(station, azimuth, elevation, range);
      const orbit = orbitOf(state);
      const down = flight(orbit, site, DATE);
      expectClose(valueAt(new m.Range(station, false, DATE, 0, 1, 1, satellite), state), C * down, 1e-6);
      expectClose(
        valueAt(new m.Range(station, true, DATE, 0, 1, 1, satellite), state),
        halfRoundTrip(site, orbit, DATE),
        1e-6,
      );

      const [sent, got] = [orbit.getPVCoordinates(DATE.shiftedBy(-down), gcrf), site.getPVCoordinates(DATE, gcrf)];
      const line = sent.position.subtract(got.position);
      const rate = line.normalize().dotProduct(sent.velocity.subtract(got.velocity));
      expectClose(valueAt(new m.RangeRate(station, DATE, 0, 1, 1, false, satellite), state), rate, 1e-8);

      const seen = site.getTrackingCoordinates(sent.position, gcrf, DATE);
      expectClose(
        valueAt(new m.AngularAzEl(station, DATE, [0, 0], 1, 1, satellite), state),
        [seen.azimuth, seen.elevation],
        1e-11,
      );
      const { x, y, z } = gcrf.getTransformTo(eme2000, DATE).transformVector(line).normalize();
      const sky = new m.AngularRaDec(station, eme2000, DATE, [Math.atan2(y, x), Math.asin(z)], 1, 1, satellite);
      expectClose(sky.estimate(0, 0, [state]).getResidual(), [0, 0], 1e-10);
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });

  it("clocks: the date is the receiver's reading, and the emitter's clock is read at emission", () => {
    const [station, own] = [stationAt(), new m.ObservableSatellite(0)];
    const state = stateOver(station, 80, 30, 2.2e7);
    for (const [owner, offset, drift] of [
      [station, 3e-4, 2e-9],
      [own, -1e-4, 5e-9],
    ]) {
      owner.getClockOffsetDriver().setValue(offset);
      owner.getClockDriftDriver().setValue(drift);
      owner.getClockOffsetDriver().setReferenceDate(DATE.shiftedBy(-1000));
    }
    const late = 3e-4 + 2e-6;
    const delay = flight(orbitOf(state), station.getBaseFrame(), DATE.shiftedBy(-late));
    const expected = C * (delay + late - (-1e-4 + 5e-9 * (1000 - late - delay)));
    expectClose(valueAt(new m.Range(station, false, DATE, 0, 1, 1, own), state), expected, 1e-6);
    const phase = new m.Phase(station, DATE, 0, WAVELENGTH, 1, 1, own, new ParameterDriver("N", -17));
    expectClose(valueAt(phase, state), expected / WAVELENGTH - 17, 1e-5);

    const rate = () => valueAt(new m.RangeRate(station, DATE, 0, 1, 1, false, own), state)[0];
    const before = rate();
    own.getClockDriftDriver().setValue(0);
    expectClose(before - rate(), -5e-9 * C, 1e-9);
  });

  it("links between satellites, and GNSS received on board", () => {
    const station = stationAt();
    const [low, high] = [stateOver(station, 40, 35, 8e5), stateOver(station, 200, 50, 2.1e7)];
    const [local, remote] = [new m.ObservableSatellite(0), new m.ObservableSatellite(1)];
    local.getClockOffsetDriver().setValue(2e-4);
    remote.getClockOffsetDriver().setValue(-3e-5);
    const reception = DATE.shiftedBy(-2e-4);
    const delay = flight(orbitOf(high), orbitOf(low), reception);
    const oneWay = C * (delay + 2e-4 + 3e-5);
    const link = (twoWay) => valueAt(new m.InterSatellitesRange(local, remote, twoWay, DATE, 0, 1, 1), low, high);
    expectClose(link(false), oneWay, 1e-6);
    expectClose(link(true), halfRoundTrip(orbitOf(low), orbitOf(high), reception), 1e-5);
    expectClose(valueAt(new m.OneWayGNSSRange(orbitOf(high), -3e-5, DATE, 0, 1, 1, local), low), oneWay, 1e-6);
    const drifting = (date) => -3e-5 + 1e-6 * (date.durationFrom(reception) + delay);
    const phase = new m.OneWayGNSSPhase(orbitOf(high), drifting, DATE, 0, WAVELENGTH, 1, 1, local, { name: "G05" });
    phase.getAmbiguityDriver().setValue(4);
    expectClose(valueAt(phase, low), oneWay / WAVELENGTH + 4, 1e-5);
    expect(phase.getAmbiguityDriver().getName()).toBe("ambiguity-G05-sat-0-190.294mm");
  });

  it("participants are the signal's events, in order", () => {
    const station = stationAt();
    const state = stateOver(station, 10, 20, 2e7);
    const events = new m.Range(station, true, DATE, 0, 1, 1, satellite).estimate(0, 0, [state]).getParticipants();
    for (const [i, provider] of [station.getBaseFrame(), orbitOf(state), station.getBaseFrame()].entries()) {
      const exact = provider.getPVCoordinates(events[i].date, gcrf);
      expectClose(events[i].position, exact.position, 1e-5);
      expectClose(events[i].velocity, exact.velocity, 1e-7);
      if (i > 0)
        expectClose(
          C * events[i].date.durationFrom(events[i - 1].date),
          events[i].position.distance(events[i - 1].position),
          1e-6,
        );
    }
    expect(events[2].date.equals(DATE)).toBe(true);
  });
});

describe("signalTimeOfFlight and getCoordinates", () => {
  const { signalTimeOfFlight, getCoordinates } = m.AbstractMeasurement;
  const emitter = { date: DATE, position: new Vector3D(2e7, 0, 0), velocity: new Vector3D(3e3, 0, 0) };

  it("an emitter receding at v from distance d gives (d + v t) / (c + v)", () => {
    expectClose(signalTimeOfFlight(emitter, Vector3D.ZERO, DATE), 2e7 / (C + 3e3), 1e-16);
    expectClose(signalTimeOfFlight(emitter, Vector3D.ZERO, DATE.shiftedBy(10)), (2e7 + 3e4) / (C + 3e3), 1e-16);
    expect(signalTimeOfFlight(emitter, emitter.position, DATE)).toBe(0);
  });

  it("the field form has the derivatives of the range's analytic kernel", () => {
    const station = stationAt();
    const state = stateOver(station, 300, 15, 2e6);
    const pv = getCoordinates(state, 2);
    expect([pv.position.x.partials, pv.velocity.z.partials.length, pv.acceleration.x.partials]).toEqual([
      [0, 0, 1],
      8,
      [],
    ]);
    const receiver = FieldVector3D.constant(gradientField, station.getBaseFrame().getPosition(DATE, gcrf));
    const delay = signalTimeOfFlight(pv, receiver, new FieldAbsoluteDate(gradientField, DATE, Gradient.variable(0, 0)));
    const estimated = new m.Range(station, false, DATE, 0, 1, 1, satellite).estimate(0, 0, [state]);
    expectClose(C * delay.value, estimated.getEstimatedValue(), 1e-8);
    expectClose(
      delay.partials.slice(2).map((slope) => C * slope),
      estimated.getStateDerivatives()[0],
      1e-12,
    );
  });

  it("refuses what has no solution", () => {
    const rushing = { ...emitter, velocity: new Vector3D(-2 * C, 0, 0) };
    expectError(() => signalTimeOfFlight(rushing, Vector3D.ZERO, DATE), "NO_CONVERGENCE", /slower than light/);
    expectError(() => signalTimeOfFlight(emitter, [0, 0, 0], DATE), "INVALID_ARGUMENT");
  });
});

describe("stations", () => {
  it("move with their offsets and the tides", () => {
    const tide = new SolidEarthTideDisplacement();
    const [still, moving] = [stationAt(), stationAt("site", 48.1, 11.6, [tide])];
    const base = still.getBaseFrame();
    moving.getZenithOffsetDriver().setValue(2);
    const shift = tide.displacement(DATE, base.getCartesianPoint()).addScaled(2, base.getZenith());
    expectClose(moving.getOffsetPosition(DATE), base.getCartesianPoint().add(shift), 1e-8);
    expectClose(moving.getOffsetGeodeticPoint().altitude, 522, 1e-8);
    const state = stateOver(still, 70, 40, 2e7);
    const line = state.getPosition(itrf).subtract(base.getCartesianPoint()).normalize();
    const [a, b] = [still, moving].map(
      (station) => valueAt(new m.Range(station, true, DATE, 0, 1, 1, satellite), state)[0],
    );
    expectClose(b - a, -shift.dotProduct(line), 1e-4);
  });

  it("share one ambiguity for each satellite and wavelength", () => {
    const station = stationAt();
    const driverOf = (wavelength, own = satellite) =>
      new m.Phase(station, DATE, 0, wavelength, 1, 1, own).getAmbiguityDriver();
    expect(driverOf(0.19)).toBe(driverOf(0.19));
    expect(new Set([driverOf(0.19), driverOf(0.24), driverOf(0.19, new m.ObservableSatellite(1))]).size).toBe(3);
  });

  it("need no reference date for a drift", () => {
    const station = stationAt();
    const state = stateOver(station, 70, 40, 2e7);
    const range = new m.Range(station, false, DATE, 0, 1, 1, satellite);
    const before = valueAt(range, state);
    station.getClockDriftDriver().setValue(1e-6);
    expect(valueAt(range, state)).toEqual(before);
  });
});

it("an azimuth's residual goes the shorter way round", () => {
  const station = stationAt();
  const angles = new m.AngularAzEl(station, DATE, [0.01, 0.5], 1, 1, satellite);
  const estimated = angles.estimate(0, 0, [stateOver(station, 359, 30, 2e7)]);
  expectClose(estimated.getEstimatedValue()[0], 6.2657, 1e-4);
  expectClose(estimated.getResidual()[0], 0.01 + Math.PI / 180, 1e-4);
});

it("bad input is refused with its value", () => {
  const station = stationAt();
  const state = stateOver(station, 70, 40, 2e7);
  const range = new m.Range(station, true, DATE, 0, 1, 1, satellite);
  for (const [action, message] of [
    [() => new m.Range(station, true, DATE, Number.NaN, 1, 1, satellite), /range must be a finite number, got NaN/],
    [() => new m.Range(station, true, DATE, 1, 0, 1, satellite), /sigma must be .* above 0/],
    [() => new m.Range(station, true, DATE, 1, 1, -1, satellite), /baseWeight/],
    [() => new m.Range(station, "yes", DATE, 1, 1, 1, satellite), /twoWay/],
    [() => new m.Range(station.getBaseFrame(), true, DATE, 1, 1, 1, satellite), /GroundStation/],
    [() => new m.Range(station, true, DATE, 1, 1, 1), /ObservableSatellite/],
    [() => new m.AngularAzEl(station, DATE, [120, 30], 1, 1, satellite), /degrees/],
    [() => new m.AngularAzEl(station, DATE, [1, 1], [1, 1, 1], 1, satellite), /array of 2/],
    [() => new m.AngularRaDec(station, itrf, DATE, [1, 1], 1, 1, satellite), /inertial/],
    [() => new m.Phase(station, DATE, 0, 1575.42e6, 1, 1, satellite), /frequency/],
    [() => new m.InterSatellitesRange(satellite, satellite, true, DATE, 1, 1, 1), /different/],
    [() => new m.Position(DATE, [1, 2, 3], 1, 1, satellite), /Vector3D/],
    [() => new m.ObservableSatellite(-1), /propagatorIndex/],
    [() => range.estimate(0, 0, state), /an array of 1/],
    [() => range.estimate(0, 0, [state.shiftedBy(60)]), /within 1 s/],
    [() => range.addModifier({ getParametersDrivers: () => [] }), /modify/],
    [() => range.estimate(0, 0, [state]).getStateDerivatives(1), /index/],
  ]) {
    expectError(action, "INVALID_ARGUMENT", message);
  }
  expectError(
    () => range.estimateWithoutDerivatives([state]).getStateDerivatives(),
    "INVALID_STATE",
    /without derivatives/,
  );
});
