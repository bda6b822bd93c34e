// A new kind of measurement, in plain numbers: a radar altimeter with a bias. It is estimable at once.
//
//   npx tsx examples/custom-measurement.ts
import {
  AbsoluteDate,
  AbstractMeasurement,
  BatchLSEstimator,
  DataContext,
  NumericalPropagator,
  ObservableSatellite,
  ParameterDriver,
  Position,
  SpacecraftState,
  simulateMeasurements,
  Vector3D,
} from "gnsskit";

/** Height (m) above the ellipsoid. */
class Altitude extends AbstractMeasurement {
  private readonly bias: ParameterDriver;

  constructor(
    date: AbsoluteDate,
    height: number,
    sigma: number,
    satellite: ObservableSatellite,
    bias: ParameterDriver,
  ) {
    super(date, height, sigma, 1, [satellite]);
    this.bias = bias;
    this.addParameterDriver(bias);
  }

  protected override theoreticalValue([state]: readonly SpacecraftState[]): number {
    const point = DataContext.DEFAULT.earth.toGeodetic(state.position, state.frame, state.date);
    return point.altitude + this.bias.getValue();
  }
}

// Three simulated hours of altimetry, with a coarse position fix every ten minutes.
const date = AbsoluteDate.parse("2024-03-24T00:00:00Z");
const truth = new SpacecraftState({ date, position: new Vector3D(7.7e6, 0, 0), velocity: new Vector3D(0, 2930, 6570) });
const satellite = new ObservableSatellite(0);
const bias = new ParameterDriver("altimeter bias", 1.5, 0.01);
const measurements = simulateMeasurements(
  new NumericalPropagator(truth),
  [
    { step: 60, build: (at) => new Altitude(at, 0, 0.05, satellite, bias) },
    { step: 600, build: (at) => new Position(at, Vector3D.ZERO, 1, 1, satellite) },
  ],
  { start: date, end: date.shiftedBy(3 * 3600), seed: 1 },
);

// Forget the bias, start 2 km off, and fit.
bias.setValue(0);
bias.setSelected(true);
const guess = new SpacecraftState({ ...truth, position: truth.position.add(new Vector3D(1200, -1600, 0)) });
const estimator = new BatchLSEstimator(new NumericalPropagator(guess));
estimator.addMeasurements(measurements);
const result = estimator.estimate();

const { value, sigma } = result.getParameter(bias);
console.log(`altimeter bias: ${value.toFixed(3)} ± ${sigma.toFixed(3)} m (truth 1.5)`);
console.log(`position error: ${result.states[0].position.distance(truth.position).toFixed(3)} m`);
for (const { type, count, rms } of result.byType)
  console.log(`${type}: ${count} with RMS ${Math.hypot(...rms).toFixed(3)} m`);
