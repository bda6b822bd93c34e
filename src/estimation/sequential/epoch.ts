import type { Matrix } from "ml-matrix";
import { checkInteger } from "../../errors/checks.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { correlationsOf, type EstimatedParameter, estimatedParameter, findParameter } from "../batch/parameters.ts";
import type { MeasurementResidual } from "../batch/residuals.ts";
import type { OrbitModel } from "./orbit-model.ts";

/** One measurement against an estimate, and against the prediction that came before it. */
export interface SequentialResidual extends MeasurementResidual {
  /** Observed minus predicted. */
  readonly innovation: readonly number[];
  /** √(H·P·H′ + R), which outliers are gated on. Infinite for a component with no weight. */
  readonly innovationSigma: readonly number[];
}

/** What an epoch is made from. */
export interface EpochData {
  readonly model: OrbitModel;
  /** The whole vector, within the drivers' bounds. */
  readonly x: readonly number[];
  readonly P: Matrix;
  readonly states: readonly SpacecraftState[];
  readonly residuals: readonly SequentialResidual[];
}

/** The estimate at one date of a sequential estimation. */
export class SequentialEpoch {
  /** That of the first propagator's state. */
  readonly date: AbsoluteDate;
  /** One for each propagator, mass included. */
  readonly states: readonly SpacecraftState[];
  /** The free states, then the selected drivers. Rows and columns of the matrices are in this order. */
  readonly parameters: readonly EstimatedParameter[];
  /** Rejected measurements included. */
  readonly residuals: readonly SequentialResidual[];
  /** @internal */
  readonly data: EpochData;

  /** @internal */
  constructor(data: EpochData) {
    const { model, x, P, states } = data;
    this.data = data;
    this.date = states[0].date;
    this.states = states;
    this.residuals = data.residuals;
    this.parameters = model.reported.map((j) =>
      estimatedParameter(model.names[j - 1], model.driverAt(j), x[j], P.get(j, j)),
    );
  }

  get covariance(): Matrix {
    const { model, P } = this.data;
    return P.selection(model.reported, model.reported);
  }

  get correlations(): Matrix {
    return correlationsOf(this.covariance);
  }

  /** The estimate of a driver, or of the parameter with this name. */
  getParameter(key: ParameterDriver | string): EstimatedParameter {
    return findParameter(this.parameters, key);
  }

  /** The 6 × 6 covariance of a propagator's position and velocity at this date. */
  getStateCovariance(index = 0): Matrix {
    const first = this.data.model.stateColumn(checkInteger("the propagator's index", index, 0, this.states.length - 1));
    return this.data.P.subMatrix(first, first + 5, first, first + 5);
  }
}
