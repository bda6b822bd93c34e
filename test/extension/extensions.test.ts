import {
  AbsoluteDate,
  DataContext,
  DEGREE,
  GeodeticPoint,
  GroundStation,
  IsotropicRadiationSingleCoefficient,
  KFMeas,
  KFMeasEntry,
  KFState,
  Maneuver,
  NumericalPropagator,
  ObservableSatellite,
  ParametricAcceleration,
  pathDelay,
  Range,
  SolarRadiationPressure,
  SpacecraftState,
  SUN,
  TopocentricFrame,
  Vector3D,
} from "gnsskit";
import { describe, expect, it } from "vitest";
import { expectClose } from "../support/expect.ts";
import * as own from "./extensions.ts";

const date = AbsoluteDate.parse("2024-03-20T12:00:00 TAI");
const start = new SpacecraftState({
  date,
  position: new Vector3D(26e6, 0, 0),
  velocity: new Vector3D(0, 3900, 0),
  mass: 1000,
});
const site = GeodeticPoint.fromDegrees(0, 0, 0);

describe("a user's own", () => {
  it("time scale reads and writes dates", () => {
    const scale = new own.HourAheadOfTai("LAB");
    expect(date.toString(scale, 0)).toBe("2024-03-20T13:00:00 LAB");
    expect(AbsoluteDate.parse("2024-03-20T13:00:00", scale).equals(date)).toBe(true);
  });

  it.each([own.PlaneCrossing, own.FieldPlaneCrossing])("detector stops a propagation: $name", (Detector) => {
    const propagator = new NumericalPropagator(start, { detectors: [new Detector({ handler: () => "stop" })] });
    expectClose(propagator.propagate(date.shiftedBy(100)).position.y, 1e5, 1e-5);
  });

  it.each([
    ["force", new own.Push(), 10],
    [
      "acceleration model",
      new ParametricAcceleration(Vector3D.PLUS_K, own.frameAligned, new own.SteadyAmplitude()),
      10,
    ],
    [
      "triggers and engine",
      new Maneuver(own.frameAligned, new own.FiringFrom(date.shiftedBy(4)), new own.Engine(1e9)),
      6,
    ],
  ])("%s pushes by ½at²", (_name, force, seconds) => {
    const { state } = new NumericalPropagator(start, { forces: [force] }).propagateWithPartials(date.shiftedBy(10));
    expectClose(state.position.z, 0.5e-3 * seconds ** 2, 1e-7);
  });

  it("spacecraft feels sunlight as the built-in sphere does", () => {
    const [black, sphere] = [own.blackBody, new IsotropicRadiationSingleCoefficient(1, 1)].map((spacecraft) => {
      const force = new SolarRadiationPressure(SUN, spacecraft);
      return force.acceleration(start, force.getParameters());
    });
    expectClose(black, sphere, 1e-22);
    expectClose(black.getNorm(), 4.6e-9, 1e-10);
  });

  it("troposphere and ionosphere give path delays", () => {
    const options = { troposphere: new own.FlatTroposphere(), ionosphere: new own.UniformPlasma(), range: 3e7 };
    const { troposphere, ionosphere } = pathDelay(site, date, 0, 30 * DEGREE, "L1", options);
    expectClose([troposphere, ionosphere], [4, 3], 1e-12);
  });

  it("path modifier lengthens a range", () => {
    const station = new GroundStation(new TopocentricFrame(DataContext.DEFAULT.earth, site, "site"));
    const range = new Range(station, true, date, 0, 1, 1, new ObservableSatellite());
    range.addModifier(new own.Stretch());
    const estimated = range.estimate(0, 0, [start]);
    expectClose(estimated.getEstimatedValue(), estimated.getOriginalEstimatedValue()[0] * (1 + 1e-6), 1e-7);
  });

  it.each([own.PlainRadius, own.FieldRadius, own.AnalyticRadius])("measurement has derivatives: $name", (Radius) => {
    const estimated = new Radius(date).estimate(0, 0, [start]);
    expectClose(estimated.getEstimatedValue(), 26e6, 1e-8);
    expectClose(estimated.getStateDerivatives(0)[0], [1, 0, 0, 0, 0, 0], 1e-8);
  });

  it("store holds the smoother's records", () => {
    const rtsStore = new own.MapStore();
    const filter = new KFState({ rtsBasename: "bias", rtsStore });
    for (const value of [2, 7]) {
      const entry = new KFMeasEntry(filter).setValue(value).setNoise(1).addDsgnEntry({ str: "bias" }, 1, { P: 1 });
      filter.stateTransition();
      filter.filterKalman(new KFMeas(filter, [entry]));
    }
    // The mean of the prior, 0, and the two values.
    expectClose(
      Array.from(filter.smooth(), ({ x }) => x[1]),
      [3, 3],
      1e-14,
    );
    expect([...rtsStore.records.values()][0]).toHaveLength(2);
  });
});
