export {
  type AttitudeAxes,
  type AttitudeProvider,
  InertialAttitude,
  LocalOrbitalAttitude,
  type LocalOrbitalFrameType,
  YawSteeringAttitude,
} from "./attitude.ts";
export * from "./broadcast/index.ts";
export { ApsideDetector, DateDetector, ElevationDetector, NodeDetector } from "./events/detectors.ts";
export { EclipseDetector, type EclipseOptions } from "./events/eclipse-detector.ts";
export {
  EventDetector,
  type EventDirection,
  type EventHandler,
  type EventOptions,
  FieldEventDetector,
} from "./events/event-detector.ts";
export { cartesianToKeplerian, type KeplerianElements, keplerianToCartesian } from "./kepler.ts";
export { FieldSpacecraftState, SpacecraftState, type SpacecraftStateOptions } from "./spacecraft-state.ts";
export * from "./tabulated/index.ts";
