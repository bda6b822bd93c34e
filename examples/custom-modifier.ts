// A new effect, in plain numbers: a dish whose axes miss each other by a fixed offset. It is estimable at once.
//
//   npx tsx examples/custom-modifier.ts
import {
  AbsoluteDate,
  BatchLSEstimator,
  DataContext,
  type EstimatedMeasurement,
  type EstimationModifier,
  GeodeticPoint,
  GroundStation,
  NumericalPropagator,
  ObservableSatellite,
  ParameterDriver,
  Range,
  SpacecraftState,
  simulateMeasurements,
  TopocentricFrame,
  Vector3D,
} from "gnsskit";

/** On an azimuth-elevation mount, an axis offset shortens the range by offset × cos(elevation). */
class AxisOffset implements EstimationModifier {
  readonly offset: ParameterDriver = new ParameterDriver("axis offset", 0, 0.01);
  private readonly site: TopocentricFrame;

  constructor(station: GroundStation) {
    this.site = station.getBaseFrame();
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [this.offset];
  }

  modify(estimated: EstimatedMeasurement): void {
    const [{ position, frame, date }] = estimated.getStates();
    const elevation = this.site.getElevation(position, frame, date);
    estimated.addCorrection(-this.offset.getValue() * Math.cos(elevation));
  }
}

// A simulated day of ranging from one station.
const date = AbsoluteDate.parse("2024-03-24T00:00:00Z");
const truth = new SpacecraftState({
  date,
  position: new Vector3D(12.2e6, 0, 0),
  velocity: new Vector3D(0, 3470, 4540),
});
const site = GeodeticPoint.fromDegrees(49.14, 12.88, 665);
const station = new GroundStation(new TopocentricFrame(DataContext.DEFAULT.earth, site, "dish"));
const satellite = new ObservableSatellite(0);
const mount = new AxisOffset(station);
mount.offset.setValue(0.8);

function build(at: AbsoluteDate): Range {
  const range = new Range(station, true, at, 0, 0.02, 1, satellite);
  range.addModifier(mount);
  return range;
}
const span = { start: date, end: date.shiftedBy(86_400), seed: 1 };
const measurements = simulateMeasurements(new NumericalPropagator(truth), [{ step: 120, station, build }], span);

// Forget the offset, start 500 m off, and fit.
mount.offset.setValue(0);
mount.offset.setSelected(true);
const guess = new SpacecraftState({ ...truth, position: truth.position.add(new Vector3D(300, 400, 0)) });
const estimator = new BatchLSEstimator(new NumericalPropagator(guess));
estimator.addMeasurements(measurements);
const result = estimator.estimate();

const { value, sigma } = result.getParameter(mount.offset);
console.log(`axis offset: ${value.toFixed(3)} ± ${sigma.toFixed(3)} m (truth 0.8)`);
const [first] = measurements;
const estimated = first.estimateWithoutDerivatives([result.ephemerides[0].getState(first.getDate())]);
for (const { name, correction } of estimated.getAppliedEffects()) {
  console.log(`${name} adds ${correction[0].toFixed(3)} m to the first of ${measurements.length} ranges`);
}
