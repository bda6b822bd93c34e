import { ConstantThrustManeuver } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import { attitudeOf, propagateCase, stateOf } from "../orbit-cases.ts";

export default (input) => {
  const { start, stop, thrust, isp, direction, axes, duration } = input;
  const initial = stateOf(input);
  const burn = new ConstantThrustManeuver(
    initial.date.shiftedBy(start),
    stop - start,
    thrust,
    isp,
    Vector3D.fromArray(direction),
    {
      attitudeOverride: attitudeOf(axes),
    },
  );
  const drivers = ["thrust", "flow rate", "start", "stop"].map((name) => burn.getParameterDriver(name));
  return propagateCase(initial, duration, burn, drivers);
};
