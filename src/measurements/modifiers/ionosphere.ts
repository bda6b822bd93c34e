import { checkInstance, checkMethod, checkOptions } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import { positionIn } from "../../frames/frame.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { isReal, linearized } from "../../math/field.ts";
import { FieldVector3D, Vector3D } from "../../math/vector.ts";
import { checkFrequency, type SignalName, signalFrequency } from "../../models/ionosphere/frequencies.ts";
import type { IonosphericModel } from "../../models/ionosphere/ionospheric-model.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { AbstractMeasurement } from "../abstract-measurement.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { SignalMeasurement } from "../signal/signal-measurement.ts";
import type { SignalPath } from "../signal/signal-path.ts";
import { notApplicable, PathModifier } from "./path-modifier.ts";

/** Settings of an {@link IonosphericDelayModifier}. */
export interface IonosphericModifierOptions {
  /** Of the first leg of a two-way path. Default: the same as the other. */
  readonly uplinkFrequency?: number | SignalName;
  /** The Earth under a link between satellites. A station brings its own. */
  readonly context?: DataContext;
}

/** m. */
const SITE_STEP = 10;

function toHertz(frequency: number | SignalName | undefined): number | undefined {
  if (frequency === undefined) return undefined;
  return typeof frequency === "string" ? signalFrequency(frequency) : checkFrequency(frequency);
}

/** The delay of any ionospheric model. It lengthens ranges, and shortens phases and range rates, which follow the carrier. */
export class IonosphericDelayModifier extends PathModifier {
  private readonly model: IonosphericModel;
  private readonly frequency: number | undefined;
  private readonly uplinkFrequency: number | undefined;
  private readonly context: DataContext;

  /** `frequency` is in Hz, or a name such as `"L1"`. A phase needs none, and always uses that of its wavelength. */
  constructor(model: IonosphericModel, frequency?: number | SignalName, options: IonosphericModifierOptions = {}) {
    super();
    checkOptions(options, ["uplinkFrequency", "context"]);
    this.model = checkMethod("model", checkMethod("model", model, "pathDelay"), "getParametersDrivers");
    this.frequency = toHertz(frequency);
    this.uplinkFrequency = toHertz(options.uplinkFrequency);
    this.context = checkInstance("context", options.context ?? DataContext.DEFAULT, DataContext);
  }

  getEffectName(): string {
    return "ionosphere";
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.model.getParametersDrivers();
  }

  override checkApplicable(measurement: AbstractMeasurement): void {
    super.checkApplicable(measurement);
    if (this.frequency === undefined && (measurement as SignalMeasurement).getWavelength() === undefined) {
      throw notApplicable(this, measurement, "give it the signal's frequency");
    }
  }

  pathDelay<T>(path: SignalPath<T>, evaluation: MeasurementEvaluation<T>): T {
    const f = evaluation.field;
    const measurement = evaluation.measurement as SignalMeasurement;
    const wavelength = measurement.getWavelength();
    const frequency = wavelength === undefined ? (this.frequency as number) : SPEED_OF_LIGHT / wavelength;
    const base = measurement.getStation()?.getBaseFrame();
    const { date } = path.receiver;
    const parameters = evaluation.getParameters(this.model.getParametersDrivers());
    const site = FieldVector3D.constant(f, Vector3D.ZERO);
    const delay =
      base === undefined
        ? this.betweenSatellites(path, evaluation, frequency, parameters)
        : this.model.pathDelay(site, path.getLocalTarget(), base, date, frequency, parameters);
    // The first-order delay goes as the inverse square of the frequency.
    const uplink = path.origin === undefined ? 1 : (frequency / (this.uplinkFrequency ?? frequency)) ** 2;
    return f.scale(delay, ((measurement.getObservable() === "range" ? 1 : -1) * (1 + uplink)) / 2);
  }

  /** The model takes the topocentric frame of the lower satellite, which has no derivatives: differences give them. */
  private betweenSatellites<T>(
    { receiver, emitter }: SignalPath<T>,
    { field: f, frame, date }: MeasurementEvaluation<T>,
    frequency: number,
    parameters: readonly T[],
  ): T {
    const { earth } = this.context;
    const delayFrom = <U>(
      site: Vector3D,
      ends: FieldVector3D<U>[],
      at: FieldAbsoluteDate<U>,
      values: readonly U[],
    ): U => {
      const base = new TopocentricFrame(earth, earth.toGeodetic(site, frame, date));
      const [near, far] = ends.map((end) => positionIn(base, end, frame, at));
      return this.model.pathDelay(near, far, base, at, frequency, values);
    };
    const ends = [receiver.position, emitter.position];
    ends.sort((a, b) => a.toVector3D().getNormSq() - b.toVector3D().getNormSq());
    const plainEnds = ends.map((end) => end.toVector3D());
    const delay = delayFrom(plainEnds[0], ends, receiver.date, parameters);
    if (isReal(f)) return delay;
    const [arrival, values] = [receiver.date.toAbsoluteDate(), parameters.map((value) => f.value(value))];
    const slopes = [Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K].map((axis) => {
      const [high, low] = [SITE_STEP, -SITE_STEP].map((step) =>
        delayFrom<number>(plainEnds[0].addScaled(step, axis), plainEnds, arrival, values),
      );
      return (high - low) / (2 * SITE_STEP);
    });
    return f.add(delay, linearized(f, 0, ends[0].toArray(), slopes));
  }
}
