import fc from "fast-check";
import { KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { SeededRandom } from "../../../src/math/seeded-random.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import {
  at,
  denseCase,
  entriesOf,
  estimateOf,
  filterWith,
  inner,
  key,
  measOf,
  NO_CHECKS,
  numbersOf,
  quadratic,
  update,
} from "./support.ts";

/** Building an entry restarts the outage clocks of the states it names, whatever becomes of the update. */
const savedApartFromOutages = (filter) =>
  JSON.parse(filter.serialize(), (name, value) => (name === "lastNamed" ? undefined : value));

describe("the update", () => {
  const variants = ["LDLT", "LLT", "INV"].flatMap((inverter) =>
    [false, true].map((flag) => ({ inverter, josephStabilisation: flag, advancedPostfits: flag })),
  );

  it.each(variants)("equals the information form with %o", (options) => {
    const size = fc.integer({ min: 1, max: 13 });
    const property = fc.property(fc.nat(1e6), size, size, fc.constantFrom(0.04, 0.3, 1), (seed, n, m, density) => {
      const { filter, meas, H, Y, x, xp, Pp } = denseCase(seed, n, m, options, density);
      const trial = filter.kFilter(meas);
      expect(filter.x.slice(1)).toEqual(x.to1DArray());
      filter.filterKalman(meas);
      expectClose(filter.x.slice(1), xp.to1DArray(), 1e-12);
      expectClose(filter.dx.slice(1), Matrix.sub(xp, x).to1DArray(), 1e-12);
      expectClose(inner(filter.P), Pp.to1DArray(), 1e-12);
      expectClose(meas.VV, Matrix.sub(Y, H.mmul(xp)).to1DArray(), 1e-12);
      expect(filter.P.isSymmetric()).toBe(true);
      expect([trial.xp, trial.Pp.to1DArray(), trial.VV]).toEqual([filter.x, filter.P.to1DArray(), meas.VV]);
    });
    fc.assert(property, { seed: 2, numRuns: 12 });
  });

  it.each([1, 0.03])("holds beyond one sweep of the kernels, with a share %d of H filled", (density) => {
    const { filter, meas, xp, Pp } = denseCase(3, 141, 133, {}, density);
    filter.filterKalman(meas);
    expectClose(filter.x.slice(1), xp.to1DArray(), 1e-10);
    expect(filter.P.subMatrix(1, 141, 1, 141).sub(Pp).norm("max")).toBeLessThan(1e-10);
  });

  it("keeps the digits of a measurement far better than the prior", () => {
    const filter = filterWith({ a: { P: 1e12 } }, { advancedPostfits: true });
    const meas = measOf(filter, [[{ a: 3 }, 6e6, 9e-8]]);
    filter.filterKalman(meas);
    expectClose(estimateOf(filter, "a").variance / 1e-8, 1, 1e-9);
    expectClose(meas.VV[0] / 6e-14, 1, 1e-9);
  });

  it("takes a noiseless constraint", () => {
    for (let i = 1; i < 30; i++) {
      const filter = filterWith({ a: { P: 0.1 * i }, b: { P: 1 } });
      update(filter, [
        [{ a: 0.7 }, 1.4, 0],
        [{ a: 1, b: 1 }, 4, 1],
      ]);
      expectClose([...filter.x, filter.getKFSigma(key("a"))], [1, 2, 1, 0], 1e-12);
    }
  });

  it("keeps P symmetric and positive for 100,000 epochs, at the steady state of the alpha-beta filter", () => {
    const [q, r] = [1e-6, 1e-6];
    const filter = filterWith({ bias: { P: 1e8 }, p: { P: 1e8 }, v: { P: 1e8, Q: q } }, NO_CHECKS);
    const [bias, p] = [key("bias"), key("p")];
    filter.setKFTransRate(p, key("v"), 1);
    for (let k = 1; k <= 100_000; k++) {
      filter.stateTransition(at(k));
      const entry = (state) => new KFMeasEntry(filter).setValue(0).setNoise(r).addDsgnEntry(state, 1);
      filter.filterKalman(new KFMeas(filter, [entry(p), entry(bias)]));
      if (k % 1000 > 3) continue;
      expect(new CholeskyDecomposition(filter.P.subMatrix(1, 3, 1, 3)).isPositiveDefinite()).toBe(true);
    }
    const alpha = filter.getCovariance(p, p) / r;
    const beta = filter.getCovariance(p, key("v")) / r;
    // Bar-Shalom, Li and Kirubarajan (2001), section 6.5: the gains for continuous white acceleration.
    expectClose([beta ** 2 / (1 - alpha), Math.sqrt(2 * beta + beta ** 2 / 12) - beta / 2], [q / r, alpha], 1e-12);
    expectClose(filter.getCovariance(bias, bias) / (r / 100_000), 1, 1e-9);
  });

  it("reports the covariance that its errors have, filtered and smoothed", () => {
    const random = new SeededRandom(4);
    const [runs, q, tau] = [600, 0.2, 3];
    const scores = { filtered: 0, smoothed: 0 };
    for (let run = 0; run < runs; run++) {
      const filter = filterWith(
        { g: { P: 1, Q: 0.5, tau, mu: 2 }, p: { P: 4 }, v: { P: 1, Q: q } },
        { rtsBasename: "run" },
      );
      filter.setKFTransRate(key("p"), key("v"), 1);
      let [g, p, v] = [random.gaussian(), 2 * random.gaussian(), random.gaussian()];
      const truths = [];
      for (let k = 1; k <= 6; k++) {
        // The truth moves in small Euler steps, which share no formula with the filter.
        for (let i = 0, h = 0.02; i < 100; i++) {
          const dv = Math.sqrt(q * h) * random.gaussian();
          [p, v] = [p + (v + dv / 2) * h, v + dv];
          g += ((2 - g) * h) / tau + Math.sqrt(0.5 * h) * random.gaussian();
        }
        truths.push([g, p, v]);
        filter.stateTransition(at(2 * k));
        update(filter, [
          [{ p: 1, g: 1 }, p + g + 0.3 * random.gaussian(), 0.09],
          [{ p: 1 }, p + random.gaussian(), 1],
        ]);
      }
      const score = (estimate, truth) =>
        quadratic(
          Matrix.columnVector(truth.map((value, i) => estimate.x[i + 1] - value)),
          estimate.P.subMatrix(1, 3, 1, 3),
        );
      scores.filtered += score(filter, truths[5]) / runs;
      scores.smoothed += score([...filter.smooth()][2], truths[2]) / runs;
    }
    expectClose([scores.filtered, scores.smoothed], [3, 3], 3 * Math.sqrt(6 / runs));
  });

  it("only gives residuals and tests in a simulation", () => {
    const filter = filterWith({ a: { x: 1, P: 3 } }, { simulateFilterOnly: true, chiSquareTest: { enable: true } });
    const meas = measOf(filter, [[{ a: 1 }, 5, 1]]);
    filter.filterKalman(meas);
    expect([filter.x, filter.dx, inner(filter.P), meas.VV, filter.chi]).toEqual([[1, 1], [0, 0], [3], [1], 4]);
  });
});

