import { KFState } from "gnsskit/estimation";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { at, estimateOf, filterWith, inner, key, measOf, numbersOf, runBusy, update } from "./support.ts";

const INVERTERS = ["LDLT", "LLT", "INV", "COLPIVHQR", "BDCSVD", "JACOBISVD"];
const TIMES = [1, 2, 4, 4.5, 7, 8, 12];
const VALUES = [0.3, -1, 2, 2.5, 0, 1, -2];

/** A random walk and a constant, seen as their sum. */
function walk(options, count = TIMES.length) {
  const filter = filterWith({ c: { P: 1 }, w: { P: 2, Q: 0.5 } }, { rtsBasename: "walk", ...options });
  for (let k = 0; k < count; k++) {
    filter.stateTransition(at(TIMES[k] - 0.25));
    filter.stateTransition(at(TIMES[k]));
    update(filter, [[{ c: 1, w: 1 }, VALUES[k], 0.4]]);
  }
  return filter;
}

/** The walk at epoch k given the first `count` values, by conditioning one joint normal distribution. */
function conditioned(k, count) {
  const times = TIMES.slice(0, count);
  const shared = (s, t) => 2 + 0.5 * Math.min(s, t);
  const S = new Matrix(times.map((s) => times.map((t) => 1 + shared(s, t) + (s === t ? 0.4 : 0))));
  const cross = Matrix.rowVector(times.map((t) => shared(TIMES[k], t)));
  const gain = cross.mmul(inverse(S));
  return [gain.dot(Matrix.rowVector(VALUES.slice(0, count))), shared(TIMES[k], TIMES[k]) - gain.dot(cross)];
}

const momentsOf = (epoch, name = "w") => [estimateOf(epoch, name).value, estimateOf(epoch, name).variance];

