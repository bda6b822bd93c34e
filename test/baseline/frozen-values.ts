// The inputs of the frozen digests. They use only arithmetic, which is the same in every engine.
import { DeepHash, SHA1_HASHER } from "gnsskit/baseline";
import { SUN } from "gnsskit/bodies";
import { KFKey, KFKeyMap, KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { GravityField } from "gnsskit/forces";
import { DataContext, EarthOrientation, Frame, GeodeticPoint, TopocentricFrame, Transform } from "gnsskit/frames";
import { FieldVector3D, Gradient, gradientField, Rotation, Vector3D } from "gnsskit/math";
import { GroundStation, ObservableSatellite, Phase, Position, Range } from "gnsskit/measurements";
import { PhaseCenter } from "gnsskit/models";
import {
  LocalOrbitalAttitude,
  SpacecraftState,
  TabulatedClock,
  TabulatedEphemeris,
  YawSteeringAttitude,
} from "gnsskit/orbits";
import { ParameterDriver, ParameterDriversList } from "gnsskit/parameters";
import {
  AbsoluteDate,
  DateComponents,
  FieldAbsoluteDate,
  GNSSDate,
  LeapSecondTable,
  TimeOffset,
  TimeScales,
  TimeSpanMap,
} from "gnsskit/time";
import { DateTime } from "luxon";
import { Matrix } from "ml-matrix";

// Keeps the baseliners in the browser bundle that is made from this file.
export * from "gnsskit/baseline";

export function languageValues() {
  const ring = { name: "a", next: { name: "b", next: undefined, also: [] } };
  ring.next.next = ring;
  ring.next.also.push(ring.next, 1, ring);
  return {
    primitives: [undefined, null, true, "", "é😀\ud800\n", 2n ** 70n],
    numbers: [0, -0, 0.1, 1e21, 5e-324, Number.NaN, -Infinity],
    object: { b: [3, 1, 1], $a: { "": {} } },
    map: new Map([
      [1, "a"],
      [{ k: 1 }, new Set(["x", 2])],
    ]),
    bytes: Uint8Array.of(0, 255),
    typed: [Float64Array.of(2, 1), Float32Array.of(0.1), BigInt64Array.of(-1n)],
    dates: [new Date(1.5e12 + 1), DateTime.utc(2020, 6, 25)],
    pattern: /a+/g,
    matrix: Matrix.from1DArray(2, 2, [1, 2, 3, 4]),
    ring,
  };
}

export function libraryValues() {
  const date = AbsoluteDate.parse("2020-06-25T12:00:00.000000000001 GPS");
  const position = new Vector3D(7e6, 0, 1);
  const rotation = Rotation.fromAxes(Vector3D.PLUS_J, Vector3D.PLUS_K, Vector3D.PLUS_I);
  const { earth, itrf, eme2000 } = DataContext.DEFAULT;
  const site = new TopocentricFrame(earth, new GeodeticPoint(0.5, -1, 30), "site");
  const driver = new ParameterDriver("cr", 1.5, 0.25, 0, 2);
  const spans = new TimeSpanMap("before");
  spans.addValidAfter("after", date);
  const state = new SpacecraftState({ date, position, velocity: new Vector3D(0, 7500, 0), mu: 4e14 });
  const [station, satellite] = [new GroundStation(site), new ObservableSatellite()];
  const observed = new Position(date, new Vector3D(7e6, 1, 2), 0.5, 1, satellite);
  const key = new KFKey({ type: "AMBIGUITY", sat: "G05", str: "ESBC", num: 1 });
  const filter = new KFState({ rtsLag: -1, rtsBasename: "run" });
  const entry = new KFMeasEntry(filter, { type: "PHAS_MEAS" })
    .setValue(3)
    .setNoise(3)
    .addDsgnEntry(key, 1, { x: 1, P: 1, Q: 0.5 });
  filter.stateTransition(date);
  const update = new KFMeas(filter, [entry], date);
  filter.filterKalman(update);
  const pole = { x: 1e-6, y: 2e-6, ut1MinusUtc: -0.25 };
  const earthOrientation = new EarthOrientation([59_000, 59_001].map((mjd) => ({ mjd, ...pole })));
  return {
    AbsoluteDate: [date, AbsoluteDate.PAST_INFINITY, date.shiftedBy(-1e12)],
    TimeOffset: [new TimeOffset(-0.25), new TimeOffset(100), TimeOffset.ZERO],
    DateComponents: new DateComponents(2020, 6, 25),
    GNSSDate: new GNSSDate(date, "GPS"),
    FieldAbsoluteDate: new FieldAbsoluteDate(gradientField, date, Gradient.variable(1, 0)),
    TimeScale: ["TAI", "UTC", "TDB", "UT1"].map((name) => TimeScales.DEFAULT.get(name)),
    TimeScales: TimeScales.DEFAULT,
    LeapSecondTable: new LeapSecondTable([{ day: new DateComponents(1972, 1, 1), taiMinusUtc: 10 }]),
    TimeSpanMap: spans,
    TimeSpanTransition: spans.getFirstTransition(),
    Vector3D: position,
    FieldVector3D: FieldVector3D.constant(gradientField, position),
    Gradient: Gradient.variable(2, 1),
    Rotation: rotation,
    Transform: new Transform(rotation, Vector3D.PLUS_K, position),
    GeodeticPoint: site.getPoint(),
    Frame: [Frame.GCRF, itrf, eme2000, new Frame(eme2000, new Transform(rotation), "turned", true)],
    TopocentricFrame: site,
    DataContext: new DataContext({ earthOrientation }),
    PhaseCenter: new PhaseCenter(Vector3D.PLUS_K, { firstAngle: 0, angleStep: 0.5, rows: [[0, 1e-3]] }),
    GravityField: GravityField.egm96(2),
    ParameterDriver: driver,
    ParameterDriversList: new ParameterDriversList([driver]),
    SpacecraftState: state,
    TabulatedEphemeris: new TabulatedEphemeris(
      [date, date.shiftedBy(30)].map((date) => ({ date, position })),
      itrf,
      { points: 2 },
    ),
    TabulatedClock: new TabulatedClock([date, date.shiftedBy(30)], [1e-6, 2e-6]),
    attitudes: [new LocalOrbitalAttitude("TNW"), new YawSteeringAttitude(SUN)],
    measurements: [
      observed,
      new Range(station, true, date, 1e6, 1, 1, satellite),
      new Phase(station, date, 5, 0.19, 1, 1, satellite),
    ],
    EstimatedMeasurement: observed.estimate(0, 0, [state]),
    KFKey: key,
    KFKeyMap: new KFKeyMap([[key, 1]]),
    KFMeas: update,
    KFState: filter,
    KFSmoothedEpoch: [...filter.smooth()],
  };
}

const OPTIONS = {
  ordered: { ignoreIterableOrder: false, ignoreRepetition: false },
  sha1: { hasher: SHA1_HASHER },
  fixed: { significantDigits: 2 },
  scientific: { significantDigits: 2, numberFormatNotation: "e" },
  loose: {
    ignoreNumericTypeChanges: true,
    ignoreStringCase: true,
    ignoreStringTypeChanges: true,
    encodings: ["latin1"],
  },
  grouped: {
    ignoreTypeInGroups: [
      [Map, Object],
      [Date, DateTime],
    ],
  },
  second: { truncateDatetime: "second" },
  day: { truncateDatetime: "day" },
  excluded: { excludeTypes: [Number] },
};

export function digests() {
  const values = { ...languageValues(), ...libraryValues() };
  const mixed = [languageValues(), values.AbsoluteDate, values.TimeOffset];
  return Object.fromEntries([
    ...Object.entries(values).map(([name, value]) => [name, new DeepHash(value).hexdigest()]),
    ...Object.entries(OPTIONS).map(([name, options]) => [`options: ${name}`, new DeepHash(mixed, options).hexdigest()]),
  ]);
}
