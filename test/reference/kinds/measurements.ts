import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { AngularAzEl, GroundStation, ObservableSatellite, Phase, Range, RangeRate } from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { AbsoluteDate } from "gnsskit/time";

export default function measurements(input) {
  const date = AbsoluteDate.parse(input.date);
  const [latitude, longitude, altitude] = input.site;
  const site = new GeodeticPoint(latitude, longitude, altitude);
  const station = new GroundStation(new TopocentricFrame(DataContext.DEFAULT.earth, site));
  const satellite = new ObservableSatellite(0);
  const offsets = [station.getEastOffsetDriver(), station.getNorthOffsetDriver(), station.getZenithOffsetDriver()];
  for (const [i, driver] of offsets.entries()) driver.setValue(input.stationOffset[i]);
  station.getClockOffsetDriver().setValue(input.stationClock);
  satellite.getClockOffsetDriver().setValue(input.satelliteClock);
  for (const driver of [...offsets, station.getClockOffsetDriver()]) driver.setSelected(true);

  const measurement = {
    "two-way-range": () => new Range(station, true, date, 0, 1, 1, satellite),
    "one-way-range": () => new Range(station, false, date, 0, 1, 1, satellite),
    "two-way-range-rate": () => new RangeRate(station, date, 0, 1, 1, true, satellite),
    "one-way-range-rate": () => new RangeRate(station, date, 0, 1, 1, false, satellite),
    "azimuth-elevation": () => new AngularAzEl(station, date, [0, 0], 1, 1, satellite),
    phase: () => new Phase(station, date, 0, input.wavelength, 1, 1, satellite),
  }[input.type]();
  if (measurement instanceof Phase) measurement.getAmbiguityDriver().setValue(input.ambiguity);

  const [position, velocity] = [Vector3D.fromArray(input.position), Vector3D.fromArray(input.velocity)];
  const estimated = measurement.estimate(0, 0, [new SpacecraftState({ date, position, velocity, mu: 3.986004415e14 })]);
  const byState = estimated.getStateDerivatives(0);
  return {
    value: estimated.getEstimatedValue(),
    byPosition: byState.map((row) => row.slice(0, 3)),
    byVelocity: byState.map((row) => row.slice(3)),
    byStationOffset: byState.map((_, i) => offsets.map((driver) => estimated.getParameterDerivatives(driver)[i])),
    byStationClock: estimated.getParameterDerivatives(station.getClockOffsetDriver()),
  };
}
