export { AccelerationModel, HarmonicAccelerationModel, PolynomialAccelerationModel } from "./acceleration-model.ts";
export { ParametricAcceleration } from "./parametric-acceleration.ts";
export { TimeSpanParametricAcceleration } from "./time-span-parametric-acceleration.ts";
