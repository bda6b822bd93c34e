// The whole design in one fit. A simulated satellite under the Earth's radiation, an empirical acceleration that
// changes by the hour and an engine burn is tracked through an SSR VTEC ionosphere and a changing troposphere.
import {
  AbsoluteDate,
  type AbstractMeasurement,
  BatchLSEstimator,
  type BatchLSResult,
  ConstantThrustManeuver,
  DataContext,
  EstimatedModel,
  GeodeticPoint,
  GravityField,
  GroundStation,
  HarmonicGravity,
  IonosphericDelayModifier,
  IsotropicRadiationSingleCoefficient,
  KnockeRediffusedForceModel,
  LocalOrbitalAttitude,
  type MeasurementSchedule,
  NiellMappingFunctionModel,
  NumericalPropagator,
  ObservableSatellite,
  type ParameterDriver,
  PolynomialAccelerationModel,
  Range,
  RangeRate,
  SpacecraftState,
  SsrVtecIonosphericModel,
  SUN,
  simulateMeasurements,
  TimeSpanEstimatedModel,
  TimeSpanParametricAcceleration,
  TopocentricFrame,
  TroposphericDelayModifier,
  Vector3D,
} from "gnsskit";

/** One estimated quantity, in SI units. */
export interface RecoveredQuantity {
  readonly name: string;
  readonly unit: string;
  readonly truth: number;
  readonly guess: number;
  readonly estimate: number;
  readonly sigma: number;
}

export interface WholeDesignOutcome {
  readonly quantities: readonly RecoveredQuantity[];
  readonly measurements: number;
  readonly reducedChiSquare: number;
  readonly iterations: number;
  readonly result: BatchLSResult;
}

/** A driver that holds its true value until the fit starts from `guess`. */
interface Unknown {
  readonly driver: ParameterDriver;
  readonly unit: string;
  readonly guess: number;
}

const HOUR = 3600;
const DURATION = 9 * HOUR;
/** Name, latitude, longitude, height, and the true zenith delay (m) in each half of the run. */
const SITES: readonly (readonly [string, number, number, number, number[]])[] = [
  ["Wettzell", 49.14, 12.88, 665, [2.27, 2.33]],
  ["Hartebeesthoek", -25.89, 27.69, 1407, [2.14, 2.06]],
  ["Greenbelt", 39.02, -76.83, 19, [2.46, 2.39]],
  ["Yarragadee", -29.05, 115.35, 244, [2.31, 2.42]],
];

function createPropagator(initial: SpacecraftState, unknowns: Unknown[]): NumericalPropagator {
  const { date } = initial;
  const spans = [4e-8, -3e-8, 6e-8].map((acceleration, i) => {
    const model = new PolynomialAccelerationModel("along-track", date, 0);
    const [driver] = model.getParametersDrivers();
    driver.setName(`along-track acceleration ${i + 1}`);
    driver.setValue(acceleration);
    unknowns.push({ driver, unit: "m/s²", guess: 0 });
    return model;
  });
  const empirical = new TimeSpanParametricAcceleration(Vector3D.PLUS_I, false, spans[0]);
  empirical.addAccelerationModelValidAfter(spans[1], date.shiftedBy(3 * HOUR));
  empirical.addAccelerationModelValidAfter(spans[2], date.shiftedBy(6 * HOUR));

  const burn = new ConstantThrustManeuver(date.shiftedBy(4.4 * HOUR), 300, 2, 220, Vector3D.PLUS_I);
  const burnTime = burn.getManeuverTriggers().getMedianDriver();
  burnTime.setName("burn time");
  unknowns.push({ driver: burn.getThrustDriver(), unit: "N", guess: 1.8 }, { driver: burnTime, unit: "s", guess: 40 });

  const earthRadiation = new KnockeRediffusedForceModel(SUN, new IsotropicRadiationSingleCoefficient(20, 1.3));
  const forces = [new HarmonicGravity(GravityField.egm96(4)), earthRadiation, empirical, burn];
  return new NumericalPropagator(initial, { forces, tolerance: 1e-4 });
}

