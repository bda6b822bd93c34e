import fc from "fast-check";
import * as m from "gnsskit/measurements";
import { inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { stationAt } from "../../measurements/support.ts";
import { expectClose } from "../../support/expect.ts";
import {
  componentsOf,
  driversOnly,
  estimatorOf,
  expectWithinFourSigmas,
  Formula,
  hours,
  linear,
  moved,
  propagatorOf,
  satellite,
  selected,
  truth,
} from "./support.ts";

describe("linear problems", () => {
  const sample = (count, seed) =>
    fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { numRuns: count, seed }).map((k) => k / 100);
  const matrixOf = (rows, columns, seed) => Matrix.from1DArray(rows, columns, sample(rows * columns, seed));

  it("match the normal equations, with sigmas, weights and a prior, over several blocks of rows", () => {
    const [A, b] = [matrixOf(130, 5, 1), sample(130, 2)];
    const drivers = [..."abcde"].map((name) => selected(name, 3));
    const weights = b.map((_, i) => (i % 3) / (1 + (i % 4)));
    const estimator = driversOnly(b.map((value, i) => linear(drivers, A.getRow(i), value, 1 + (i % 4), i % 3)));
    estimator.constrainParameter(drivers[1], 0.1, 0.7);
    const result = estimator.estimate();

    const W = A.clone().mulColumnVector(weights).addRow([0, 10, 0, 0, 0]);
    const y = Matrix.columnVector([...b.map((value, i) => value * weights[i]), 7]);
    const P = inverse(W.transpose().mmul(W));
    const x = P.mmul(W.transpose()).mmul(y);
    expectClose(
      drivers.map((driver) => driver.getValue()),
      x.to1DArray(),
      1e-12,
    );
    expectClose(result.covariance.to1DArray(), P.to1DArray(), 1e-14);
    expectClose(result.correlations.get(3, 1), P.get(3, 1) / Math.sqrt(P.get(3, 3) * P.get(1, 1)), 1e-12);
    expectClose(result.chiSquare, W.mmul(x).sub(y).norm() ** 2, 1e-8);
    expect([result.degreesOfFreedom, result.evaluations]).toEqual([86 + 1 - 5, 2]);
    expect(result.getStateCovariance().norm()).toBe(0);
  });

  it("keep a covariance that the normal matrix would lose (Läuchli's matrix)", () => {
    const [drivers, e] = [[selected("a"), selected("b")], 1e-8];
    const result = driversOnly([
      linear(drivers, [1, 1], 3),
      linear(drivers, [e, 0], e),
      linear(drivers, [0, e], 2 * e),
    ]).estimate();
    expectClose(result.getParameter("a").sigma * e, Math.SQRT1_2, 1e-7);
  });

  it("find the best point within bounds, as trying every face of the box does", () => {
    const property = fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
      const A = matrixOf(6, 3, seed).mmul(
        new Matrix([
          [1, 0.9, 0.8],
          [0, 0.3, -0.3],
          [0, 0, 0.2],
        ]),
      );
      const b = Matrix.columnVector(sample(6, seed + 1));
      const drivers = [..."abc"].map((name) => selected(name, 0.1, 1, -0.3, 0.7));
      const result = driversOnly(
        b.to1DArray().map((value, i) => linear(drivers, A.getRow(i), value)),
        { threshold: 1e-9 },
      ).estimate();
      let least = Number.POSITIVE_INFINITY;
      for (let face = 0; face < 27; face++) {
        const x = [1, 3, 9].map((unit) => [0, -0.3, 0.7][Math.floor(face / unit) % 3]);
        const free = [0, 1, 2].filter((j) => x[j] === 0);
        const rest = b.clone().sub(A.mmul(Matrix.columnVector(x)));
        if (free.length > 0)
          for (const [k, value] of solve(A.subMatrixColumn(free), rest).to1DArray().entries()) x[free[k]] = value;
        if (x.every((value) => value >= -0.3 && value <= 0.7))
          least = Math.min(least, A.mmul(Matrix.columnVector(x)).sub(b).norm() ** 2);
      }
      expectClose(result.chiSquare, least, 1e-9);
      for (const { value, atBound } of result.parameters)
        expect(atBound).toBe(Math.min(value + 0.3, 0.7 - value) < 1e-12);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

describe("damping", () => {
  it("solves atan x = 0 from where Newton's method flies off", () => {
    const x = selected("x", 3);
    const result = driversOnly([new Formula([x], (f, [each]) => f.atan2(each, f.constant(1)), 0, 1e-6)]).estimate();
    expectClose(x.getValue(), 0, 1e-8);
    expect(result.evaluations).toBeGreaterThan(result.iterations);
  });

  it("backs away from values that the model refuses", () => {
    const x = selected("x", 100);
    driversOnly([new Formula([x], (f, [each]) => f.log(each), 0, 1e-6)]).estimate();
    expectClose(x.getValue(), 1, 1e-8);
  });

  it.each([3e3, -2e4, 1e5])("brings a low orbit home from %d m off, on a day of ranges", (metres) => {
    const stations = [stationAt("A"), stationAt("B", -30, 115), stationAt("C", 39, -77)];
    const schedules = stations.map((station) => ({
      step: 90,
      station,
      build: (date) => new m.Range(station, true, date, 0, 1, 1, satellite),
    }));
    const ranges = m.simulateMeasurements(propagatorOf(truth), schedules, hours(24));
    expectWithinFourSigmas(estimatorOf(propagatorOf(moved(truth, metres)), ranges).estimate(), componentsOf(truth));
  });
});
