export type {
  PVCoordinates,
  PVCoordinatesProvider,
  TimeStampedPVCoordinates,
  TrackingCoordinates,
} from "./coordinates.ts";
export { OneAxisEllipsoid } from "./ellipsoid.ts";
export { Frame } from "./frame.ts";
export { type FieldGeodeticPoint, GeodeticPoint } from "./geodetic-point.ts";
export { TopocentricFrame } from "./topocentric-frame.ts";
export { Transform } from "./transform.ts";
