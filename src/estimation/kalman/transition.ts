import type { Matrix } from "ml-matrix";
import { GnssKitError } from "../../errors/error.ts";
import { type KFMatrixLike, toCovariance, toFlat, zeros } from "./arguments.ts";
import type { Moments } from "./estimate.ts";
import type { KeyOrder, KFKey, Layout } from "./key.ts";
import { discretise } from "./linear-dynamics.ts";
import { SparseMatrix } from "./sparse.ts";
import type { Link, StateSettings, StateTable } from "./state-table.ts";

/** What a transition did. */
export interface KFTransition {
  /** Seconds. */
  readonly step: number;
  /** F, with a row for each state after the step and a column for each state before it. */
  getMatrix(): Matrix;
}

/** A link between two places of the new layout. */
interface ActiveLink {
  readonly dest: number;
  readonly source: number;
  readonly value: number;
}

/** States joined by rate links, and their exact step. The matrices have one more row and column, the last, for ONE. */
interface Group {
  readonly members: readonly number[];
  readonly F: readonly number[];
  readonly noise: readonly number[];
}

/** One step from the current layout to the next. Nothing changes until {@link TransitionStep.apply} has succeeded. */
export class TransitionStep {
  private readonly moments: Moments;
  private readonly table: StateTable;
  private readonly step: number;
  private readonly layout: Layout;
  /** Of the state at each new index, less one. */
  private readonly settings: readonly StateSettings[];
  /** The old index for each new one; −1 for a newcomer. */
  private readonly origins: number[] = [0];

  constructor(moments: Moments, table: StateTable, step: number, order: KeyOrder, resort: boolean) {
    this.moments = moments;
    this.table = table;
    this.step = step;
    [this.layout, this.settings] = table.arrange(moments.layout, order, resort);
    const same = this.layout === moments.layout;
    for (let i = 1; i < this.layout.size; i++) {
      const { initial, key } = this.settings[i - 1];
      this.origins.push(initial !== undefined ? -1 : same ? i : moments.layout.indexOf(key));
    }
  }

  /** Moves the estimate, and returns F. */
  apply(withNoise: boolean): SparseMatrix {
    const { moments, layout, origins } = this;
    const groups = this.groups();
    let F = this.propagation(groups);
    const P = moments.draft(layout.size);
    F.transformCovariance(moments.P, P);
    for (let i = 1; i < layout.size; i++) P[i * (layout.size + 1)] += this.settings[i - 1].initial?.P ?? 0;
    if (withNoise && this.step !== 0) this.addNoise(P, groups);

    const jumps = this.jumps();
    if (jumps !== undefined) {
      jumps.transformCovariance(P.slice(0, layout.size ** 2), P);
      F = jumps.compose(F);
    }
    const x = F.times(moments.x);
    checkResult(layout.keys, x, P, this.step);
    for (let i = 1; i < layout.size; i++) {
      if (P[i * (layout.size + 1)] < 0 && this.isMoving(i)) settleVariance(moments, F, P, i, layout.keys[i]);
    }

    const before = moments.x;
    moments.dx = x.map((value, i) => (origins[i] < 0 ? 0 : value - before[origins[i]]));
    moments.x = x;
    moments.layout = layout;
    moments.adoptDraft();
    this.ageSettings();
    return F;
  }

  /** Newcomers, and states that wait for least squares, take no part in the dynamics. */
  private isMoving(index: number): boolean {
    return this.origins[index] >= 0 && this.moments.variance(this.origins[index]) >= 0;
  }

  private activeLinks(kind: Link["kind"]): ActiveLink[] {
    const active: ActiveLink[] = [];
    for (const link of this.table.links.values()) {
      if (link.kind !== kind || link.value === 0) continue;
      const dest = this.layout.indexOf(link.dest);
      const source = this.layout.indexOf(link.source);
      if (this.isMoving(dest) && this.isMoving(source)) active.push({ dest, source, value: link.value });
    }
    return active;
  }

  /** The group of each linked state, by new index. */
  private groups(): Map<number, Group> | undefined {
    const links = this.step === 0 || this.table.links.size === 0 ? [] : this.activeLinks("rate");
    if (links.length === 0) return undefined;
    const joined = new Map<number, number[]>();
    for (const { dest, source } of links) {
      const ends = source === 0 ? [dest] : [dest, source];
      const members = [...new Set(ends.flatMap((end) => joined.get(end) ?? [end]))].sort((a, b) => a - b);
      for (const member of members) joined.set(member, members);
    }
    const groups = new Map<number, Group>();
    for (const members of new Set(joined.values())) {
      const group = this.discretiseGroup(members, links);
      for (const member of members) groups.set(member, group);
    }
    return groups;
  }

  private discretiseGroup(members: readonly number[], links: readonly ActiveLink[]): Group {
    const size = members.length + 1;
    const A = zeros(size * size);
    const densities = zeros(size);
    for (const [row, member] of members.entries()) {
      const { Q, tau, mu } = this.settings[member - 1];
      densities[row] = Q;
      if (tau > 0) {
        A[row * size + row] = -1 / tau;
        A[row * size + size - 1] = mu / tau;
      }
    }
    for (const { dest, source, value } of links) {
      const row = members.indexOf(dest);
      if (row >= 0) A[row * size + (source === 0 ? size - 1 : members.indexOf(source))] += value;
    }
    return { members, ...discretise(A, densities, this.step) };
  }

