import { checkFinite, checkInstance, invalidArgument } from "../../errors/checks.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { GroundStation } from "../ground-station.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { groundLink, type Link, SignalMeasurement } from "../signal/signal-measurement.ts";

/** By receiver, emitter and wavelength. An entry goes when either end does. */
let ambiguities: WeakMap<object, WeakMap<object, Map<number, ParameterDriver>>> | undefined;

function sharedAmbiguity(receiver: object, emitter: object, wavelength: number, name: string): ParameterDriver {
  ambiguities ??= new WeakMap();
  const byEmitter = ambiguities.get(receiver) ?? new WeakMap<object, Map<number, ParameterDriver>>();
  const byWavelength = byEmitter.get(emitter) ?? new Map<number, ParameterDriver>();
  let driver = byWavelength.get(wavelength);
  if (driver === undefined) {
    driver = new ParameterDriver(`ambiguity-${name}-${(1000 * wavelength).toFixed(3)}mm`, 0);
    ambiguities.set(receiver, byEmitter.set(emitter, byWavelength.set(wavelength, driver)));
  }
  return driver;
}

/** @internal */
export interface Carrier {
  readonly wavelength: number;
  readonly ambiguity: ParameterDriver | undefined;
  /** For the name of a shared ambiguity. Default: the satellite's. */
  readonly emitterName?: string;
}

/** What carrier phases share: the one-way range in cycles, plus an ambiguity. */
export abstract class CarrierPhaseMeasurement extends SignalMeasurement {
  private readonly wavelength: number;
  private readonly ambiguity: ParameterDriver;

  /** @internal */
  protected constructor(
    link: Link,
    { wavelength, ambiguity, emitterName }: Carrier,
    date: AbsoluteDate,
    phase: number,
    sigma: number,
    baseWeight: number,
    satellite: ObservableSatellite,
  ) {
    super(link, date, checkFinite("phase", phase), sigma, baseWeight, [satellite]);
    if (!(typeof wavelength === "number" && wavelength > 0 && wavelength <= 100)) {
      const hint = wavelength > 100 ? " (is it a frequency?)" : "";
      throw invalidArgument("wavelength", `above 0 and at most 100 m${hint}`, wavelength);
    }
    this.wavelength = wavelength;
    if (ambiguity === undefined) {
      const receiver = link.station ?? satellite;
      const name = `${emitterName ?? satellite.getName()}-${receiver.getName()}`;
      this.ambiguity = sharedAmbiguity(receiver, link.emitter?.orbit ?? satellite, wavelength, name);
    } else {
      this.ambiguity = checkInstance("ambiguity", ambiguity, ParameterDriver);
    }
    this.addParameterDriver(this.ambiguity);
  }

  override getWavelength(): number {
    return this.wavelength;
  }

  /** Cycles. Unless one was given, all phases with the same emitter, receiver and wavelength share it. */
  getAmbiguityDriver(): ParameterDriver {
    return this.ambiguity;
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const f = evaluation.field;
    return [f.add(f.scale(this.pseudorange(evaluation), 1 / this.wavelength), evaluation.getParameter(this.ambiguity))];
  }
}

/** Carrier phase (cycles) received by a station. `wavelength` is in metres. Give each pass its own `ambiguity`. */
export class Phase extends CarrierPhaseMeasurement {
  constructor(
    station: GroundStation,
    date: AbsoluteDate,
    phase: number,
    wavelength: number,
    sigma: number,
    baseWeight: number,
    satellite: ObservableSatellite,
    ambiguity?: ParameterDriver,
  ) {
    super(groundLink("phase", station, false), { wavelength, ambiguity }, date, phase, sigma, baseWeight, satellite);
  }

  override getMeasurementType(): string {
    return "Phase";
  }
}
