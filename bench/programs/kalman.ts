// One dense measurement update, on the numbers of bench/peers/eigen/kalman-update.cpp.
import { KFMeas, KFState } from "gnsskit";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Answers, Case } from "./timer.ts";

interface Problem {
  readonly P: Matrix;
  readonly H: Matrix;
  readonly R: Matrix;
  readonly V: Matrix;
  readonly x: Matrix;
}

function problemOf(states: number, measurements: number): Problem {
  let seed = 1;
  const random = (): number => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    return seed / 2 ** 32 - 0.5;
  };
  const fill = (rows: number, columns: number): Matrix => Matrix.rand(rows, columns, { random });
  const root = fill(states, states);
  const P = root.mmul(root.transpose()).div(states).add(Matrix.eye(states));
  return {
    P,
    H: fill(measurements, states),
    R: Matrix.eye(measurements),
    V: fill(measurements, 1),
    x: fill(states, 1),
  };
}

/** Every element of P counts in its row's sum. */
function answersOf(x: readonly number[], P: Matrix): Answers {
  return { state: x, covariance: [...P.diag(), ...P.sum("row")] };
}

/** The time includes taking in and checking H, R and V. `screened` leaves the filter's outlier checks on. */
export function kalmanFilter(_: string, states: number, measurements: number, screened: number): Case {
  const { P, H, R, V, x } = problemOf(states, measurements);
  const matrices = { H, R, V: V.to1DArray() };
  const keys = Array.from({ length: states }, (_, num) => ({ str: "state", num }));
  const newFilter = (): KFState => {
    const checks = { sigmaCheck: screened === 1 };
    const filter = new KFState({ prefitOpts: checks, postfitOpts: checks });
    for (const key of keys) filter.addKFState(key, { x: 0, P: 1 });
    filter.stateTransition();
    filter.setEstimate([1, ...x.to1DArray()], Matrix.zeros(states + 1, states + 1).setSubMatrix(P, 1, 1));
    return filter;
  };
  const update = (filter: KFState): KFState => {
    filter.filterKalman(KFMeas.fromMatrices(filter, matrices), { innovReady: true });
    return filter;
  };
  // The filter updates in place, so each timed call starts from the one before. The work is the same.
  const running = newFilter();
  return {
    call: () => update(running).getKFValue(keys[0]).value ?? Number.NaN,
    answers: () => {
      const updated = update(newFilter());
      return answersOf(updated.x.slice(1), updated.P.subMatrix(1, states, 1, states));
    },
  };
}

export function kalmanMlMatrix(_: string, states: number, measurements: number): Case {
  const { P, H, R, V, x } = problemOf(states, measurements);
  const symmetric = (matrix: Matrix): Matrix => matrix.add(matrix.transpose()).mul(0.5);
  const update = (): [number[], Matrix] => {
    const B = H.mmul(P);
    const K = new CholeskyDecomposition(symmetric(B.mmul(H.transpose()).add(R))).solve(B).transpose();
    return [K.mmul(V).add(x).to1DArray(), symmetric(Matrix.sub(P, K.mmul(B)))];
  };
  return { call: () => update()[0][0], answers: () => answersOf(...update()) };
}
