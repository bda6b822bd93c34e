import { deweightMeas, KFState, rejectMeasByState } from "gnsskit/estimation";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { at, denseCase, estimateOf, filterWith, key, measOf, NO_CHECKS, quadratic, update } from "./support.ts";

const OMEGA = { prefitOpts: { sigmaCheck: false, omegaTest: true }, postfitOpts: { sigmaCheck: false } };
const flagged = ({ rejections }) => rejections.map(({ kfKey, measIndex, postFit }) => [kfKey.str, measIndex, postFit]);
const repeated = (values, variance = 1) => values.map((value) => [{ a: 1 }, value, variance]);

describe("outlier checks", () => {
  it("gate innovations on HPH′ + R, one measurement a pass", () => {
    const filter = filterWith({ a: { P: 3 } }, { postfitOpts: { sigmaCheck: false } });
    filter.measRejectCallbacks.push(deweightMeas);
    const meas = measOf(filter, repeated([8, 10, -12, 9]));
    expect(filter.preFitSigmaCheck(meas)).toMatchObject({
      measRatios: [16, 25, 36, 20.25],
      statistics: { sumOfSquares: 97.25, averageRatio: 24.3125 },
      measIndex: 2,
      kfKey: undefined,
    });
    expect(flagged(filter.filterKalman(meas))).toEqual([
      ["m2", 2, false],
      ["m1", 1, false],
    ]);
    expect(meas.R.diag()).toEqual([1, 1e6, 1e6, 1]);
  });

  it("give as omega ratio the fall in chi-square when a fault is allowed for", () => {
    const { filter, meas, H, P, R, Y, x } = denseCase(5, 3, 6, OMEGA);
    const [V, S] = [Matrix.sub(Y, H.mmul(x)), H.mmul(P).mmul(H.transpose()).add(R)];
    const fall = (fault) => quadratic(V, S) - quadratic(V, fault.mmul(fault.transpose()).mul(1e8).add(S));
    const { measRatios, stateRatios } = filter.preFitSigmaCheck(meas);
    expectClose(
      measRatios,
      [0, 1, 2, 3, 4, 5].map((i) => fall(Matrix.eye(6).getColumnVector(i))),
      1e-6,
    );
    expectClose(
      stateRatios,
      [0, 1, 2].map((j) => fall(H.getColumnVector(j))),
      1e-6,
    );
  });

  it("find with the omega test an outlier that a loose prior hides", () => {
    const rows = repeated([50, 50, 60, 50]);
    expect(flagged(update(filterWith({ a: { P: 1e6 } }, { postfitOpts: { sigmaCheck: false } }), rows))).toEqual([]);
    const filter = filterWith({ a: { P: 1e6 } }, OMEGA);
    filter.measRejectCallbacks.push(deweightMeas);
    expect(flagged(update(filter, rows))).toEqual([["m2", 2, false]]);
    expectClose(estimateOf(filter, "a").value, 50, 1e-4);
  });

  it("blame a state that all its measurements contradict, and let a callback loosen it", () => {
    const filter = filterWith({ a: { P: 1 } }, OMEGA);
    filter.stateRejectCallbacks.push(({ kfState }) =>
      kfState.setEstimate(undefined, [
        [0, 0],
        [0, 1e4],
      ]),
    );
    expect(flagged(update(filter, repeated([10, 10, 10])))).toEqual([["a", -1, false]]);
    expectClose(estimateOf(filter, "a").value, 30 / (3 + 1e-4), 1e-11);
  });

  it("do not blame a state for the one measurement that sees it", () => {
    for (let i = 1; i < 20; i++) {
      const filter = filterWith({ a: { P: 0.1 * i } }, OMEGA);
      expect(filter.preFitSigmaCheck(measOf(filter, [[{ a: 0.3 }, 77, 0.7]]))).toMatchObject({
        kfKey: undefined,
        measIndex: 0,
      });
    }
  });

  it("follow a callback that moves the state", () => {
    const filter = filterWith({ a: { P: 1 } }, OMEGA);
    filter.stateRejectCallbacks.push(({ kfState, kfKey }) => kfState.setKFValue(kfKey, 9));
    update(filter, repeated([10, 10, 10]));
    expectClose(estimateOf(filter, "a").value, 9.75, 1e-14);
  });

  it("reject every measurement of a state that moved too far", () => {
    const filter = filterWith({ a: { P: 1 }, b: { P: 1 } }, { prefitOpts: { sigmaCheck: false } });
    filter.stateRejectCallbacks.push(rejectMeasByState);
    filter.measRejectCallbacks.push(deweightMeas);
    const meas = measOf(filter, [
      [{ a: 1 }, 9, 1],
      [{ b: 1 }, 1, 1],
      [{ a: 1 }, 9, 1],
    ]);
    const check = filter.postFitSigmaChecks(meas, [0, 6, 0.5]);
    expect(check).toMatchObject({ measRatios: [9, 0.25, 9], stateRatios: [36, 0.25], kfKey: key("a"), measIndex: -1 });
    const result = filter.filterKalman(meas);
    expect([flagged(result), result.iterations, meas.R.diag()]).toEqual([[["a", -1, true]], 2, [1e6, 1, 1e6]]);
    expectClose(filter.x, [1, 18e-6 / (1 + 2e-6), 0.5], 1e-15);
  });

  it("keep the last pass's result, and test it with the final R", () => {
    const filter = filterWith(
      { a: { P: 1 } },
      { prefitOpts: { sigmaCheck: false }, postfitOpts: { maxIterations: 1 }, chiSquareTest: { enable: true } },
    );
    filter.measRejectCallbacks.push(deweightMeas);
    update(filter, repeated([30], 2));
    expectClose([filter.x[1], filter.chi], [10, 900 / (1 + 2e6)], 1e-14);
  });

  it("stop at a callback that returns false", () => {
    const filter = filterWith(
      { a: { P: 1 } },
      { prefitOpts: { maxIterations: 1 }, postfitOpts: { sigmaCheck: false } },
    );
    const calls = [];
    filter.measRejectCallbacks.push(...[true, false, true].map((answer, i) => () => calls.push(i) && answer));
    update(filter, repeated([30]));
    expect([calls, filter.doMeasRejectCallbacks({}), filter.doStateRejectCallbacks({})]).toEqual([
      [0, 1, 0, 1],
      false,
      true,
    ]);
  });

  it("let a callback use this filter or another, but not step this one", () => {
    const [quiet, busy] = [0, 1].map(() =>
      filterWith({ a: { P: 1 }, b: { P: 2 } }, { chiSquareTest: { enable: true } }),
    );
    busy.measRejectCallbacks.push(({ kfState, kfMeas }) => {
      kfState.kFilter(kfMeas);
      const other = denseCase(1, 9, 9);
      other.filter.filterKalman(other.meas);
      expectError(() => kfState.stateTransition(at(1)), "INVALID_STATE", /during this filter's update/);
    });
    for (const filter of [quiet, busy])
      update(filter, [
        [{ a: 1, b: 1 }, 40, 1],
        [{ b: 1 }, 0, 1],
      ]);
    expect(busy.serialize()).toBe(quiet.serialize());
  });
});

describe("chi-square", () => {
  it("has three modes, of which two add up to the third", () => {
    const { filter, meas, H, P, R, Y, x, xp } = denseCase(6, 4, 7);
    const change = Matrix.sub(xp, x);
    const expected = {
      INNOVATION: [quadratic(Matrix.sub(Y, H.mmul(x)), H.mmul(P).mmul(H.transpose()).add(R)), 7],
      MEASUREMENT: [quadratic(Matrix.sub(Y, H.mmul(xp)), R), 7],
      STATE: [quadratic(change, P), 4],
    };
    const dx = [0, ...change.to1DArray()];
    const parts = [filter.innovChiSquare(meas), filter.measChiSquare(meas, dx), filter.stateChiSquare(dx)];
    expectClose(
      parts,
      Object.values(expected).map(([chi]) => chi),
      1e-12,
    );
    expectClose(parts[1] + parts[2], parts[0], 1e-12);
    for (const [mode, want] of Object.entries(expected)) {
      const run = denseCase(6, 4, 7, { chiSquareTest: { enable: true, mode } });
      run.filter.filterKalman(run.meas);
      expectClose([run.filter.chi, run.filter.dof], want, 1e-12, mode);
    }
    expect(filter.chiQC(meas, [1, ...xp.to1DArray()])).toBe(true);
    expectClose([filter.chi, filter.dof], [expected.MEASUREMENT[0], 3], 1e-12);
  });

  // One degree of freedom gives the threshold squared, and two −2·ln(erfc(4/√2)). The 5% points are from tables.
  it.each([
    [1, 4, 16],
    [1, 50, 2500],
    [2, 4, -2 * Math.log(6.334248366623984e-5)],
    [5, 1.959964, 11.0705],
    [100, 1.959964, 124.342],
    [10, 0.6744898, 9.34182],
  ])("with %d degrees of freedom and %d sigma passes up to %d, and never blocks", (dof, sigmaThreshold, limit) => {
    const passes = [1 - 2e-5, 1 + 2e-5].map((factor) => {
      const filter = filterWith({ a: { P: 1 } }, { ...NO_CHECKS, chiSquareTest: { enable: true, sigmaThreshold } });
      const value = Math.sqrt(2 * limit * factor);
      update(filter, [[{ a: 1 }, value, 1], ...new Array(dof - 1).fill([{}, 0, 1])]);
      expect(filter.x[1]).toBe(value / 2);
      return filter.chiQCPass;
    });
    expect(passes).toEqual([true, false]);
  });

  it("chiQC passes with no redundancy", () => {
    const filter = filterWith({ a: { P: 1 } });
    expect([
      filter.chiQC(measOf(filter, repeated([99])), [1, 0]),
      filter.chiQC(measOf(filter, repeated([99, 0])), [1, 0]),
    ]).toEqual([true, false]);
  });
});

describe("reports", () => {
  it("are returned and traced", () => {
    const [traced, sunk] = [[], []];
    const filter = new KFState({
      id: "demo",
      outputResiduals: true,
      trace: (text) => traced.push(text),
      measurementSink: (rows) => sunk.push(...rows),
    });
    filter.addKFState({ str: "a", comment: "first" }, { P: 1, tau: 5, mu: 7 });
    filter.addKFState(key("b"), { P: 1 });
    filter.stateTransition(at(0));
    const meas = measOf(filter, [[{ a: 1, b: 1 }, 4, 2]]);
    filter.filterKalman(meas, { suffix: "/x" });
    const returned = [
      filter.outputStates("", 1, 1),
      filter.outputCorrelations(),
      filter.outputMeasurements(meas),
      filter.outputStatistics(),
    ];
    expect(traced.slice(1)).toEqual(returned);
    const when = "at 1980-01-06T00:00:00.000 GPS";
    expect(traced.map((text) => text.replace(/ +/g, " ").split("\n"))).toEqual([
      [`Residuals of demo/x, pass 1 ${when}`, "obsKey V VV sigma", "NONE m0 4 2 1.41421"],
      [`States of demo ${when}`, "key value sigma dx mu comment", "NONE a 1 0.866025 1 7 first"],
      [`Correlations (%) of demo ${when}`, "key 1 2", "1 NONE a 100 -33", "2 NONE b -33 100"],
      [`Measurements of demo ${when}`, "obsKey ONE NONE a NONE b V", "NONE m0 0 1 1 4"],
      ["Statistics of demo", "count latest total", "States 2 2", "Observations 1 1", "Filter iterations 1 1 1"],
    ]);
    expectClose(filter.outputConditionNumber(), 2, 1e-14);
    expect(sunk).toEqual([{ time: at(0), obsKey: key("m0"), prefit: 4, postfit: 2, sigma: Math.SQRT2 }]);
    expect([filter.statisticsMap.size, filter.statisticsMapSum.get("Observations")]).toEqual([0, 1]);
  });
});
