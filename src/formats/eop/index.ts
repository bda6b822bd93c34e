export { type EarthOrientationFile, readEarthOrientation } from "./read-earth-orientation.ts";
