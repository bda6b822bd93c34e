import {
  AbstractMeasurement,
  Bias,
  EstimatedMeasurement,
  ObservableSatellite,
  PathModifier,
  Range,
} from "gnsskit/measurements";
import { ParameterDriver } from "gnsskit/parameters";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { DATE, stateOver, stationAt, valueAt } from "./support.ts";

const station = stationAt();
const satellite = new ObservableSatellite(0);
const state = stateOver(station, 70, 40, 2e6);
const radius = state.position.getNorm();
const outward = [...state.position.normalize().toArray(), 0, 0, 0];

function selected(name, value, ...rest) {
  const driver = new ParameterDriver(name, value, ...rest);
  driver.setSelected(true);
  return driver;
}

/** gain × distance from the Earth's centre. */
class Radius extends AbstractMeasurement {
  constructor(gain) {
    super(DATE, 0, 1, 1, [satellite]);
    this.gain = gain;
    this.addParameterDriver(gain);
  }
}

class Plain extends Radius {
  theoreticalValue([{ position }]) {
    return this.gain.getValue() * position.getNorm();
  }
}

class OverField extends Radius {
  fieldValue(evaluation) {
    return [evaluation.field.mul(evaluation.getParameter(this.gain), evaluation.getState().position.getNorm())];
  }
}

class ValueOnly extends Radius {
  theoreticalEvaluation(iteration, evaluation, states) {
    const estimated = new EstimatedMeasurement(this, iteration, evaluation, states);
    estimated.setEstimatedValue(this.gain.getValue() * states[0].position.getNorm());
    return estimated;
  }
}

class Analytic extends ValueOnly {
  calls = 0;

  theoreticalEvaluation(iteration, evaluation, states) {
    this.calls++;
    const estimated = super.theoreticalEvaluation(iteration, evaluation, states);
    estimated.setStateDerivatives(0, [outward.map((slope) => this.gain.getValue() * slope)]);
    estimated.setParameterDerivatives(this.gain, radius);
    return estimated;
  }
}

describe("a user's measurement", () => {
  it.each([Plain, OverField, ValueOnly, Analytic])("%o has the same value and derivatives", (Type) => {
    const [gain, bias] = [selected("gain", 2, 1e-3), selected("bias", 5)];
    const measurement = new Type(gain);
    measurement.addModifier(new Bias(bias));
    const estimated = measurement.estimate(0, 0, [state]);
    if (Type === Analytic) expect(measurement.calls).toBe(1);
    expectClose(
      [...estimated.getEstimatedValue(), ...valueAt(measurement, state)],
      [2 * radius + 5, 2 * radius + 5],
      1e-8,
    );
    expectClose(
      estimated.getStateDerivatives(0)[0],
      outward.map((slope) => 2 * slope),
      1e-8,
    );
    expectClose(
      [gain, bias].map((driver) => estimated.getParameterDerivatives(driver)[0]),
      [radius, 1],
      1e-5,
    );
    expect([gain.getValue(), measurement.getMeasurementType()]).toEqual([2, Type.name]);
  });

  it("is differenced on one side at a bound", () => {
    const gain = selected("gain", 2, 1e-3, 0, 2);
    expectClose(new Plain(gain).estimate(0, 0, [state]).getParameterDerivatives(gain), radius, 1e-5);
  });

  it("may build on a built-in one", () => {
    class RoundTrip extends Range {
      theoreticalValue(states) {
        return 2 * super.theoreticalValue(states)[0];
      }
    }
    const [half, whole] = [Range, RoundTrip].map((Type) =>
      new Type(station, true, DATE, 0, 1, 1, satellite).estimate(0, 0, [state]),
    );
    expectClose(
      whole.getStateDerivatives()[0],
      half.getStateDerivatives()[0].map((slope) => 2 * slope),
      1e-7,
    );
    expect(whole.getParticipants()).toHaveLength(3);
  });

  it("is told what is missing or not finite, and keeps its driver's value", () => {
    const gain = selected("gain", 2);
    expectError(
      () => new Radius(gain).estimate(0, 0, [state]),
      "INVALID_STATE",
      /Radius must override theoreticalValue/,
    );
    class Fragile extends Radius {
      theoreticalValue() {
        return Math.sqrt(2 - gain.getValue());
      }
    }
    expectError(() => new Fragile(gain).estimate(0, 0, [state]), "INVALID_ARGUMENT", /Fragile measurement .* NaN/);
    expect(gain.getValue()).toBe(2);
  });
});

describe("a user's modifier", () => {
  it("that is still zero has a derivative by its driver", () => {
    const factor = selected("factor", 0, 1e-6);
    const measurement = new OverField(new ParameterDriver("gain", 1));
    const modify = (estimated) =>
      estimated.setEstimatedValue(estimated.getEstimatedValue()[0] * (1 + factor.getValue()));
    measurement.addModifier({ getParametersDrivers: () => [factor], modify });
    expectClose(measurement.estimate(0, 0, [state]).getParameterDerivatives(factor), radius, 1e-2);
  });

  it("may set derivatives itself, with or without being asked for them", () => {
    const measurement = new OverField(new ParameterDriver("gain", 1));
    const modify = (estimated) => {
      estimated.setEstimatedValue(3 * estimated.getEstimatedValue()[0]);
      estimated.setStateDerivatives(0, [estimated.getStateDerivatives(0)[0].map((slope) => 3 * slope)]);
    };
    measurement.addModifier({ getParametersDrivers: () => [], modify });
    expectClose(
      measurement.estimate(0, 0, [state]).getStateDerivatives(0)[0],
      outward.map((slope) => 3 * slope),
      1e-14,
    );
    expectClose(valueAt(measurement, state), 3 * radius, 1e-8);
  });

  it("may be written once for a path", () => {
    class Stretch extends PathModifier {
      pathDelay(path, { field }) {
        return field.scale(path.getLength(), 1e-6);
      }
    }
    const measurement = new Range(station, true, DATE, 0, 1, 1, satellite);
    measurement.addModifier(new Stretch());
    const [{ name, correction }] = measurement.estimate(0, 0, [state]).getAppliedEffects();
    expect(name).toBe("Stretch");
    expectClose(correction, 2, 1e-4);
  });
});
