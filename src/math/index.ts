export { ASTRONOMICAL_UNIT, DEGREE, EARTH_MU, SPEED_OF_LIGHT, STANDARD_GRAVITY } from "./constants.ts";
export { type Field, realField } from "./field.ts";
export { Gradient, gradientField } from "./gradient.ts";
export { Rotation } from "./rotation.ts";
export { FieldVector3D, Vector3D } from "./vector.ts";
