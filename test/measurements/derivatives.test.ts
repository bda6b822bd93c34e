// Every measurement under every modifier, against central differences of the value computed without derivatives.
import { SUN } from "gnsskit/bodies";
import { Vector3D } from "gnsskit/math";
import * as m from "gnsskit/measurements";
import * as models from "gnsskit/models";
import { LocalOrbitalAttitude, SpacecraftState, YawSteeringAttitude } from "gnsskit/orbits";
import { ParameterDriver } from "gnsskit/parameters";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { DATE, displaced, earth, eme2000, itrf, orbitOf, stateOver, stationAt, WAVELENGTH } from "./support.ts";

function createScene() {
  const station = stationAt("site", 48.1, 11.6, [new models.SolidEarthTideDisplacement()]);
  const [local, remote] = [new m.ObservableSatellite(0), new m.ObservableSatellite(1)];
  const high = stateOver(station, 130, 24, 1.9e6, { attitude: new LocalOrbitalAttitude("LVLH_CCSDS") });
  // Under the ionospheric layer, so that links to it cross the layer too.
  const low = stateOver(station, 40, 35, 5e5, { attitude: new LocalOrbitalAttitude("TNW") });
  const inGcrf = stateOver(station, 200, 50, 2.1e7, { attitude: new YawSteeringAttitude(SUN) });
  const gnss = new SpacecraftState({ ...inGcrf, ...inGcrf.getPVCoordinates(eme2000), frame: eme2000 });
  const values = [1.2, -0.7, 2.1, 2e-4, 3e-9, -1e-4, 2e-9, 4e-4, -1e-9];
  for (const [i, driver] of [station, local, remote].flatMap((owner) => owner.getParametersDrivers()).entries()) {
    driver.setValue(values[i]);
    driver.setReferenceDate(DATE.shiftedBy(-600));
  }
  return { station, local, remote, high, low, gnss };
}

const { ZERO } = Vector3D;
/** Each gives the measurement and its states. */
const MEASUREMENTS = {
  "two-way range": (s) => [new m.Range(s.station, true, DATE, 0, 1, 1, s.local), s.high],
  "one-way range": (s) => [new m.Range(s.station, false, DATE, 0, 1, 1, s.local), s.high],
  "two-way rate": (s) => [new m.RangeRate(s.station, DATE, 0, 1, 1, true, s.local), s.high],
  "one-way rate": (s) => [new m.RangeRate(s.station, DATE, 0, 1, 1, false, s.local), s.high],
  "ground phase": (s) => [new m.Phase(s.station, DATE, 0, WAVELENGTH, 1, 1, s.local), s.high],
  "azimuth and elevation": (s) => [new m.AngularAzEl(s.station, DATE, [0, 0], 1, 1, s.local), s.high],
  "right ascension": (s) => [new m.AngularRaDec(s.station, eme2000, DATE, [0, 0], 1, 1, s.local), s.high],
  position: (s) => [new m.Position(DATE, ZERO, 1, 1, s.local), s.high],
  "Earth-fixed position, from an earlier state": (s) => [
    new m.Position(DATE, ZERO, 1, 1, s.local, itrf),
    s.high.shiftedBy(-0.5),
  ],
  "position and velocity": (s) => [new m.PV(DATE, ZERO, ZERO, 1, 1, 1, s.local, itrf), s.high],
  "two-way link range": (s) => [new m.InterSatellitesRange(s.local, s.remote, true, DATE, 0, 1, 1), s.low, s.gnss],
  "one-way link range": (s) => [new m.InterSatellitesRange(s.local, s.remote, false, DATE, 0, 1, 1), s.low, s.gnss],
  "on-board range": (s) => [new m.OneWayGNSSRange(orbitOf(s.gnss), 1e-4, DATE, 0, 1, 1, s.local), s.low],
  "on-board phase": (s) => [new m.OneWayGNSSPhase(orbitOf(s.gnss), 1e-4, DATE, 0, WAVELENGTH, 1, 1, s.local), s.low],
};

const SIGNAL = /range|rate|phase/;
const GROUND = /way (range|rate)|ground/;
const niell = new models.NiellMappingFunctionModel();
const troposphere = (model) => new m.TroposphericDelayModifier(model);
const layer = { height: 450e3, cnm: [[24], [2, 9], [-5, 1, 2]], snm: [[0], [0, 3], [0, -1, 1]] };
const pattern = {
  firstAngle: 0,
  angleStep: 0.5,
  rows: [0, 1, 2, 0].map((k) => [0, 1, 3, 2, 5, 4, 1].map((v) => 0.01 * (v + k * v))),
};

