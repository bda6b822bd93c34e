import { KFKey, KFMeas, KFMeasEntry, KFState } from "gnsskit/estimation";
import { AbsoluteDate } from "gnsskit/time";
import { inverse, Matrix } from "ml-matrix";
import { SeededRandom } from "../../../src/math/seeded-random.ts";

export const key = (str) => new KFKey({ str });
export const at = (seconds) => AbsoluteDate.GPS_EPOCH.shiftedBy(seconds);
export const NO_CHECKS = { prefitOpts: { sigmaCheck: false }, postfitOpts: { sigmaCheck: false } };

/** A filter at time 0 with these states, named by text. */
export function filterWith(states, options = {}) {
  const filter = new KFState(options);
  for (const [name, initial] of Object.entries(states)) filter.addKFState(key(name), initial);
  filter.stateTransition(at(0));
  return filter;
}

/** Each row is [design by name, value, variance]. Row i is named `m<i>`. */
export function entriesOf(filter, rows) {
  return rows.map(([design, value, variance], i) => {
    const entry = new KFMeasEntry(filter, key(`m${i}`)).setValue(value).setNoise(variance);
    for (const [name, h] of Object.entries(design)) entry.addDsgnEntry(key(name), h);
    return entry;
  });
}

export const measOf = (filter, rows, time?) => new KFMeas(filter, entriesOf(filter, rows), time);
export const update = (filter, rows, options?) => filter.filterKalman(measOf(filter, rows), options);
export const estimateOf = (estimate, name) => estimate.getKFValue(key(name));
/** A matrix without the row and column of ONE, as one list. */
export const inner = (P) => P.subMatrix(1, P.rows - 1, 1, P.columns - 1).to1DArray();

export const randomMatrix = (random, rows, columns) =>
  Matrix.rand(rows, columns, { random: () => random.uniform() - 0.5 });

function randomCovariance(random, size, floor = 0.2) {
  const root = randomMatrix(random, size, size);
  return root.mmul(root.transpose()).add(Matrix.eye(size).mul(floor));
}

/** A random update, loaded into a filter, with its answer from the information form. */
export function denseCase(seed, n, m, options = {}, density = 1) {
  const random = new SeededRandom(seed);
  const [P, R] = [randomCovariance(random, n), randomCovariance(random, m)];
  const H = randomMatrix(random, m, n).mul(Matrix.rand(m, n, { random: () => +(random.uniform() < density) }));
  const [x, Y] = [randomMatrix(random, n, 1), randomMatrix(random, m, 1)];
  const filter = new KFState(options);
  for (let num = 0; num < n; num++) filter.addKFState({ num }, { P: 1 });
  filter.stateTransition(at(0));
  filter.setEstimate([1, ...x.to1DArray()], Matrix.zeros(n + 1, n + 1).setSubMatrix(P, 1, 1));
  const weighted = H.transpose().mmul(inverse(R));
  const Pp = inverse(inverse(P).add(weighted.mmul(H)));
  const xp = Pp.mmul(inverse(P).mmul(x).add(weighted.mmul(Y)));
  const meas = KFMeas.fromMatrices(filter, { H, R, Y: Y.to1DArray() });
  return { filter, meas, P, R, H, x, Y, Pp, xp };
}

/** v′·A⁻¹·v. */
export const quadratic = (v, A) => v.transpose().mmul(inverse(A)).mmul(v).get(0, 0);

/** One epoch of a simulated run that uses links, restarts, pseudo states, limits and shared noise. */
function busyEpoch(filter, k) {
  const random = new SeededRandom(k);
  if (k === 0) {
    filter.setKFTransRate(key("pos"), key("vel"), 1, { x: 0.5, P: 2, Q: 0.01 }, { x: 3, P: 9 });
    filter.addKFState(
      { type: "TROP", sat: "G05", str: "site", num: 2, comment: "wet" },
      { P: 1, Q: 0.1, tau: 7, mu: 2 },
    );
    filter.addKFState(key("a"), { x: 1, P: 1 });
    filter.addKFState(key("b"), { x: 2, P: 4 });
    filter.addPseudoState(key("ab"), [
      [key("a"), 1],
      [key("b"), -2],
    ]);
    filter.setKFTrans(key("ab"), key("vel"), 0.125);
    filter.setExponentialNoise(key("pos"), { value: 0.3, tau: 5 });
    filter.addNoiseElement(key("common"), 0.04);
  }
  const entries = [0, 1, 2].map((i) =>
    new KFMeasEntry(filter, key(`m${i}`))
      .setValue(3 + k + random.gaussian())
      .setNoise(0.25)
      .addDsgnEntry(key("pos"), 1)
      .addDsgnEntry(i === 0 ? key("ab") : { type: "TROP", sat: "G05", str: "site", num: 2 }, 0.1 * (i + 1))
      .addDsgnEntry(key(`amb${Math.floor((k + i) / 3)}`), i, { P: 4, outageLimit: 3 })
      .addNoiseEntry(key("common"), 1),
  );
  filter.stateTransition(at(2 * k));
  filter.filterKalman(new KFMeas(filter, entries));
}

export function runBusy(filter, first, end) {
  for (let k = first; k < end; k++) busyEpoch(filter, k);
  return filter;
}

/** Everything that an estimate holds, for exact comparison. */
export const numbersOf = (estimate) => ({
  time: estimate.time?.toString(),
  keys: estimate.keys.map((k) => k.toJSON()),
  x: estimate.x,
  dx: estimate.dx,
  P: estimate.P.to1DArray(),
  residuals: estimate.residuals?.map(({ obsKey, prefit, postfit, sigma }) => [`${obsKey}`, prefit, postfit, sigma]),
});