describe("measurement building", () => {
  it("accumulates coefficients, and ignores zeros", () => {
    const filter = new KFState();
    const entry = new KFMeasEntry(filter, key("m"), { note: 1 }).setValue(10).setNoise(2);
    entry
      .addDsgnEntry(key("a"), 1, { x: 2, P: 1 })
      .addDsgnEntry(key("a"), 2)
      .addDsgnEntry(key("b"), 0)
      .addDsgnEntry(KFState.oneKey, 3);
    expectError(() => new KFMeas(filter, [entry]), "UNKNOWN_PARAMETER", /NONE m names NONE a/);
    filter.stateTransition(at(0));
    const meas = new KFMeas(filter, [entry], at(5));
    expect([meas.H.to2DArray(), meas.Y, meas.V, meas.metadata]).toEqual([[[3, 3]], [10], [1], [{ note: 1 }]]);
    filter.filterKalman(meas);
    expect(filter.time).toEqual(at(5));
  });

  it("adds shared noise elements to the entries' noise, or to a supplied matrix", () => {
    const filter = filterWith({ a: { P: 1 } });
    filter.addNoiseElement(key("d"), 10);
    const entries = entriesOf(filter, [
      [{ a: 1 }, 0, 1],
      [{ a: 1 }, 0, 2],
    ]);
    entries[0]
      .addNoiseEntry(key("e"), 1, 50)
      .addNoiseEntry(key("e"), 1, 50)
      .addNoiseEntry(key("d"), 1)
      .addNoiseEntry(key("f"), 9, 0);
    entries[1].addDsgnEntry(key("e"), -1, { P: 3, Q: -1 });
    filter.stateTransition(at(1));
    expect(filter.keys).toHaveLength(2);
    expect(new KFMeas(filter, entries).R.to1DArray()).toEqual([23, -6, -6, 5]);
    const meas = new KFMeas(filter, entries, undefined, [
      [4, 1],
      [1, 4],
    ]);
    meas.deweight(1, 10);
    expect(meas.R.to1DArray()).toEqual([26, -50, -50, 700]);
  });

  it("moves innovations to the current state with assumeLinearity", () => {
    const filter = filterWith({ a: { x: 5, P: 1 } }, { assumeLinearity: true });
    const meas = new KFMeas(filter, [
      new KFMeasEntry(filter).setInnov(9).setNoise(4).addDsgnEntry(key("a"), 2, { x: 3 }),
    ]);
    expect(meas.V).toEqual([5]);
    expectError(() => filter.filterKalman(meas), "MISSING_DATA", /innovReady/);
    filter.filterKalman(meas, { innovReady: true });
    expect(filter.x).toEqual([1, 6.25]);
  });
});