/** Each names the measurements it applies to; it must refuse the others. */
const MODIFIERS = {
  none: [/./, () => undefined],
  "estimated troposphere": [
    GROUND,
    () => troposphere(new models.EstimatedModel(niell, 2.4, { gradients: { north: 0.002, east: -0.001 } })),
  ],
  "time-span troposphere": [
    GROUND,
    () => {
      const model = new models.TimeSpanEstimatedTroposphericModel(new models.EstimatedTroposphericModel(niell, 2.2));
      model.addTroposphericModelValidAfter(new models.EstimatedTroposphericModel(niell, 2.4), DATE);
      return troposphere(model);
    },
  ],
  Saastamoinen: [GROUND, () => troposphere(new models.SaastamoinenModel())],
  "Mendes-Pavlis": [GROUND, () => troposphere(new models.MendesPavlisModel(532e-9))],
  ionosphere: [
    SIGNAL,
    () =>
      new m.IonosphericDelayModifier(new models.SsrVtecIonosphericModel(earth, { epoch: 0, layers: [layer] }), "L1"),
  ],
  "estimated ionosphere": [
    SIGNAL,
    () => new m.IonosphericDelayModifier(new models.EstimatedIonosphericModel(20), "L1"),
  ],
  Shapiro: [SIGNAL, () => new m.ShapiroModifier()],
  "relativistic clock": [SIGNAL, () => new m.RelativisticClockModifier()],
  "wind-up": [/phase/, () => new m.WindUpModifier()],
  antennas: [
    SIGNAL,
    () =>
      new m.AntennaOffsetModifier({
        receiver: new models.PhaseCenter(new Vector3D(0.3, -0.2, 0.9), pattern),
        emitter: new models.PhaseCenter(new Vector3D(0.4, 0.1, 1.6), pattern),
      }),
  ],
  bias: [/./, (size) => new m.Bias(Array.from({ length: size }, (_, i) => new ParameterDriver(`bias ${i}`, 0.1 * i)))],
  "outlier filter": [/./, () => new m.OutlierFilter(0, 3)],
  "dynamic outlier filter": [/./, () => new m.DynamicOutlierFilter(0, 3)],
  "plain numbers": [
    /./,
    () => {
      const gain = new ParameterDriver("gain", 1e-3, 1e-4);
      const modify = (estimated) =>
        estimated.addCorrection(estimated.getEstimatedValue().map((value) => gain.getValue() * value));
      return { getParametersDrivers: () => [gain], modify };
    },
  ],
};

/** Steps wide enough that rounding stays small beside the change. */
const stepOf = (driver) =>
  /clock-offset/.test(driver.getName()) ? 1e-3 : /drift/.test(driver.getName()) ? 1e-6 : 10 * driver.getScale();

/** For each variable: its kind, how to get its derivatives from an estimate, the differences of `read`, and the step. */
function* differences(measurement, states, read) {
  const slopes = ([high, low], step) => high.map((value, i) => (value - low[i]) / (2 * step));
  for (const [s, state] of states.entries()) {
    for (let k = 0; k < 6; k++) {
      const step = k < 3 ? 20 : 1;
      const ends = [step, -step].map((change) => read(states.with(s, displaced(state, k, change))));
      const get = (estimated) => estimated.getStateDerivatives(s).map((row) => row[k]);
      yield { kind: `state ${s} ${k < 3 ? "position" : "velocity"}`, get, numerical: slopes(ends, step), step };
    }
  }
  for (const driver of measurement.getParametersDrivers().filter((each) => each.isSelected())) {
    const [value, step] = [driver.getValue(), stepOf(driver)];
    const ends = [step, -step].map((change) => {
      driver.setValue(value + change);
      return read(states);
    });
    driver.setValue(value);
    const get = (estimated) => estimated.getParameterDerivatives(driver);
    yield { kind: driver.getName().replace(/-offset-\w+/, " offset"), get, numerical: slopes(ends, step), step };
  }
}

/**
 * The derivatives of `estimated`, less those of `without`, are within `relative` of the largest of their kind, beyond
 * the rounding of that subtraction and of differenced values of these `sizes`.
 */
function expectAgreement(rows, estimated, without, relative, sizes) {
  for (const { kind, get, numerical, step } of rows) {
    for (const [i, whole] of get(estimated).entries()) {
      const largest = Math.max(...rows.filter((row) => row.kind === kind).map((row) => Math.abs(row.numerical[i])));
      const rounding = 4e-15 * (sizes[i] / step + Math.abs(whole));
      expectClose(whole - (without ? get(without)[i] : 0), numerical[i], relative * largest + rounding, kind);
    }
  }
}

describe.each(Object.entries(MEASUREMENTS))("%s", (type, create) => {
  it.each(Object.entries(MODIFIERS))("with %s", (name, [applies, createModifier]) => {
    for (const selectsAll of [true, false]) {
      const scene = createScene();
      const [measurement, ...states] = create(scene);
      const modifier = createModifier(measurement.getDimension());
      if (!applies.test(type)) {
        expectError(() => measurement.addModifier(modifier), "INVALID_ARGUMENT", /cannot apply/);
        return;
      }
      // Stations and clocks that are not selected take a faster way.
      for (const driver of measurement.getParametersDrivers()) driver.setSelected(selectsAll);
      const without = measurement.estimate(1, 1, states);
      if (modifier !== undefined) measurement.addModifier(modifier);
      for (const driver of modifier?.getParametersDrivers() ?? []) driver.setSelected(true);

      const estimated = measurement.estimate(1, 1, states);
      const plain = (at) => measurement.estimateWithoutDerivatives(1, 1, at);
      const value = plain(states).getEstimatedValue();
      expectClose(estimated.getEstimatedValue(), value, 1e-15 * Math.hypot(...value));
      const sizes = value.map((each) => Math.abs(each) + (/rate/.test(type) ? 1e4 : SIGNAL.test(type) ? 3e7 : 10));
      const whole = [...differences(measurement, states, (at) => plain(at).getEstimatedValue())];
      expectAgreement(whole, estimated, undefined, 1e-7, sizes);
      if (modifier === undefined) continue;

      // A modifier's derivatives are a millionth of the whole, so its share is checked on its own.
      const share = (at) => plain(at).getAppliedEffects()[0].correction;
      const rows = [...differences(measurement, states, share)];
      expectAgreement(
        rows,
        estimated,
        without,
        1e-4,
        share(states).map((each) => Math.abs(each) + 100),
      );
      const isIdle = /filter/.test(name) || (name === "relativistic clock" && /two-way/.test(type));
      expect(rows.some(({ numerical }) => numerical.some((slope) => slope !== 0))).toBe(!isIdle);
    }
  });
});
