import fc from "fast-check";
import { KFState } from "gnsskit/estimation";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { at, estimateOf, filterWith, inner, key, numbersOf, update } from "./support.ts";

const expectRelative = (got, want, tolerance) =>
  expectClose(
    got.map((value, i) => value / want[i]),
    want.map(() => 1),
    tolerance,
  );

describe("process noise", () => {
  it.each([0.001, 30, 86400])("of a twice-integrated random walk is exact over %d s", (d) => {
    const filter = filterWith({ a: { x: 2, P: 0, Q: 3 }, p: { x: 7, P: 0 }, v: { x: 5, P: 0 } });
    filter.setAccelerator(key("p"), key("v"), key("a"), 0.5);
    const transition = filter.stateTransition(at(d));
    expect(transition.step).toBe(d);
    expectRelative(transition.getMatrix().getRow(2).slice(1), [(d * d) / 4, 1, d], 1e-14);
    expectRelative(filter.x, [1, 2, 7 + 5 * d + (d * d) / 2, 5 + d], 1e-14);
    const [ap, av, pv] = [d ** 3 / 12, d ** 2 / 4, d ** 4 / 32];
    expectRelative(
      inner(filter.P),
      [d, ap, av, ap, d ** 5 / 80, pv, av, pv, d ** 3 / 12].map((g) => 3 * g),
      1e-13,
    );
  });

  it.each([1, 40, 1e7])("of an integrated Gauss-Markov process is exact over %d s with tau 4 s", (d) => {
    const [tau, q, c, mu] = [4, 0.3, -2, 1.5];
    const filter = filterWith({ r: { x: 5, P: 0, Q: q, tau, mu }, s: { P: 0 } });
    filter.setKFTransRate(key("s"), key("r"), c);
    filter.stateTransition(at(d));
    const E = Math.exp(-d / tau);
    const g1 = tau * (1 - E);
    expectRelative(filter.x, [1, mu + (5 - mu) * E, c * (5 * g1 + mu * (d - g1))], 1e-13);
    const cross = (q * c * g1 * g1) / 2;
    const integral = q * c * c * tau * tau * (d - 2 * g1 + (tau * (1 - E * E)) / 2);
    expectRelative(inner(filter.P), [(q * tau * (1 - E * E)) / 2, cross, cross, integral], 1e-12);
  });

  it("keeps its digits when the step is far below tau", () => {
    const filter = filterWith({ r: { P: 0, Q: 1, tau: 1e12 }, s: { P: 0 } });
    filter.setKFTransRate(key("s"), key("r"), 1);
    filter.stateTransition(at(1));
    expectRelative(inner(filter.P), [1 - 1e-12, 1 / 2 - 0.5e-12, 1 / 2 - 0.5e-12, 1 / 3 - 0.25e-12], 1e-15);
  });

  it("follows links that form a loop", () => {
    const filter = filterWith({ p: { x: 1, P: 0 }, v: { P: 0, Q: 2 } });
    filter.setKFTransRate(key("p"), key("v"), 1);
    filter.setKFTransRate(key("v"), key("p"), -9);
    filter.stateTransition(at(10));
    expectClose(filter.x, [1, Math.cos(30), -3 * Math.sin(30)], 1e-12);
    const cross = Math.sin(30) ** 2 / 9;
    expectClose(inner(filter.P), [(10 - Math.sin(60) / 6) / 9, cross, cross, 10 + Math.sin(60) / 6], 1e-11);
  });

  it("is added going backwards too", () => {
    const filter = filterWith({ g: { x: 1, P: 0, Q: 1, tau: 2 }, p: { P: 0 }, v: { x: 1, P: 0, Q: 1 } });
    filter.setKFTransRate(key("p"), key("v"), 1);
    filter.stateTransition(at(-3));
    expectClose(filter.x, [1, Math.exp(1.5), -3, 1], 1e-14);
    expectClose(inner(filter.P), [Math.exp(3) - 1, 0, 0, 0, 9, -4.5, 0, -4.5, 3], 1e-13);
  });

  it("does not depend on how a step is divided", () => {
    const size = fc.double({ min: 0.01, max: 20, noNaN: true });
    const property = fc.property(size, size, size, size, (first, second, tau, c) => {
      const [whole, split] = [[first + second], [first, first + second]].map((times) => {
        const filter = filterWith({
          a: { x: 1, P: 1, Q: 2, tau, mu: 3 },
          p: { P: 1 },
          v: { P: 1, Q: 1, tau: 5 },
          w: { P: 1, Q: 1, tau },
        });
        filter.setAccelerator(key("p"), key("v"), key("a"), c);
        for (const time of times) filter.stateTransition(at(time));
        return [...filter.x, ...inner(filter.P)];
      });
      expectClose(split, whole, 1e-12 * Math.max(...whole));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("decays exponentially, or acts once", () => {
    const filter = filterWith({ a: { P: 1 }, b: { P: 1 } });
    filter.setExponentialNoise(key("a"), { value: 2, tau: 5 });
    filter.setExponentialNoise(key("b"), { value: 2, tau: 0 });
    for (const time of [0, 3, 10]) filter.stateTransition(at(time));
    expectClose(filter.P.diag(), [0, 1 + 10 * (1 - Math.exp(-2)), 7], 1e-14);
    expect(filter.exponentialNoiseMap.keys()).toEqual([key("a")]);
    expectClose(filter.exponentialNoiseMap.get(key("a")).value, 2 * Math.exp(-2), 1e-15);
  });

  it("is refused when it overflows", () => {
    const filter = filterWith({ a: { x: 1, P: 1, tau: 1 } });
    filter.addKFState(key("b"), { P: 1 });
    const before = filter.serialize();
    expectError(() => filter.stateTransition(at(-1e4)), "OUT_OF_RANGE", /NONE a overflows/);
    expect(filter.serialize()).toBe(before);
  });
});

describe("links", () => {
  it("add missing states, and wait until both ends have appeared", () => {
    const filter = new KFState();
    filter.setKFTransRate(key("p"), key("v"), 2, { x: 3, P: 1 }, { x: 1, P: 1 });
    filter.stateTransition(at(5));
    expect(filter.x).toEqual([1, 1, 3]);
    filter.setAccelerator(key("p"), key("v"), key("a"), 1, { x: 10, P: 1 });
    filter.stateTransition(at(6));
    expect([filter.x, filter.dx]).toEqual([
      [1, 10, 7, 3],
      [0, 0, 6, 0],
    ]);
    expect(filter.stateTransitionMap.get(key("p")).get(key("v"))).toEqual({ rate: 2 });
  });

  it("setKFTrans accumulates, persists and carries covariance", () => {
    const filter = filterWith({ d: { x: 1, P: 1 }, s: { x: 2, P: 3, Q: 1 } });
    filter.setKFTrans(key("d"), key("s"), 0.5);
    filter.setKFTrans(key("d"), key("s"), 1.5);
    expect(filter.stateTransition(at(1)).getMatrix().getRow(1)).toEqual([0, 1, 2]);
    expect([filter.x, inner(filter.P)]).toEqual([
      [1, 5, 2],
      [17, 8, 8, 4],
    ]);
    filter.stateTransition(at(1));
    expect([filter.x, inner(filter.P)]).toEqual([
      [1, 9, 2],
      [65, 16, 16, 4],
    ]);
  });

  it("setKFTrans from ONE acts once, unless the epoch ends first", () => {
    const filter = filterWith({ d: { x: 1, P: 1 } });
    filter.setKFTrans(key("d"), KFState.oneKey, 4);
    for (const time of [1, 2]) filter.stateTransition(at(time));
    filter.setKFTrans(key("d"), KFState.oneKey, 100);
    filter.initFilterEpoch();
    filter.stateTransition(at(3));
    expect(estimateOf(filter, "d")).toMatchObject({ value: 5, variance: 1 });
    expectError(() => filter.setKFTrans(KFState.oneKey, key("d"), 1), "INVALID_ARGUMENT", /ONE is constant/);
  });

  it("leave a state of unknown variance alone", () => {
    const filter = filterWith({ p: { P: 1 }, v: { x: 2, Q: 5 } });
    filter.setKFTransRate(key("p"), key("v"), 1);
    filter.stateTransition(at(10));
    expect([filter.x, inner(filter.P), filter.lsqRequired]).toEqual([[1, 0, 2], [1, 0, 0, -1], true]);
  });
});

describe("manual transitions", () => {
  const F = [
    [1, 0, 0],
    [4, 1, 2],
    [0, 0, 3],
  ];
  const Q = [
    [0, 0, 0],
    [0, 1, 0.5],
    [0, 0.5, 1],
  ];

  it("apply the given matrices and keep the keys", () => {
    const filter = filterWith({ a: { x: 1, P: 1, Q: 50 }, b: { x: 2, P: 2 } });
    filter.addKFState(key("c"), { P: 1 });
    filter.manualStateTransition(at(7), F, Q);
    expect([filter.x, filter.dx, inner(filter.P), filter.time]).toEqual([
      [1, 9, 6],
      [0, 8, 4],
      [10, 12.5, 12.5, 19],
      at(7),
    ]);
    expectError(() => filter.manualStateTransition(at(8), [[1]], Q), "INVALID_ARGUMENT", /3×3, got 1×1/);
    expectError(() => filter.manualStateTransition(at(8), Q, Q), "INVALID_ARGUMENT", /ONE/);
  });

  it("never leave a negative variance, which would read as unknown", () => {
    for (let i = 1; i < 30; i++) {
      const filter = filterWith({ a: { P: 0.1 * i }, b: { P: 0 } });
      const none = Q.map((row) => row.map(() => 0));
      filter.manualStateTransition(
        at(1),
        [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0.7, 0],
        ],
        none,
      );
      filter.manualStateTransition(
        at(2),
        [
          [1, 0, 0],
          [0, 1, 0],
          [0, -2.1, 3],
        ],
        none,
      );
      expectClose(filter.getKFSigma(key("b")), 0, 1e-7);
    }
  });

  it("only set the time in a simulation, where other transitions add no noise", () => {
    const filter = filterWith({ a: { x: 1, P: 1, Q: 50 }, b: { x: 2, P: 2 } }, { simulateFilterOnly: true });
    const before = numbersOf(filter);
    filter.manualStateTransition(at(7), F, Q);
    expect(numbersOf(filter)).toEqual({ ...before, time: at(7).toString() });
    filter.setKFTransRate(key("a"), key("b"), 1);
    filter.stateTransition(at(8));
    update(filter, [[{ a: 1 }, 0, 1]]);
    expect([filter.x, inner(filter.P)]).toEqual([
      [1, 3, 2],
      [3, 2, 2, 2],
    ]);
  });
});