describe("failures name the key and leave the filter as it was", () => {
  const cases = {
    "a value that is not finite": [
      (f) =>
        update(f, [
          [{ a: 1 }, 0, 1],
          [{ a: 1 }, Number.NaN, 1],
        ]),
      "INVALID_ARGUMENT",
      /NONE m1/,
    ],
    "a coefficient that is not finite": [
      (f) => update(f, [[{ fresh: Infinity }, 0, 1]]),
      "INVALID_ARGUMENT",
      /NONE m0/,
    ],
    "a negative variance": [(f) => update(f, [[{ a: 1 }, 0, -1]]), "INVALID_ARGUMENT", /NONE m0/],
    "a matrix that is not finite": [
      (f) => KFMeas.fromMatrices(f, { H: [[1, Number.NaN, 0]], R: [[1]], Y: [0], obsKeys: [key("bad")] }),
      "INVALID_ARGUMENT",
      /NONE bad/,
    ],
    "a singular S": [
      (f) =>
        f.filterKalman(
          measOf(
            f,
            [
              [{ a: 0.1 }, 1, 0],
              [{ a: 0.3 }, 2, 0],
            ],
            at(9),
          ),
        ),
      "INVALID_STATE",
      /NONE m1/,
    ],
    "an overflow": [(f) => update(f, [[{ a: 1e200 }, 1, 1]]), "INVALID_STATE", /NONE m0/],
    "an unknown variance": [(f) => update(f, [[{ u: 1 }, 1, 1]]), "INVALID_STATE", /NONE u.*leastSquareInitStates/],
    "the second of two chunks": [
      (f) =>
        update(
          f,
          [
            [{ a: 1 }, 1, 1],
            [{}, 1, 0],
          ],
          {
            chunks: [
              { id: "1", numX: 2, numH: 1 },
              { id: "2", begX: 2, begH: 1 },
            ],
          },
        ),
      "INVALID_STATE",
      /NONE m1/,
    ],
    "another filter's measurements": [
      (f) => f.filterKalman(measOf(filterWith({ a: { P: 1 } }), [])),
      "INVALID_STATE",
      /other states/,
    ],
  };

  it.each(Object.entries(cases))("%s", (_, [action, code, message]) => {
    for (const inverter of ["LDLT", "LLT", "INV"]) {
      const filter = filterWith({ a: { x: 1, P: 2 }, b: { P: 1 }, u: {} }, { inverter, rtsBasename: "run" });
      const before = savedApartFromOutages(filter);
      expectError(() => action(filter), code, message);
      expect(savedApartFromOutages(filter)).toEqual(before);
      update(filter, [[{ a: 1 }, 3, 2]]);
      expectClose([...filter.x, ...filter.P.diag()], [1, 2, 0, 0, 0, 1, 1, -1], 1e-15);
    }
  });
});

