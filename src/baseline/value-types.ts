// biome-ignore-all lint/complexity/useLiteralKeys: brackets read a private field, and the compiler still checks its name.
import { MOON, SUN } from "../bodies/celestial-body.ts";
import { GravityField } from "../forces/gravity/gravity-field.ts";
import { DataContext } from "../frames/data-context.ts";
import { EarthOrientation } from "../frames/earth-orientation.ts";
import { OneAxisEllipsoid } from "../frames/ellipsoid.ts";
import { Frame } from "../frames/frame.ts";
import { GeodeticPoint } from "../frames/geodetic-point.ts";
import { TopocentricFrame } from "../frames/topocentric-frame.ts";
import { Transform } from "../frames/transform.ts";
import { Gradient } from "../math/gradient.ts";
import { Rotation } from "../math/rotation.ts";
import { FieldVector3D, Vector3D } from "../math/vector.ts";
import { PhaseCenter } from "../models/antenna/phase-center.ts";
import { InertialAttitude, LocalOrbitalAttitude, YawSteeringAttitude } from "../orbits/attitude.ts";
import { FieldSpacecraftState, SpacecraftState } from "../orbits/spacecraft-state.ts";
import { TabulatedClock } from "../orbits/tabulated/tabulated-clock.ts";
import { TabulatedEphemeris } from "../orbits/tabulated/tabulated-ephemeris.ts";
import { ParameterDriversList } from "../parameters/drivers-list.ts";
import { ParameterDriver } from "../parameters/parameter-driver.ts";
import { AbsoluteDate } from "../time/absolute-date.ts";
import { DateComponents } from "../time/date-components.ts";
import { FieldAbsoluteDate } from "../time/field-absolute-date.ts";
import { GNSSDate } from "../time/gnss-date.ts";
import { LeapSecondTable } from "../time/leap-seconds.ts";
import { TimeOffset } from "../time/time-offset.ts";
import { TimeScale } from "../time/time-scale.ts";
import { TimeScales } from "../time/time-scales.ts";
import { TimeSpan, TimeSpanMap, TimeSpanTransition } from "../time/time-span-map.ts";
import { absoluteDateText, durationText } from "./date-text.ts";
import { estimationTypes } from "./estimation-types.ts";
import type { Settings } from "./options.ts";
import { ordered, orderedRows } from "./ordered.ts";
import { type Content, type ValueType, valueType } from "./value-type.ts";

// The tags and property names here enter digests, so they never change, whatever becomes of the classes.

const vector = ({ x, y, z }: FieldVector3D<unknown>): Content => ({ x, y, z });

function state(value: FieldSpacecraftState<unknown>): Content {
  const { date, position, velocity, frame, mass, mu, attitude, perturbation } = value;
  return { date, position, velocity, frame, mass, mu, attitude, perturbation };
}

function gradient({ value, partials }: Gradient): Content {
  // Derivatives past the end are zero, so zeros at the end say nothing.
  return { value, partials: ordered(partials.slice(0, partials.findLastIndex((partial) => partial !== 0) + 1)) };
}

function driver(value: ParameterDriver): Content {
  return {
    name: value.getName(),
    value: value.getValue(),
    referenceValue: value.getReferenceValue(),
    referenceDate: value.getReferenceDate(),
    scale: value.getScale(),
    minValue: value.getMinValue(),
    maxValue: value.getMaxValue(),
    selected: value.isSelected(),
  };
}

/** The library's own frames go by name: their transforms come from series whose last bits depend on the engine. */
function frame(value: Frame): Content {
  const [name, parent, transform] = [value.getName(), value.getParent(), value["fromParent"]];
  const isItrf = name === "ITRF" && parent === Frame.GCRF && typeof transform === "function";
  if (value === Frame.GCRF || isItrf || (name === "EME2000" && value === DataContext.DEFAULT.eme2000)) return name;
  return { name, parent, transform, pseudoInertial: value.isPseudoInertial() };
}

/** The built-in table goes by name, as it grows from release to release. */
function leapSeconds(table: LeapSecondTable): Content {
  if (table === LeapSecondTable.BUILT_IN) return "built-in";
  return {
    entries: orderedRows(table.entries.map(({ day, taiMinusUtc }) => [day, taiMinusUtc])),
    expiry: table.expiry,
  };
}

function gravityField(field: GravityField): Content {
  const { mu, radius, degree, order, tideSystem } = field;
  const terms = Array.from(field["terms"](degree, order), ({ degree, order, cosine, sine, variation: v }) => {
    const variation = v && { shape: v.shape, epoch: v.epoch, period: v.period, end: v.end };
    return { degree, order, cosine, sine, ...(variation && { variation }) };
  });
  return { mu, radius, degree, order, tideSystem, terms: ordered(terms) };
}

