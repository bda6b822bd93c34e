import { Matrix } from "ml-matrix";
import { GnssKitError } from "../errors/error.ts";
import { STATE_SIZE } from "../forces/force-sum.ts";
import type { PVCoordinates, PVCoordinatesProvider } from "../frames/coordinates.ts";
import type { Frame } from "../frames/frame.ts";
import type { DenseStep } from "../math/dormand-prince.ts";
import { lastAtOrBelow } from "../math/interpolation.ts";
import { Vector3D } from "../math/vector.ts";
import { type SpacecraftState, stateFromComponents } from "../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../parameters/parameter-driver.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";

/** A propagated state with its derivatives. Rows are x, y, z, vx, vy, vz. */
export interface StatePartials {
  readonly state: SpacecraftState;
  /** 6 × 6: by the initial position and velocity. */
  readonly stateTransition: Matrix;
  /** The selected drivers of the force models. */
  readonly drivers: readonly ParameterDriver[];
  /** 6 rows, and a column for each of `drivers`. */
  readonly parameterJacobian: Matrix;
  /** The six rows' derivatives by the initial mass. */
  readonly byInitialMass: readonly number[];
  /** The mass's derivative by each of `drivers`. */
  readonly massByParameter: readonly number[];
}

/** The stored result of a propagation: states, and perhaps their derivatives, at any date in its span. */
export class Ephemeris implements PVCoordinatesProvider {
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
  /** The drivers that {@link getPartials} differentiates by. */
  readonly drivers: readonly ParameterDriver[];
  private readonly initial: SpacecraftState;
  private readonly hasPartials: boolean;
  /** In time order, with the earlier end of each. */
  private readonly steps: readonly DenseStep[];
  private readonly stepStarts: readonly number[];
  private readonly components: number[] = new Array<number>(STATE_SIZE).fill(0.5);

  /** @internal `drivers` is undefined if the steps hold no derivatives. */
  constructor(
    initial: SpacecraftState,
    steps: readonly DenseStep[],
    start: AbsoluteDate,
    end: AbsoluteDate,
    drivers: readonly ParameterDriver[] | undefined,
  ) {
    this.initial = initial;
    this.steps = steps;
    this.stepStarts = steps.map((step) => Math.min(step.start, step.end));
    this.start = start;
    this.end = end;
    this.drivers = drivers ?? [];
    this.hasPartials = drivers !== undefined;
  }

  getState(date: AbsoluteDate): SpacecraftState {
    const t = this.timeOf(date);
    const step = this.stepAt(t);
    const y = this.components;
    step.evaluate(t, y, 0, STATE_SIZE);
    const radiusSq = y[0] * y[0] + y[1] * y[1] + y[2] * y[2];
    const pull = this.initial.mu / (radiusSq * Math.sqrt(radiusSq));
    const perturbation = new Vector3D(
      step.rate(t, 3) + pull * y[0],
      step.rate(t, 4) + pull * y[1],
      step.rate(t, 5) + pull * y[2],
    );
    return stateFromComponents(this.initial, date, y, perturbation);
  }

  getPosition(date: AbsoluteDate, frame: Frame): Vector3D {
    return this.getState(date).getPosition(frame);
  }

  getPVCoordinates(date: AbsoluteDate, frame: Frame): PVCoordinates {
    return this.getState(date).getPVCoordinates(frame);
  }

  /** Needs an ephemeris made with `partials: true`. */
  getPartials(date: AbsoluteDate): StatePartials {
    const { drivers } = this;
    const flat = new Float64Array(STATE_SIZE * (STATE_SIZE + drivers.length));
    this.readPartials(date, flat);
    const block = (first: number, count: number): Matrix => {
      const matrix = new Matrix(6, count);
      for (let row = 0; row < 6; row++) {
        for (let column = 0; column < count; column++)
          matrix.set(row, column, flat[STATE_SIZE * (first + column) + row]);
      }
      return matrix;
    };
    return {
      state: this.getState(date),
      stateTransition: block(0, 6),
      drivers,
      parameterJacobian: block(STATE_SIZE, drivers.length),
      byInitialMass: block(6, 1).getColumn(0),
      massByParameter: drivers.map((_, i) => flat[STATE_SIZE * (STATE_SIZE + i) + 6]),
    };
  }

  /** @internal Writes columns of 7 (position, velocity, mass): one for each initial component, then for each driver. */
  readPartials(date: AbsoluteDate, out: Float64Array | number[]): void {
    if (!this.hasPartials) {
      throw new GnssKitError("INVALID_STATE", "this ephemeris has no derivatives: ask for it with { partials: true }");
    }
    const t = this.timeOf(date);
    this.stepAt(t).evaluate(t, out, STATE_SIZE, STATE_SIZE * (STATE_SIZE + this.drivers.length));
  }

  private timeOf(date: AbsoluteDate): number {
    if (checkFiniteDate("date", date).isBefore(this.start) || date.isAfter(this.end)) {
      throw new GnssKitError("OUT_OF_RANGE", `the ephemeris spans ${this.start} to ${this.end}, got ${date}`);
    }
    return date.durationFrom(this.initial.date);
  }

  private stepAt(t: number): DenseStep {
    return this.steps[Math.max(0, lastAtOrBelow(this.stepStarts, t))];
  }
}
