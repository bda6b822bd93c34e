export { fitLaserRanges, type LaserFitOptions, type LaserFitResult } from "./fit-laser-ranges.ts";
export { type LaserMeasurementOptions, type LaserMeasurements, laserMeasurements } from "./laser-measurements.ts";