/** Range and Doppler in S band from each site. */
function createSchedules(start: AbsoluteDate, unknowns: Unknown[]): MeasurementSchedule[] {
  const { earth } = DataContext.DEFAULT;
  const layer = { height: 450e3, cnm: [[24], [2, 9], [-5, 1, 2]], snm: [[0], [0, 3], [0, -1, 1]] };
  const ionosphere = new IonosphericDelayModifier(
    new SsrVtecIonosphericModel(earth, { epoch: 0, layers: [layer] }),
    2.2e9,
  );
  const satellite = new ObservableSatellite(0);
  return SITES.map(([name, latitude, longitude, height, delays]) => {
    const station = new GroundStation(
      new TopocentricFrame(earth, GeodeticPoint.fromDegrees(latitude, longitude, height), name),
    );
    const createSpan = (i: number): EstimatedModel => {
      const model = new EstimatedModel(new NiellMappingFunctionModel(), delays[i]);
      const [driver] = model.getParametersDrivers();
      driver.setName(`${name} zenith delay ${i + 1}`);
      unknowns.push({ driver, unit: "m", guess: 2.3 });
      return model;
    };
    const model = TimeSpanEstimatedModel.withEqualSpans(createSpan, start, start.shiftedBy(DURATION), delays.length);
    const troposphere = new TroposphericDelayModifier(model);
    const build = (date: AbsoluteDate): AbstractMeasurement[] => {
      const pair = [
        new Range(station, true, date, 0, 0.02, 1, satellite),
        new RangeRate(station, date, 0, 1e-4, 1, true, satellite),
      ];
      for (const measurement of pair) {
        measurement.addModifier(troposphere);
        measurement.addModifier(ionosphere);
      }
      return pair;
    };
    return { step: 300, station, build };
  });
}

/** Simulates the tracking with the noise of `seed`, forgets the truth, and estimates it again. */
export function runWholeDesign(seed = 1): WholeDesignOutcome {
  const start = AbsoluteDate.parse("2024-03-24T00:00:00Z");
  const truth = new SpacecraftState({
    date: start,
    position: new Vector3D(-12.2e6, 0, 0),
    velocity: new Vector3D(0, -3470, 4540),
    mass: 600,
    attitude: new LocalOrbitalAttitude("TNW"),
  });
  const unknowns: Unknown[] = [];
  const propagator = createPropagator(truth, unknowns);
  const schedules = createSchedules(start, unknowns);
  const measurements = simulateMeasurements(propagator, schedules, { start, end: start.shiftedBy(DURATION), seed });

  const guess = new SpacecraftState({
    ...truth,
    position: truth.position.add(new Vector3D(1000, -1500, 800)),
    velocity: truth.velocity.add(new Vector3D(0.4, -0.3, 0.5)),
  });
  const componentsOf = ({ position, velocity }: SpacecraftState): number[] => [
    ...position.toArray(),
    ...velocity.toArray(),
  ];
  const known = [
    ...["Px", "Py", "Pz", "Vx", "Vy", "Vz"].map((name, i) => {
      return { name, unit: i < 3 ? "m" : "m/s", truth: componentsOf(truth)[i], guess: componentsOf(guess)[i] };
    }),
    ...unknowns.map(({ driver, unit, guess }) => ({ name: driver.getName(), unit, truth: driver.getValue(), guess })),
  ];
  propagator.resetInitialState(guess);
  for (const { driver, guess } of unknowns) {
    driver.setSelected(true);
    driver.setValue(guess);
  }

  const estimator = new BatchLSEstimator(propagator, { threshold: 0.05 });
  estimator.addMeasurements(measurements);
  const result = estimator.estimate();
  const quantities = known.map((quantity) => {
    const { value, sigma } = result.getParameter(quantity.name);
    return { ...quantity, estimate: value, sigma };
  });
  const { reducedChiSquare, iterations } = result;
  return { quantities, measurements: measurements.length, reducedChiSquare, iterations, result };
}
