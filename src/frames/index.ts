export type {
  PVCoordinates,
  PVCoordinatesProvider,
  TimeStampedPVCoordinates,
  TrackingCoordinates,
} from "./coordinates.ts";
export { DataContext, type DataContextOptions } from "./data-context.ts";
export { EarthOrientation, type EarthOrientationEntry, type PoleCoordinates } from "./earth-orientation.ts";
export { OneAxisEllipsoid } from "./ellipsoid.ts";
export { Frame } from "./frame.ts";
export { type FieldGeodeticPoint, GeodeticPoint } from "./geodetic-point.ts";
export { TopocentricFrame } from "./topocentric-frame.ts";
export { Transform } from "./transform.ts";
