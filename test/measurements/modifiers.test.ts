import { Rotation, Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import * as models from "gnsskit/models";
import { InertialAttitude, LocalOrbitalAttitude, SpacecraftState } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import {
  C,
  DATE,
  earth,
  gcrf,
  L1,
  MU,
  orbitOf,
  shareOf,
  stateOver,
  stationAt,
  valueAt,
  WAVELENGTH,
} from "./support.ts";

const station = stationAt();
const satellite = new m.ObservableSatellite(0);
const range = (twoWay, date = DATE) => new m.Range(station, twoWay, date, 0, 1, 1, satellite);
const rate = (twoWay, date = DATE) => new m.RangeRate(station, date, 0, 1, 1, twoWay, satellite);
const phase = (date = DATE) => new m.Phase(station, date, 0, WAVELENGTH, 1, 1, satellite);
const overhead = stateOver(station, 0, 90, 2e7);
const niell = new models.NiellMappingFunctionModel();
const uniformLayer = new models.SsrVtecIonosphericModel(earth, {
  epoch: 0,
  layers: [{ height: 450e3, cnm: [[30]], snm: [[0]] }],
});

describe("troposphere", () => {
  const modifier = new m.TroposphericDelayModifier(new models.EstimatedModel(niell, 2.4));

  it("adds the zenith delay overhead, once on a two-way range, and in cycles on a phase", () => {
    expectClose(shareOf(modifier, range(false), overhead), 2.4, 1e-8);
    expectClose(shareOf(modifier, range(true), overhead), 2.4, 1e-8);
    expectClose(shareOf(modifier, phase(), overhead), 2.4 / WAVELENGTH, 1e-7);
  });

  it("takes the weather of the date: 2.2768 mm/hPa of dry air at 45°", () => {
    const level = stationAt("level", 45, 0);
    const weather = (date) => ({ pressure: date.equals(DATE) ? 95_000 : 0, temperature: 280, waterVaporPressure: 0 });
    const dry = new m.TroposphericDelayModifier(new models.SaastamoinenModel(), { weather });
    const share = shareOf(dry, new m.Range(level, true, DATE, 0, 1, 1, satellite), stateOver(level, 0, 90, 2e7));
    expectClose(share, (0.0022768 * 950) / (1 - 0.00028 * 0.52), 1e-5);
  });

  it("touches only the active span's driver, and a rate does not see the step between spans", () => {
    const create = (i) => new models.EstimatedModel(niell, 2 + 0.001 * i);
    const spans = models.TimeSpanEstimatedModel.withEqualSpans(
      create,
      DATE.shiftedBy(-6000),
      DATE.shiftedBy(6000),
      200,
    );
    const drivers = spans.getParametersDrivers();
    for (const driver of drivers) driver.setSelected(true);
    const measurement = range(true);
    measurement.addModifier(new m.TroposphericDelayModifier(spans));
    expect(measurement.getParametersDrivers()).toEqual([...station.getParametersDrivers(), ...drivers]);
    const estimated = measurement.estimate(0, 0, [overhead]);
    expect(estimated.getDerivativesDrivers()).toEqual([drivers[100]]);
    expectClose(
      [99, 100].map((i) => estimated.getParameterDerivatives(drivers[i])[0]),
      [0, 1],
      1e-8,
    );
    expectClose(shareOf(new m.TroposphericDelayModifier(spans), rate(true), overhead), 0, 1e-7);
  });
});

describe("ionosphere", () => {
  const vertical = (40.3e16 * 30) / L1 ** 2;
  const modifier = new m.IonosphericDelayModifier(uniformLayer, "L1");

  it("delays code and advances phase, once on a two-way range", () => {
    expectClose(shareOf(modifier, range(false), overhead), vertical, 1e-4);
    expectClose(shareOf(modifier, range(true), overhead), vertical, 1e-4);
    expectClose(shareOf(new m.IonosphericDelayModifier(uniformLayer), phase(), overhead), -vertical / WAVELENGTH, 1e-3);
  });

  it("counts each leg at its own frequency", () => {
    const split = new m.IonosphericDelayModifier(uniformLayer, L1, { uplinkFrequency: L1 / 2 });
    expectClose(shareOf(split, range(true), overhead), (vertical * (1 + 4)) / 2, 1e-3);
  });

  it("reaches a satellite under the layer, and not one above it", () => {
    const onBoard = () => new m.OneWayGNSSRange(orbitOf(overhead), 0, DATE, 0, 1, 1, satellite);
    expectClose(shareOf(modifier, onBoard(), stateOver(station, 0, 90, 3e5)), vertical, 1e-4);
    expect(shareOf(modifier, onBoard(), stateOver(station, 0, 90, 6e5))).toBe(0);
  });

  it("needs a frequency on a range", () => {
    expectError(
      () => range(true).addModifier(new m.IonosphericDelayModifier(uniformLayer)),
      "INVALID_ARGUMENT",
      /frequency/,
    );
    expectError(() => new m.IonosphericDelayModifier(uniformLayer, 1575.42), "INVALID_ARGUMENT", /MHz/);
  });
});

it("a range rate takes the rate of what a range takes, with the carrier's sign in the ionosphere", () => {
  const state = stateOver(station, 130, 8, 2.2e6, { attitude: new LocalOrbitalAttitude("TNW") });
  for (const [modifier, sign] of [
    [new m.TroposphericDelayModifier(new models.SaastamoinenModel()), 1],
    [new m.IonosphericDelayModifier(uniformLayer, "L1"), -1],
    [new m.ShapiroModifier(), 1],
    [new m.RelativisticClockModifier(), 1],
    [new m.AntennaOffsetModifier({ emitter: new Vector3D(1, 2, 3) }), 1],
  ]) {
    for (const twoWay of [true, false]) {
      const [later, earlier] = [0.2, -0.2].map((dt) =>
        shareOf(modifier, range(twoWay, DATE.shiftedBy(dt)), state.shiftedBy(dt)),
      );
      const expected = (sign * (later - earlier)) / 0.4;
      expectClose(
        shareOf(modifier, rate(twoWay), state),
        expected,
        1e-4 * Math.abs(expected),
        modifier.getEffectName(),
      );
    }
  }
});

describe("relativity", () => {
  it("Shapiro: 2μ/c² ln(r₂/r₁) on a radial path", () => {
    const equator = stationAt("equator", 0, 0);
    const radius = 6_378_137 + 520;
    const share = shareOf(
      new m.ShapiroModifier(),
      new m.Range(equator, true, DATE, 0, 1, 1, satellite),
      stateOver(equator, 0, 90, 2e7),
    );
    expectClose(share, ((2 * MU) / C ** 2) * Math.log((radius + 2e7) / radius), 1e-8);
  });

  it("clocks: +2 r·v/c for an emitter, the opposite for a receiver, and nothing on a round trip", () => {
    const modifier = new m.RelativisticClockModifier();
    const term = ({ position, velocity }) => (2 * position.dotProduct(velocity)) / C;
    const low = stateOver(station, 0, 60, 8e5);
    expectClose(shareOf(modifier, range(false), overhead), term(overhead), 1e-4);
    expect(shareOf(modifier, range(true), overhead)).toBe(0);
    const onBoard = new m.OneWayGNSSRange(orbitOf(overhead), 0, DATE, 0, 1, 1, satellite);
    expectClose(shareOf(modifier, onBoard, low), term(overhead) - term(low), 1e-4);
  });
});

describe("antennas", () => {
  it("an antenna nearer the other end shortens the range by its offset", () => {
    const equator = stationAt("equator", 0, 0);
    const state = stateOver(equator, 0, 90, 2e7, { attitude: new LocalOrbitalAttitude("LVLH_CCSDS") });
    const modifier = new m.AntennaOffsetModifier({
      receiver: new Vector3D(0.1, 0, 0.5),
      emitter: new Vector3D(0, 0.3, 1.5),
    });
    for (const twoWay of [true, false]) {
      expectClose(shareOf(modifier, new m.Range(equator, twoWay, DATE, 0, 1, 1, satellite), state), -2, 1e-5);
    }
  });

  it("is exact in close formation: a 3-4-5 triangle", () => {
    const local = new SpacecraftState({ date: DATE, position: new Vector3D(7e6, 0, 0), velocity: Vector3D.ZERO });
    const remote = new SpacecraftState({ ...local, position: new Vector3D(7e6, 4, 0) });
    const link = new m.InterSatellitesRange(satellite, new m.ObservableSatellite(1), true, DATE, 0, 1, 1);
    link.addModifier(new m.AntennaOffsetModifier({ emitter: new Vector3D(0, 0, 3) }));
    expectClose(valueAt(link, local, remote), 5, 1e-8);
  });

  it("wind-up follows the transmitter's yaw, a cycle a turn, and repeats in a second iteration", () => {
    const modifier = new m.WindUpModifier();
    const base = station.getBaseFrame();
    const sweep = () =>
      Array.from({ length: 13 }, (_, k) => {
        const date = DATE.shiftedBy(k);
        const turned = Rotation.about(Vector3D.PLUS_I, Math.PI).followedBy(
          Rotation.about(Vector3D.PLUS_K, (k * Math.PI) / 3),
        );
        const state = stateOver(station, 0, 90, 2e7, { date, attitude: new InertialAttitude(turned, base) });
        return shareOf(modifier, phase(date), state);
      });
    const cycles = sweep();
    // Turning the transmitter the way its right-hand field turns advances the carrier, which shortens the phase.
    expectClose(
      cycles.map((value) => value - cycles[0]),
      cycles.map((_, k) => -k / 6),
      1e-5,
    );
    expect(sweep()).toEqual(cycles);
  });
});

it("an estimate tells each modifier's share, and filters judge the final residual", () => {
  const measurement = range(true);
  const [geometric] = valueAt(measurement, overhead);
  measurement.setObservedValue(geometric + 12);
  measurement.addModifier(new m.OutlierFilter(2, 3));
  const bias = new ParameterDriver("bias", 10);
  measurement.addModifier(new m.Bias(bias));
  const estimated = measurement.estimate(3, 7, [overhead]);
  expect(estimated.getAppliedEffects().map(({ name, correction }) => [name, ...correction])).toEqual([
    ["outlier filter", 0],
    ["bias", 10],
  ]);
  expect([estimated.getIteration(), estimated.getCount(), estimated.getStatus()]).toEqual([3, 7, "processed"]);
  expectClose([...estimated.getOriginalEstimatedValue(), ...estimated.getResidual()], [geometric, 2], 1e-8);
  bias.setValue(8.9);
  expect([2, 3].map((iteration) => measurement.estimate(iteration, 0, [overhead]).getStatus())).toEqual([
    "processed",
    "rejected",
  ]);
});

it("the dynamic filter gates on the variance that an estimator gives it", () => {
  const measurement = new m.Position(DATE, overhead.getPosition(gcrf).add(new Vector3D(0, 10, 0)), 1, 1, satellite);
  measurement.addModifier(new m.DynamicOutlierFilter(0, 3));
  const statuses = [undefined, [1, 12, 1], [1, 11, 1]].map((variances) =>
    measurement.estimate(0, 0, [overhead]).screen(variances),
  );
  expect(statuses).toEqual(["processed", "processed", "rejected"]);
});
