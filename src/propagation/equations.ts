import type { ForceModel } from "../forces/force-model.ts";
import { ForceSum, RATE_SIZE, STATE_SIZE } from "../forces/force-sum.ts";
import { type SpacecraftState, stateComponents, stateFromComponents } from "../orbits/spacecraft-state.ts";
import type { ParameterDriversList } from "../parameters/drivers-list.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../time/absolute-date.ts";

/**
 * The equations of motion, and their variational equations when `selected` is given. The vector integrated is the
 * state's seven numbers, then columns of seven: their derivatives by the initial state and by each selected driver.
 */
export class Equations {
  readonly initial: SpacecraftState;
  readonly forces: readonly ForceModel[];
  /** Number of columns of derivatives. */
  readonly columnCount: number;
  readonly size: number;
  private readonly selected: ParameterDriversList | undefined;
  private readonly parameters: number[][];
  private readonly columns: (number[] | undefined)[];
  private readonly sum: ForceSum;

  constructor(initial: SpacecraftState, forces: readonly ForceModel[], selected?: ParameterDriversList) {
    const parameterCount = selected?.getNbParametersDriversValue() ?? 0;
    this.initial = initial;
    this.forces = forces;
    this.selected = selected;
    this.columnCount = selected === undefined ? 0 : STATE_SIZE + parameterCount;
    this.size = STATE_SIZE * (1 + this.columnCount);
    this.parameters = forces.map((force) => force.getParameters());
    this.columns = forces.map(
      (force) => selected && force.getParametersDrivers().map((driver) => this.columnOf(driver)),
    );
    this.sum = new ForceSum(parameterCount);
  }

  /** The column of a driver, or −1. */
  columnOf(driver: ParameterDriver): number {
    const index = this.selected?.indexOf(driver) ?? -1;
    return index < 0 ? -1 : STATE_SIZE + index;
  }

  writeInitial(y: Float64Array): void {
    y.set(stateComponents(this.initial));
    if (this.columnCount > 0) for (let i = 0; i < STATE_SIZE; i++) y[STATE_SIZE * (1 + i) + i] = 1;
  }

  /** Writes the time derivative of the whole vector. */
  writeRates(date: AbsoluteDate, y: Float64Array, rates: Float64Array): void {
    const { forces, parameters, columns, sum, columnCount } = this;
    const state = stateFromComponents(this.initial, date, y);
    sum.clear();
    for (let i = 0; i < forces.length; i++) forces[i].accumulate(state, parameters[i], sum, columns[i]);
    // The largest term comes last, so that it does not swallow the digits of the small ones.
    sum.addPointMass(state.mu, y[0], y[1], y[2], columnCount > 0);
    const { value, partials: p } = sum;
    for (let i = 0; i < 3; i++) rates[i] = y[3 + i];
    for (let i = 0; i < RATE_SIZE; i++) rates[3 + i] = value[i];
    for (let column = 0, k = STATE_SIZE; column < columnCount; column++, k += STATE_SIZE) {
      const x = y[k];
      const yy = y[k + 1];
      const z = y[k + 2];
      const vx = y[k + 3];
      const vy = y[k + 4];
      const vz = y[k + 5];
      const mass = y[k + 6];
      rates[k] = vx;
      rates[k + 1] = vy;
      rates[k + 2] = vz;
      for (let row = 0; row < RATE_SIZE; row++) {
        const direct = column < STATE_SIZE ? 0 : p[RATE_SIZE * column + row];
        const byPosition = p[row] * x + p[4 + row] * yy + p[8 + row] * z;
        rates[k + 3 + row] =
          direct + byPosition + p[12 + row] * vx + p[16 + row] * vy + p[20 + row] * vz + p[24 + row] * mass;
      }
    }
  }

  /** Rates of the state's seven numbers. The force `owner` sees `ownerDate`, to be on one side of its own switch. */
  stateRates(date: AbsoluteDate, y: ArrayLike<number>, owner: ForceModel, ownerDate: AbsoluteDate): number[] {
    const { sum, initial } = this;
    sum.clear();
    const state = stateFromComponents(initial, date, y);
    const ownerState = stateFromComponents(initial, ownerDate, y);
    for (const [i, force] of this.forces.entries()) {
      force.accumulate(force === owner ? ownerState : state, this.parameters[i], sum, undefined);
    }
    sum.addPointMass(initial.mu, y[0], y[1], y[2], false);
    return [y[3], y[4], y[5], ...sum.value];
  }
}
