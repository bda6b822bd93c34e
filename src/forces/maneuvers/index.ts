export { AttitudeRotationModel, type AttitudeRotationOptions } from "./attitude-rotation-model.ts";
export { ImpulseManeuver } from "./impulse-maneuver.ts";
export { ConstantThrustManeuver, Maneuver, type ManeuverOptions } from "./maneuver.ts";
export type { Control3DVectorCostType, PropulsionOptions } from "./propellant.ts";
export {
  BasicConstantThrustPropulsionModel,
  ProfileThrustPropulsionModel,
  PropulsionModel,
  ScaledConstantThrustPropulsionModel,
  type ThrustSegment,
} from "./propulsion.ts";
export { DateBasedManeuverTriggers, EventBasedManeuverTriggers, ManeuverTriggers } from "./triggers.ts";
