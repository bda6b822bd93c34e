import { checkInstance, checkMethod, invalidArgument } from "../../errors/checks.ts";
import { DataContext } from "../../frames/data-context.ts";
import { positionIn } from "../../frames/frame.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { FieldVector3D, Vector3D } from "../../math/vector.ts";
import { checkFrequency, type SignalName, signalFrequency } from "../../models/ionosphere/frequencies.ts";
import type { IonosphericModel } from "../../models/ionosphere/ionospheric-model.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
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
    if (typeof options !== "object" || options === null) throw invalidArgument("options", "an object", options);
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
    const [near, far, base] = this.localEnds(path, evaluation);
    const parameters = evaluation.getParameters(this.model.getParametersDrivers());
    const delay = this.model.pathDelay(near, far, base, path.receiver.date, frequency, parameters);
    // The first-order delay goes as the inverse square of the frequency.
    const uplink = path.origin === undefined ? 1 : (frequency / (this.uplinkFrequency ?? frequency)) ** 2;
    return f.scale(delay, ((measurement.getObservable() === "range" ? 1 : -1) * (1 + uplink)) / 2);
  }

  /** The two ends, in the topocentric frame of the lower one. */
  private localEnds<T>(
    path: SignalPath<T>,
    { field: f, frame, date, measurement }: MeasurementEvaluation<T>,
  ): [FieldVector3D<T>, FieldVector3D<T>, TopocentricFrame] {
    const base = measurement.getStation()?.getBaseFrame();
    if (base !== undefined) return [FieldVector3D.constant(f, Vector3D.ZERO), path.getLocalTarget(), base];
    const { earth } = this.context;
    const ends = [path.receiver.position, path.emitter.position];
    const [lower, upper] = ends.sort((a, b) => a.toVector3D().getNormSq() - b.toVector3D().getNormSq());
    const under = new TopocentricFrame(earth, earth.toGeodetic(lower.toVector3D(), frame, date));
    const arrival = path.receiver.date;
    return [positionIn(under, lower, frame, arrival), positionIn(under, upper, frame, arrival), under];
  }
}
