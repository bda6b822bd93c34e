import { KFKey, KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { at, estimateOf, filterWith, key, measOf, numbersOf, runBusy, update } from "./support.ts";

describe("keys", () => {
  it("sort by str, sat, declared type and num, after ONE", () => {
    const filter = new KFState({ keyTypes: ["ZETA", "ALPHA"] });
    const sorted = [
      { type: "REC_POS", num: -1 },
      { type: "REC_POS", num: 2 },
      { type: "REC_POS", num: 10 },
      { type: "AMBIGUITY" },
      { type: "ZETA" },
      { type: "ALPHA" },
      { type: "B_UNDECLARED" },
      { type: "C_UNDECLARED" },
      { type: "REC_POS", sat: "G01" },
      { type: "NONE", str: "a" },
    ];
    for (const fields of sorted.toReversed()) filter.addKFState(fields, { P: 1 });
    filter.stateTransition();
    expect(filter.keys).toEqual([KFState.oneKey, ...sorted.map((fields) => new KFKey(fields))]);
    expect(filter.kfIndexMap.get({ type: "ZETA" })).toBe(5);
    expect(filter.getKFValue(KFState.oneKey)).toEqual({ source: "KALMAN", value: 1, variance: 0, adjustment: 0 });
  });

  it("ignore the comment, and keep their fields apart", () => {
    expect(new KFKey({ str: "a", comment: "x" }).equals({ str: "a" })).toBe(true);
    expect(new KFKey({ sat: "G0", str: "1" }).equals({ sat: "G", str: "01" })).toBe(false);
    expect(new KFKey({ str: "A", type: "B" }).equals({ type: "AB" })).toBe(false);
  });

  it("refuse what is not a key", () => {
    for (const bad of ["pos", null, undefined, { Sat: "G01" }, { num: 0.5 }, { type: "ALL" }, { str: 3 }]) {
      expectError(() => new KFState().addKFState(bad), "INVALID_ARGUMENT");
    }
  });
});

describe("adding and removing", () => {
  it("acts at the next transition, with exactly x and P", () => {
    const filter = filterWith({ a: { x: 1, P: 2 } });
    expect(filter.addKFState(key("b"), { x: 5, P: 7, Q: 100, tau: 3, mu: -9 })).toBe(true);
    expect(filter.getKFIndex(key("b"))).toBe(-1);
    expect(filter.initNoiseMap.values()).toEqual([7]);
    update(filter, [[{ a: 1 }, 1, 1]]);
    filter.stateTransition(at(10));
    expect(estimateOf(filter, "b")).toEqual({ source: "KALMAN", value: 5, variance: 7, adjustment: 0 });
    expect(filter.initNoiseMap.size).toBe(0);
  });

  it("changes only the supplied settings of a present state", () => {
    const filter = filterWith({ a: { x: 1, P: 2, Q: 3, tau: 4, mu: 5, sigmaMax: 6, outageLimit: 7 } });
    expect(filter.addKFState(key("a"), { x: 9, P: 9, Q: 8 })).toBe(false);
    filter.stateTransition(at(0));
    expect(estimateOf(filter, "a")).toMatchObject({ value: 1, variance: 2 });
    const maps = ["procNoiseMap", "gaussMarkovTauMap", "gaussMarkovMuMap", "sigmaMaxMap", "outageLimitMap"];
    expect(maps.map((name) => filter[name].get(key("a")))).toEqual([8, 4, 5, 6, 7]);
  });

  it("restarts a state that is removed and added, without its covariance, settings or links", () => {
    const filter = filterWith({ a: { x: 1, P: 2, Q: 1 }, b: { x: 3, P: 1 } });
    filter.setKFTransRate(key("b"), key("a"), 1);
    update(filter, [[{ a: 1, b: 1 }, 4, 1]]);
    filter.removeState(key("a"));
    expect(filter.addKFState(key("a"), { x: -4, P: 11 })).toBe(true);
    filter.stateTransition(at(5));
    filter.stateTransition(at(9));
    expectClose(filter.x, [1, -4, 3], 1e-15);
    expectClose(filter.P.to1DArray(), [0, 0, 0, 0, 11, 0, 0, 0, 0.75], 1e-15);
  });

  it("drops a state once its sigma exceeds sigmaMax", () => {
    const filter = filterWith({ a: { P: 1, Q: 1, sigmaMax: 2 } });
    const present = [3, 3.5, 3.5].map((time) => {
      filter.stateTransition(at(time));
      return filter.getKFSigma(key("a"));
    });
    expect(present).toEqual([2, Math.sqrt(4.5), undefined]);
  });

  it("drops a state that no measurement has named for longer than its outageLimit", () => {
    const filter = new KFState();
    const present = [0, 30, 60, 90, 100, 101, 102].map((time) => {
      const entries =
        time > 90
          ? []
          : [new KFMeasEntry(filter).setValue(0).setNoise(1).addDsgnEntry(key("a"), 1, { P: 1, outageLimit: 10 })];
      filter.stateTransition(at(time));
      filter.filterKalman(new KFMeas(filter, entries));
      return estimateOf(filter, "a").variance;
    });
    expectClose(present.slice(0, 6), [1 / 2, 1 / 3, 1 / 4, 1 / 5, 1 / 5, 1 / 5], 1e-15);
    expect(present[6]).toBeUndefined();
  });

  it("refuses bad settings and options, and adds nothing", () => {
    const filter = new KFState();
    for (const bad of [
      { x: Number.NaN },
      { P: Infinity },
      { Q: -1 },
      { sigma: 1 },
      { tau: "3" },
      { outageLimit: -1 },
      null,
    ]) {
      expectError(() => filter.addKFState(key("a"), bad), "INVALID_ARGUMENT");
      expectError(() => filter.setKFTransRate(key("a"), key("b"), 1, {}, bad), "INVALID_ARGUMENT");
    }
    expect(filter.initNoiseMap.size).toBe(0);
    expectError(
      () => new KFState({ rts_lag: 3 }),
      "INVALID_ARGUMENT",
      /unknown name "rts_lag" in options: write rtsLag/,
    );
    for (const bad of [
      { inverter: "QR" },
      { prefitOpts: { maxIterations: 1.5 } },
      { trace: 3 },
      { rtsStore: {} },
      { josephStabilisation: 1 },
    ]) {
      expectError(() => filter.configure(bad), "INVALID_ARGUMENT");
    }
  });
});

describe("pseudo states", () => {
  const combined = () => {
    const filter = new KFState();
    filter.addKFState(key("a"), { x: 1, P: 2, Q: 0.5, tau: 9, mu: 3, sigmaMax: 10 });
    filter.addKFState(key("b"), { x: 4, P: 3, Q: 0.25, tau: 9, mu: 1, sigmaMax: 20 });
    const members = [
      [key("b"), -3],
      [key("a"), 2],
    ];
    expect([filter.addPseudoState(key("p"), members), filter.addPseudoState(key("p"), members)]).toEqual([true, false]);
    filter.stateTransition(at(0));
    return filter;
  };

  it("combine their members' values and settings", () => {
    const filter = combined();
    expect(filter.keys.map(String)).toEqual(["ONE", "NONE p"]);
    expect(estimateOf(filter, "p")).toMatchObject({ value: -10, variance: 35 });
    const maps = ["procNoiseMap", "gaussMarkovTauMap", "gaussMarkovMuMap", "sigmaMaxMap"];
    expect(maps.map((name) => filter[name].get(key("p")))).toEqual([4.25, 9, 3, 80]);
    expect(filter.pseudoStateMap.get(key("p")).values()).toEqual([2, -3]);
    expect(filter.pseudoParentMap.get(key("b"))).toEqual(key("p"));
    expect(filter.decomposedStateKeys(key("p"))).toEqual([key("a"), key("b")]);
    expect(filter.decomposedStateKeys(key("z"))).toEqual([key("z")]);
  });

  it("give the whole estimate to the first member", () => {
    const filter = combined();
    update(filter, [[{ p: 1 }, -6, 35]]);
    const { source, value, variance, adjustment } = estimateOf(filter, "a");
    expect(source).toBe("PSEUDO");
    expectClose([value, variance, adjustment], [-4, 17.5 / 4, 1], 1e-14);
    expect(filter.getPseudoValue(key("b"))).toEqual({ source: "PSEUDO", value: 0, variance: 0, adjustment: 0 });
    expect(filter.getKFSigma(key("a"))).toBeUndefined();
  });

  it("stand in for their members", () => {
    const filter = combined();
    expect(filter.addKFState(key("a"), { P: 1 })).toBe(false);
    expectError(() => measOf(filter, [[{ a: 1 }, 0, 1]]), "INVALID_ARGUMENT", /part of the pseudo state NONE p/);
    expectError(
      () => filter.addPseudoState(key("q"), [[key("a"), 1]]),
      "INVALID_ARGUMENT",
      /already belongs to NONE p/,
    );
    filter.removeState(key("a"), false);
    filter.stateTransition();
    expect(filter.keys).toHaveLength(2);
    filter.removeState(key("b"));
    filter.stateTransition();
    expect([filter.keys.length, filter.pseudoParentMap.size, filter.addKFState(key("a"))]).toEqual([1, 0, true]);
  });

  it("need pending members with one tau", () => {
    const filter = filterWith({ old: { P: 1 } });
    filter.addKFState(key("a"), { P: 1, tau: 2 });
    filter.addKFState(key("b"), { P: 1 });
    expectError(
      () =>
        filter.addPseudoState(key("p"), [
          [key("a"), 1],
          [key("b"), 1],
        ]),
      "INVALID_ARGUMENT",
      /one tau/,
    );
    expectError(
      () => filter.addPseudoState(key("p"), [[key("old"), 1]]),
      "INVALID_ARGUMENT",
      /since the last transition/,
    );
    expect(filter.initNoiseMap.size).toBe(2);
  });
});

describe("look-ups and copies", () => {
  it("fall back to the alternate filter, even round a loop", () => {
    const [near, far] = [filterWith({ a: { x: 1, P: 1 } }), filterWith({ a: { x: 2, P: 2 }, b: { x: 3, P: 4 } })];
    near.alternate = far;
    far.alternate = near;
    expect(estimateOf(near, "a")).toMatchObject({ source: "KALMAN", value: 1 });
    expect(estimateOf(near, "b")).toEqual({ source: "REMOTE", value: 3, variance: 4, adjustment: 0 });
    expect(near.getKFValue(key("b"), false)).toEqual({ source: "NONE" });
    expect(estimateOf(near, "c")).toEqual({ source: "NONE" });
    expect(near.getKFSigma(key("b"))).toBeUndefined();
  });

  it("take sub-states by key, position or type", () => {
    const filter = filterWith({ a: { x: 1, P: 1 }, b: { x: 2, P: 1 }, c: { x: 3, P: 5 } });
    filter.addKFState({ type: "TROP" }, { x: 7, P: 2 });
    filter.stateTransition(at(1));
    update(filter, [[{ a: 1, b: 1 }, 7, 2]]);
    for (const part of [
      filter.getSubState([key("b"), key("a")]),
      filter.getSubState(
        new Map([
          [key("a"), 1],
          [key("b"), 0],
        ]),
      ),
    ]) {
      expect([part.x, part.dx, part.time]).toEqual([[1, 3, 2], [0, 1, 1], at(1)]);
      expect(part.P.to1DArray()).toEqual([0, 0, 0, 0, 0.75, -0.25, 0, -0.25, 0.75]);
      part.stateTransition(at(2));
      expect(part.x).toEqual([1, 2, 3]);
    }
    expect(filter.getSubState(["TROP"]).x).toEqual([1, 7]);
    expect(numbersOf(filter.getSubState(["ALL"]))).toEqual(numbersOf(filter));
    expectError(() => filter.getSubState([key("z")]), "UNKNOWN_PARAMETER", /NONE z/);
    expectError(() => filter.getSubState([[key("a"), 4]]), "INVALID_ARGUMENT", /position/);
  });

  it("clone deeply, sharing callbacks and not the recording", () => {
    const filter = runBusy(new KFState({ rtsBasename: "run" }), 0, 4);
    filter.measRejectCallbacks.push(() => true);
    filter.alternate = new KFState();
    const [copy, before] = [filter.clone(), filter.serialize()];
    runBusy(copy, 4, 9);
    expect(filter.serialize()).toBe(before);
    expect(numbersOf(copy)).toEqual(numbersOf(runBusy(filter, 4, 9)));
    expect(copy.measRejectCallbacks).toEqual(filter.measRejectCallbacks);
    expect(copy.alternate).toBe(filter.alternate);
    expectError(() => copy.smooth(), "INVALID_STATE", /rtsBasename/);
  });

  it("refuse an estimate that is not one", () => {
    const filter = filterWith({ a: { P: 1 }, b: { P: 1 } });
    filter.setKFValue(key("b"), 4);
    expectError(() => filter.setKFValue(key("a"), Number.NaN), "INVALID_ARGUMENT", /NONE a/);
    expectError(() => filter.setEstimate([0, 1, 1]), "INVALID_ARGUMENT", /ONE/);
    expectError(
      () =>
        filter.setEstimate(
          [1, 1, 1],
          [
            [0, 0, 0],
            [0, 1, 2],
            [0, 2, 1],
          ],
        ),
      "INVALID_ARGUMENT",
      /correlations/,
    );
    expect(filter.x).toEqual([1, 0, 4]);
  });
});

describe("options as fields", () => {
  it("read what was configured, and configure what is assigned", () => {
    const filter = new KFState({ id: "clock" });
    for (const [name, value] of Object.entries(filter.options)) expect(filter[name], name).toBe(value);
    filter.prefitOpts = { ...filter.prefitOpts, maxIterations: 5 };
    filter.rtsLag = 60;
    expect(filter.options).toMatchObject({ id: "clock", prefitOpts: { maxIterations: 5 }, rtsLag: 60 });
    expect(filter.clone().rtsLag).toBe(60);
  });

  it("act on the next update", () => {
    const filter = filterWith({ a: { P: 1 } });
    const measured = () =>
      new KFMeas(filter, [new KFMeasEntry(filter).setValue(2).setNoise(1).addDsgnEntry(key("a"), 1)]);
    filter.simulateFilterOnly = true;
    filter.filterKalman(measured());
    expect(filter.x).toEqual([1, 0]);
    filter.simulateFilterOnly = false;
    filter.rtsBasename = "a";
    filter.filterKalman(measured());
    expect(Array.from(filter.smooth(), ({ x }) => x[1])).toEqual([1]);
  });

  it("refuse a bad value, and keep the old one", () => {
    const filter = new KFState();
    expectError(() => Object.assign(filter, { inverter: "QR" }), "INVALID_ARGUMENT", /inverter/);
    expect(filter.inverter).toBe("LDLT");
  });
});
