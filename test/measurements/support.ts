import { DataContext, GeodeticPoint, TopocentricFrame } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { GroundStation } from "gnsskit/measurements";
import { SpacecraftState } from "gnsskit/orbits";
import { AbsoluteDate } from "gnsskit/time";

export const C = 299_792_458;
export const MU = 3.986004418e14;
export const L1 = 1575.42e6;
export const WAVELENGTH = C / L1;
export const DATE = AbsoluteDate.parse("2024-03-24T11:00:00Z");
export const { earth, gcrf, itrf, eme2000 } = DataContext.DEFAULT;

export const stationAt = (name = "site", latitude = 48.1, longitude = 11.6, displacements = []) =>
  new GroundStation(
    new TopocentricFrame(earth, GeodeticPoint.fromDegrees(latitude, longitude, 520), name),
    displacements,
  );

/** A slightly eccentric orbit through the point that `station` sees in this direction (degrees) at this range. */
export function stateOver(station, azimuth, elevation, range, options = {}) {
  const date = options.date ?? DATE;
  const [a, e] = [azimuth, elevation].map((angle) => (angle * Math.PI) / 180);
  const local = new Vector3D(Math.cos(e) * Math.sin(a), Math.cos(e) * Math.cos(a), Math.sin(e)).scalarMultiply(range);
  const position = station.getBaseFrame().getTransformTo(gcrf, date).transformPosition(local);
  const heading = position
    .crossProduct(new Vector3D(0.3, -0.5, 0.8))
    .normalize()
    .addScaled(0.03, position.normalize());
  const velocity = heading.scalarMultiply(Math.sqrt(MU / position.getNorm()));
  return new SpacecraftState({ date, position, velocity, ...options });
}

/** Two-body motion as a provider. */
export const orbitOf = (state) => ({
  getPosition: (date, frame) => state.shiftedBy(date.durationFrom(state.date)).getPosition(frame),
  getPVCoordinates: (date, frame) => state.shiftedBy(date.durationFrom(state.date)).getPVCoordinates(frame),
});

export function displaced(state, component, step) {
  const y = [...state.position.toArray(), ...state.velocity.toArray()];
  y[component] += step;
  return new SpacecraftState({
    ...state,
    position: Vector3D.fromArray(y.slice(0, 3)),
    velocity: Vector3D.fromArray(y.slice(3)),
  });
}

/** The estimated value, without derivatives. */
export const valueAt = (measurement, ...states) => measurement.estimateWithoutDerivatives(states).getEstimatedValue();

/** What `modifier` adds to `measurement`. */
export function shareOf(modifier, measurement, ...states) {
  measurement.addModifier(modifier);
  return measurement.estimateWithoutDerivatives(states).getAppliedEffects().at(-1).correction[0];
}
