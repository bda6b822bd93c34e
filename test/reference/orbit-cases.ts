import { Vector3D } from "gnsskit/math";
import { InertialAttitude, LocalOrbitalAttitude, SpacecraftState } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";

export const stateOf = ({ date, position, velocity = [0, 0, 0], mass }) =>
  new SpacecraftState({
    date: AbsoluteDate.parse(date),
    position: Vector3D.fromArray(position),
    velocity: Vector3D.fromArray(velocity),
    mass,
    mu: 3.986004415e14,
  });

export const attitudeOf = (axes) => (axes === "GCRF" ? new InertialAttitude() : new LocalOrbitalAttitude(axes));

/** The final state under one force, with the derivatives of its position by the initial state and by `drivers`. */
export function propagateCase(initial, duration, force, drivers) {
  for (const driver of drivers) driver.setSelected(true);
  const propagator = new NumericalPropagator(initial, { forces: [force] });
  const { state, stateTransition, parameterJacobian } = propagator.propagateWithPartials(
    initial.date.shiftedBy(duration),
  );
  const positionColumns = (matrix) =>
    matrix
      .transpose()
      .to2DArray()
      .map((column) => column.slice(0, 3));
  return {
    position: state.position.toArray(),
    velocity: state.velocity.toArray(),
    mass: state.mass,
    positionByState: positionColumns(stateTransition),
    positionByParameter: positionColumns(parameterJacobian),
  };
}