  private propagation(groups: Map<number, Group> | undefined): SparseMatrix {
    const { origins, step } = this;
    const F = new SparseMatrix(this.moments.layout.size, origins.length);
    F.push(0, 1);
    F.endRow();
    for (let i = 1; i < origins.length; i++) {
      const { initial, tau, mu } = this.settings[i - 1];
      const group = groups?.get(i);
      if (initial !== undefined) {
        F.push(0, initial.x);
      } else if (group !== undefined) {
        const { members } = group;
        const row = members.indexOf(i) * (members.length + 1);
        for (let k = 0; k <= members.length; k++)
          F.push(k < members.length ? origins[members[k]] : 0, group.F[row + k]);
      } else if (tau > 0 && this.isMoving(i)) {
        F.push(origins[i], Math.exp(-step / tau));
        F.push(0, -mu * Math.expm1(-step / tau));
      } else {
        F.push(origins[i], 1);
      }
      F.endRow();
    }
    return F;
  }

  private addNoise(P: Float64Array, groups: Map<number, Group> | undefined): void {
    const { size } = this.layout;
    const span = Math.abs(this.step);
    for (let i = 1; i < size; i++) {
      if (!this.isMoving(i)) continue;
      const { Q, tau, exponential } = this.settings[i - 1];
      const group = groups?.get(i);
      if (group !== undefined) {
        const { members, noise } = group;
        const row = members.indexOf(i);
        for (let k = 0; k <= row; k++) {
          P[i * size + members[k]] += noise[row * (members.length + 1) + k];
          P[members[k] * size + i] = P[i * size + members[k]];
        }
      } else if (Q > 0) {
        P[i * size + i] += Q * (tau > 0 ? (tau / 2) * Math.abs(Math.expm1((-2 * this.step) / tau)) : span);
      }
      if (exponential !== undefined) {
        const { value, tau: decay } = exponential;
        P[i * size + i] += value * (decay > 0 ? -decay * Math.expm1(-span / decay) : span);
      }
    }
  }

  /** I + C for the terms of `setKFTrans`, which all read the propagated state. */
  private jumps(): SparseMatrix | undefined {
    const links = this.table.links.size === 0 ? [] : this.activeLinks("jump");
    if (links.length === 0) return undefined;
    const matrix = new SparseMatrix(this.layout.size);
    for (let i = 0; i < this.layout.size; i++) {
      matrix.push(i, 1);
      for (const { dest, source, value } of links) if (dest === i) matrix.accumulate(source, value);
      matrix.endRow();
    }
    return matrix;
  }

  private ageSettings(): void {
    for (const settings of this.settings) {
      const { exponential, initial } = settings;
      if (exponential !== undefined && initial === undefined && this.step !== 0) {
        const value = exponential.value * Math.exp(-Math.abs(this.step) / exponential.tau);
        settings.exponential = value > 0 ? { value, tau: exponential.tau } : undefined;
      }
      settings.initial = undefined;
    }
  }
}

function checkResult(keys: readonly KFKey[], x: readonly number[], P: Float64Array, step: number): void {
  for (let i = 1; i < keys.length; i++) {
    if (Number.isFinite(x[i]) && Number.isFinite(P[i * (keys.length + 1)])) continue;
    throw new GnssKitError("OUT_OF_RANGE", `${keys[i]} overflows in a step of ${step} s: the filter is unchanged`);
  }
}

/** A difference of perfectly correlated states has no variance, which rounding must not turn into the mark for unknown. */
function settleVariance(before: Moments, F: SparseMatrix, P: Float64Array, index: number, key: KFKey): void {
  const size = F.rows;
  let largest = 0;
  for (let at = F.starts[index]; at < F.starts[index + 1]; at++) {
    largest += Math.abs(F.values[at]) * Math.sqrt(before.variance(F.indices[at]));
  }
  const variance = P[index * (size + 1)];
  if (variance < -1e-9 * largest * largest) {
    const message = `the variance of ${key} would be ${variance}, so P or Q is not a covariance: the filter is unchanged`;
    throw new GnssKitError("INVALID_STATE", message);
  }
  for (let j = 0; j < size; j++) P[index * size + j] = P[j * size + index] = 0;
}

/** x ← F·x and P ← F·P·F′ + Q, for matrices that include ONE. Returns F. */
export function applyManualTransition(
  moments: Moments,
  transition: KFMatrixLike,
  processNoise: KFMatrixLike,
  step: number,
): SparseMatrix {
  const { size, keys } = moments.layout;
  const label = (row: number): KFKey => keys[row];
  const F = SparseMatrix.fromFlat(toFlat("F", transition, size, size, label), size, size);
  const Q = toCovariance("Q", processNoise, size, label);
  if (F.starts[1] !== 1 || F.get(0, 0) !== 1 || Q[0] !== 0) {
    throw new GnssKitError(
      "INVALID_ARGUMENT",
      "index 0 is the constant ONE: F's first row must be 1, 0, …, 0 and Q's 0",
    );
  }
  for (let i = 1; i < size; i++) {
    if (moments.variance(i) >= 0) continue;
    throw new GnssKitError("INVALID_STATE", `${keys[i]} has no variance yet: call leastSquareInitStates first`);
  }
  const P = moments.draft(size);
  F.transformCovariance(moments.P, P);
  for (let at = 0; at < Q.length; at++) P[at] += Q[at];
  const x = F.times(moments.x);
  checkResult(keys, x, P, step);
  for (let i = 1; i < size; i++) if (P[i * (size + 1)] < 0) settleVariance(moments, F, P, i, keys[i]);
  moments.dx = x.map((value, i) => value - moments.x[i]);
  moments.x = x;
  moments.adoptDraft();
  return F;
}
