export { type CelestialBody, MOON, SUN } from "./celestial-body.ts";