function timeTypes(): ValueType[] {
  const scales = Object.values(TimeScales.DEFAULT).filter((scale) => scale instanceof TimeScale);
  // UT1 from measurements has a class of its own, which is not exported.
  const earthOrientation = { lastDay: DateComponents.fromMjd(0), ut1MinusTai: (): number => 0 };
  scales.push(new TimeScales({ earthOrientation }).ut1);
  return [
    ...scales.map((scale) => valueType<TimeScale>(scale.constructor, "TimeScale", ({ name }) => name)),
    valueType(AbsoluteDate, "AbsoluteDate", absoluteDateText),
    valueType(TimeOffset, "TimeOffset", durationText),
    valueType(FieldAbsoluteDate, "FieldAbsoluteDate", (date) => ({
      date: date.toAbsoluteDate(),
      variation: date.variation,
    })),
    valueType(DateComponents, "DateComponents", ({ year, month, day }) =>
      [year, month, day].map((part) => String(part).padStart(2, "0")).join("-"),
    ),
    valueType(GNSSDate, "GNSSDate", (date) => ({ system: date.getSystem(), date: date.getDate() })),
    valueType(LeapSecondTable, "LeapSecondTable", leapSeconds),
    valueType(TimeScales, "TimeScales", (all) => ({
      leapSeconds: all.leapSeconds,
      earthOrientation: all.earthOrientation,
    })),
    valueType(TimeSpanMap, "TimeSpanMap", (map) => ({ spans: ordered(map) })),
    valueType(TimeSpan, "TimeSpan", (span) => ({ start: span.getStart(), end: span.getEnd(), data: span.getData() })),
    valueType(TimeSpanTransition, "TimeSpanTransition", (transition) => ({
      date: transition.getDate(),
      before: transition.getBefore(),
      after: transition.getAfter(),
    })),
  ];
}

function geometryTypes(): ValueType[] {
  return [
    valueType(Vector3D, "Vector3D", vector),
    valueType(FieldVector3D, "Vector3D", vector),
    valueType(Gradient, "Gradient", gradient),
    valueType(Rotation, "Rotation", ({ matrix }) => ({
      matrix: orderedRows([0, 3, 6].map((i) => matrix.slice(i, i + 3))),
    })),
    valueType(Transform, "Transform", ({ rotation, spin, translation, velocity, acceleration }) => {
      return { rotation, spin, translation, velocity, acceleration };
    }),
    valueType(GeodeticPoint, "GeodeticPoint", ({ latitude, longitude, altitude }) => ({
      latitude,
      longitude,
      altitude,
    })),
    valueType(Frame, "Frame", frame),
    valueType(TopocentricFrame, "TopocentricFrame", (site) => ({
      name: site.getName(),
      point: site.getPoint(),
      shape: site.getParentShape(),
    })),
    valueType(OneAxisEllipsoid, "OneAxisEllipsoid", (shape) => ({
      equatorialRadius: shape.getEquatorialRadius(),
      flattening: shape.getFlattening(),
      bodyFrame: shape.getBodyFrame(),
    })),
    valueType(EarthOrientation, "EarthOrientation", (history) => ({
      entries: ordered(
        history.entries.map(({ mjd, x, y, ut1MinusUtc, dX, dY, predicted }) => {
          return { mjd, x, y, ut1MinusUtc, dX, dY, predicted };
        }),
      ),
      leapSeconds: history.leapSeconds,
    })),
    valueType(DataContext, "DataContext", ({ timeScales, earthOrientation, subDaily }) => {
      return { leapSeconds: timeScales.leapSeconds, earthOrientation, subDaily };
    }),
    valueType(PhaseCenter, "PhaseCenter", ({ offset, pattern }) => ({
      offset,
      pattern: pattern && {
        firstAngle: pattern.firstAngle,
        angleStep: pattern.angleStep,
        rows: orderedRows(pattern.rows),
      },
    })),
  ];
}

function orbitTypes(): ValueType[] {
  return [
    valueType(GravityField, "GravityField", gravityField),
    valueType(ParameterDriver, "ParameterDriver", driver),
    valueType(ParameterDriversList, "ParameterDriversList", (list) => ({ drivers: ordered(list) })),
    valueType(SpacecraftState, "SpacecraftState", state),
    valueType(FieldSpacecraftState, "SpacecraftState", state),
    valueType(TabulatedEphemeris, "TabulatedEphemeris", ({ frame, samples }) => ({
      frame,
      samples: ordered(samples.map(({ date, position, maneuver = false }) => ({ date, position, maneuver }))),
    })),
    valueType(TabulatedClock, "TabulatedClock", ({ dates, offsets, jumps }) => ({
      samples: orderedRows(dates.map((date, i) => [date, offsets[i]])),
      jumps: ordered(jumps),
    })),
    valueType(InertialAttitude, "InertialAttitude", (law) => ({ rotation: law["rotation"], frame: law["frame"] })),
    valueType(LocalOrbitalAttitude, "LocalOrbitalAttitude", (law) => law["type"]),
    valueType(YawSteeringAttitude, "YawSteeringAttitude", (law) => ({ sun: law["sun"] })),
  ];
}

let byPrototype: Map<unknown, ValueType> | undefined;

/**
 * The fixed tag and canonical content of one of the library's value types. A user's subclass may hold more,
 * so it is not taken for its base unless `ignoreTypeSubclasses` is set.
 */
export function libraryContent(value: object, settings: Settings): [tag: string, content: Content] | undefined {
  if (value === SUN || value === MOON) return ["CelestialBody", value === SUN ? "Sun" : "Moon"];
  byPrototype ??= new Map(
    [timeTypes(), geometryTypes(), orbitTypes(), estimationTypes()].flat().map((type) => [type.prototype, type]),
  );
  for (let at = Object.getPrototypeOf(value); at !== null; at = Object.getPrototypeOf(at)) {
    const type = byPrototype.get(at);
    if (type !== undefined) return [type.tag, type.content(value, settings)];
    if (!settings.ignoreTypeSubclasses) break;
  }
  return undefined;
}