describe("chunks", () => {
  const states = { a: { x: 1, P: 2 }, b: { P: 3 }, c: { x: -1, P: 1 }, d: { x: 4, P: 5 } };
  const rows = [
    [{ a: 1, b: 2 }, 2, 1],
    [{ b: 1 }, 1, 2],
    [{ c: 3 }, 0, 1],
  ];
  const chunks = [
    { id: "ab", numX: 3, numH: 2 },
    { id: "c", begX: 3, numX: 1, begH: 2, numH: -1 },
  ];

  it("of independent states equal the joint update, and their chi-squares add", () => {
    const [joint, split] = [0, 1].map(() => filterWith(states, { chiSquareTest: { enable: true } }));
    update(joint, rows);
    update(split, rows, { chunks });
    expectClose(
      [...split.x, ...inner(split.P), split.chi, split.dof],
      [...joint.x, ...inner(joint.P), joint.chi, 3],
      1e-14,
    );
    expect(split.filterChunkMap.get("c")).toEqual({ id: "c", begX: 3, numX: 1, begH: 2, numH: 1 });
  });

  it("leave other states and rows alone", () => {
    const filter = filterWith(states);
    const meas = measOf(filter, rows);
    filter.filterKalman(meas, { chunks: chunks.slice(1) });
    expectClose([...filter.x, ...filter.P.diag(), ...meas.VV], [1, 1, 0, -0.1, 4, 0, 2, 3, 0.1, 5, 1, 1, 0.3], 1e-15);
  });

  it("must fit and not overlap", () => {
    const filter = filterWith(states);
    const before = numbersOf(filter);
    expectError(
      () => update(filter, rows, { chunks: [{ id: "all" }, chunks[1]] }),
      "INVALID_ARGUMENT",
      /"all" and "c"/,
    );
    expectError(() => update(filter, rows, { chunks: [{ id: "long", numH: 4 }] }), "INVALID_ARGUMENT", /numH/);
    expect(numbersOf(filter)).toEqual(before);
  });
});

describe("least squares", () => {
  const rows = [
    [{ u: 1, k: 1 }, 10, 1],
    [{ u: 1 }, 5, 4],
    [{ k: 1 }, 99, 1],
  ];

  it.each([false, true])("is the weighted mean of the rows that touch the unknown (initCovars %s)", (initCovars) => {
    const filter = filterWith({ k: { x: 2, P: 3 }, u: { x: 1 } }, { chiSquareTest: { enable: true } });
    const { keys, dx, chiSquare } = filter.leastSquareInitStates(measOf(filter, rows), { initCovars });
    // The rows say 8 ± 2 and 5 ± 2, and the first carries half of k's error into u.
    const cross = initCovars ? -1.5 : 0;
    expectClose([...filter.x, ...dx, ...inner(filter.P)], [1, 2, 6.5, 0, 0, 5.5, 3, cross, cross, 2], 1e-14);
    expectClose([chiSquare.chi, chiSquare.dof], [9 / 8, 1], 1e-14);
    expect([keys, filter.lsqRequired, filter.chiQCPass]).toEqual([[key("u")], false, true]);
  });

  it("names the states that it cannot determine, and changes nothing", () => {
    const filter = filterWith({ u: {}, v: {}, w: {} });
    const before = savedApartFromOutages(filter);
    const solve = (given) => () => filter.leastSquareInitStates(measOf(filter, given));
    expectError(solve([[{ u: 1, v: 1 }, 0, 1]]), "UNOBSERVABLE", /determine NONE w:/);
    expectError(
      solve([
        [{ u: 1, v: 3 }, 0, 1],
        [{ u: 2, v: 6, w: 1 }, 0, 1],
        [{ w: 1 }, 0, 1],
      ]),
      "UNOBSERVABLE",
      /determine NONE u, NONE v:/,
    );
    expectError(
      solve([
        [{ u: 1, v: 3 }, 0, 1],
        [{ w: 1 }, 0, 1],
      ]),
      "UNOBSERVABLE",
      /determine NONE u, NONE v:/,
    );
    expect([savedApartFromOutages(filter), filter.lsqRequired]).toEqual([before, true]);
  });
});