describe("the smoother", () => {
  it.each(INVERTERS)("equals conditioning on all the data with %s", (rtsInverter) => {
    const epochs = [...walk({ rtsInverter }).smooth()];
    expect(epochs.map(({ time }) => time)).toEqual(TIMES.map(at));
    for (const [k, epoch] of epochs.entries()) {
      expectClose(momentsOf(epoch), conditioned(k, 7), 1e-12);
      expectClose(estimateOf(epoch, "w").adjustment, conditioned(k, 7)[0] - conditioned(k, k + 1)[0], 1e-12);
      expectClose(epoch.residuals[0].postfit, VALUES[k] - epoch.x[1] - epoch.x[2], 1e-12);
    }
  });

  it.each(INVERTERS)("falls back to a pseudo-inverse with %s", (rtsInverter) => {
    const filter = filterWith(
      { a: { P: 1 }, copy: { P: 0 }, fixed: { x: 3, P: 0 }, unknown: {} },
      { rtsBasename: "run", rtsInverter },
    );
    update(filter, []);
    filter.setKFTrans(key("copy"), key("a"), 1e6);
    filter.stateTransition(at(1));
    update(filter, [[{ copy: 1e-6 }, 4, 1]]);
    const [first] = filter.smooth();
    expectClose([...first.x, ...first.P.diag()], [1, 2, 0, 3, 0, 0, 0.5, 0, 0, -1], 1e-12);
  });

  it.each(INVERTERS)("stays accurate with %s when rounding blurs a singular covariance", (rtsInverter) => {
    // Position and velocity start exact, so all three states are one unknown: the constant acceleration.
    const filter = filterWith({ a: { P: 1 }, p: { P: 0 }, v: { P: 0 } }, { rtsBasename: "run", rtsInverter });
    filter.setAccelerator(key("p"), key("v"), key("a"), 1);
    let [information, sum] = [1, 0];
    for (let k = 1; k <= 40; k++) {
      const slope = (0.3 * k) ** 2 / 2;
      const value = 0.7 * slope + Math.sin(k);
      filter.stateTransition(at(0.3 * k));
      update(filter, [[{ p: 1 }, value, 1]]);
      [information, sum] = [information + slope * slope, sum + slope * value];
    }
    for (const epoch of filter.smooth()) {
      const [value, variance] = momentsOf(epoch, "a");
      expectClose([value, variance * information], [sum / information, 1], 1e-8);
    }
  });

  it("keeps the digits of a small variance that follows a huge one", () => {
    const filter = filterWith({ a: { P: 2 ** 40 } }, { rtsBasename: "run" });
    update(filter, []);
    update(filter, [[{ a: 1 }, 4, 1e-8]]);
    expectClose([...filter.smooth()][0].getKFSigma(key("a")), 1e-4, 1e-12);
  });

  it.each([0, 5])("with a lag uses the first update at least that much later (interval %d)", (rtsInterval) => {
    const filter = walk({ rtsLag: 3, rtsInterval });
    const counts = [3, 5, 5, 6, 7, 7, 7];
    expectClose(
      [...filter.smooth()].flatMap((epoch) => momentsOf(epoch)),
      counts.flatMap((count, k) => conditioned(k, count)),
      1e-12,
    );
    expect([...filter.getSmoothed()]).toHaveLength(6);
  });

  it("with a lag and a sink keeps nothing that is finished", () => {
    const sunk = [];
    const filter = new KFState({ rtsBasename: "run", rtsLag: 4, smoothedSink: (epoch) => sunk.push(epoch) });
    const sizes = [runBusy(filter, 0, 30).serialize().length, runBusy(filter, 30, 90).serialize().length];
    expect(sizes[1]).toBeLessThan(1.1 * sizes[0]);
    const kept = runBusy(new KFState({ rtsBasename: "run", rtsLag: 4 }), 0, 90);
    expect([...sunk, ...filter.smooth()].map(numbersOf)).toEqual([...kept.smooth()].map(numbersOf));
  });

  it("makes interim passes every rtsInterval", () => {
    const sunk = [];
    const filter = walk({ rtsInterval: 3, smoothedSink: (epoch) => sunk.push(epoch) }, 6);
    const expected = [3, 5].flatMap((count) => TIMES.slice(0, count).flatMap((_, k) => conditioned(k, count)));
    expectClose(
      sunk.flatMap((epoch) => momentsOf(epoch)),
      expected,
      1e-12,
    );
    expect([...filter.getSmoothed()]).toHaveLength(5);
  });

  it("is off without a name, or with a lag of 0", () => {
    for (const options of [{ rtsBasename: "" }, { rtsLag: 0 }])
      expectError(() => walk(options).smooth(), "INVALID_STATE");
    expect([...walk({}, 0).smooth()]).toEqual([]);
  });

  it("keeps its records when other options change", () => {
    const filter = walk({});
    filter.configure({ rtsInverter: "INV", id: "renamed" });
    expect([...filter.smooth()]).toHaveLength(7);
    filter.configure({ rtsBasename: "other" });
    expect([...filter.smooth()]).toHaveLength(0);
  });

  it.each([true, false])("passes through least squares (initCovars %s)", (initCovars) => {
    const filter = filterWith({ k: { P: 3 } }, { rtsBasename: "run" });
    update(filter, []);
    filter.addKFState(key("u"));
    filter.stateTransition(at(1));
    filter.leastSquareInitStates(measOf(filter, [[{ u: 1, k: 1 }, 10, 1]]), { initCovars });
    update(filter, [[{ u: 1 }, 5, 4]]);
    // With the covariance kept, the two rows together measure k as 5 with variance 5.
    expectClose(momentsOf([...filter.smooth()][0], "k"), initCovars ? [15 / 8, 15 / 8] : [0, 3], 1e-14);
  });

  it("pairs chunks by id as they move", () => {
    const [joint, split] = [false, true].map((chunked) => {
      const filter = filterWith({ b: { P: 1, Q: 1 }, c: { P: 2, Q: 3 } }, { rtsBasename: "run" });
      const chunks = (first) => [
        { id: "c", begX: first + 1, numX: 1, begH: 1 },
        { id: "b", begX: first, numX: 1, numH: 1 },
      ];
      update(
        filter,
        [
          [{ b: 1 }, 1, 1],
          [{ c: 1 }, 2, 1],
        ],
        chunked ? { chunks: chunks(1) } : {},
      );
      filter.addKFState(key("a"), { P: 1 });
      filter.stateTransition(at(1));
      update(
        filter,
        [
          [{ b: 1 }, 3, 1],
          [{ c: 1 }, -2, 1],
        ],
        chunked ? { chunks: chunks(2).reverse() } : {},
      );
      const [first] = filter.smooth();
      return [...first.x, ...inner(first.P)];
    });
    expectClose(joint.slice(0, 2), [1, 1], 1e-15);
    expectClose(split, joint, 1e-15);
  });
});
