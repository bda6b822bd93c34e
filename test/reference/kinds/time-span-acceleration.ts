import { HarmonicAccelerationModel, PolynomialAccelerationModel, TimeSpanParametricAcceleration } from "gnsskit/forces";
import { Vector3D } from "gnsskit/math";
import { attitudeOf, propagateCase, stateOf } from "../orbit-cases.ts";

function modelOf({ polynomial, harmonic }, name, date) {
  const model = polynomial
    ? new PolynomialAccelerationModel(name, date, polynomial.length - 1)
    : new HarmonicAccelerationModel(name, date, harmonic.period, harmonic.multiplier);
  const values = polynomial ?? [harmonic.amplitude, harmonic.phase];
  for (const [i, driver] of model.getParametersDrivers().entries()) driver.setValue(values[i]);
  return model;
}

export default (input) => {
  const initial = stateOf(input);
  const { date } = initial;
  const [first, ...others] = input.spans;
  const axes = input.axes === "GCRF" || attitudeOf(input.axes);
  const force = new TimeSpanParametricAcceleration(
    Vector3D.fromArray(input.direction),
    axes,
    modelOf(first, "first", date),
  );
  for (const [i, span] of others.entries()) {
    const model = modelOf(span, `span ${i}`, date);
    if (span.after === undefined) force.addAccelerationModelValidBefore(model, date.shiftedBy(span.before));
    else force.addAccelerationModelValidAfter(model, date.shiftedBy(span.after));
  }
  return propagateCase(initial, input.duration, force, force.getParametersDrivers());
};
