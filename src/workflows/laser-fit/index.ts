export { fitLaserRanges, type LaserFit, type LaserFitOptions } from "./fit-laser-ranges.ts";
export { type LaserMeasurementOptions, type LaserMeasurements, laserMeasurements } from "./laser-measurements.ts";
