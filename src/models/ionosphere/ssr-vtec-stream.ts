import { checkInstance, checkOptions, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { ParameterDriversProvider } from "../../parameters/provider.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { lastAtOrBefore } from "./search.ts";
import { checkSsrVtecMessage, SsrVtecIonosphericModel } from "./ssr-vtec.ts";
import type { SsrVtecMessage } from "./ssr-vtec-message.ts";

/** How long the messages of an {@link SsrVtecStreamModel} stay valid. */
export interface SsrVtecStreamOptions {
  /**
   * s after a message's epoch. Default: 1800, or twice its update interval if that is longer.
   * `Infinity` also lets the first message serve earlier dates.
   */
  readonly maxAge?: number;
}

const DEFAULT_MAX_AGE = 1800;

interface Entry {
  readonly date: AbsoluteDate;
  readonly message: SsrVtecMessage;
  model?: SsrVtecIonosphericModel;
}

/** Two messages of one epoch. Layers too large for one frame come in several, each but the last flagged. */
function combined(earlier: SsrVtecMessage, later: SsrVtecMessage): SsrVtecMessage {
  const isSameSolution =
    earlier.providerId === later.providerId &&
    earlier.solutionId === later.solutionId &&
    earlier.issueOfData === later.issueOfData;
  if (!(isSameSolution && (earlier.multipleMessage || later.multipleMessage))) return later;
  const kept = earlier.layers.filter(({ height }) => later.layers.every((layer) => layer.height !== height));
  return kept.length === 0 && later.multipleMessage
    ? later
    : { ...later, multipleMessage: true, layers: [...kept, ...later.layers] };
}

/** The ionosphere of a stream of VTEC messages: at each date, the newest one that is not after it. */
export class SsrVtecStreamModel extends ParameterDriversProvider implements IonosphericModel {
  private readonly earth: OneAxisEllipsoid;
  private readonly maxAge: number | undefined;
  private readonly entries: Entry[] = [];

  /** The messages may come in any order. Each needs its `date`, which the decoder gives when told a date `near`. */
  constructor(earth: OneAxisEllipsoid, messages: Iterable<SsrVtecMessage> = [], options: SsrVtecStreamOptions = {}) {
    super();
    this.earth = checkInstance("earth", earth, OneAxisEllipsoid);
    this.maxAge = checkOptions(options, ["maxAge"]).maxAge;
    if (this.maxAge !== undefined && !(typeof this.maxAge === "number" && this.maxAge >= 0)) {
      throw invalidArgument("maxAge", "a number of seconds, 0 or more", this.maxAge);
    }
    if (typeof messages?.[Symbol.iterator] !== "function") throw invalidArgument("messages", "an array", messages);
    for (const message of messages) this.add(message);
  }

  /** Adds a message. It replaces one of the same date, unless they are parts of one set of layers. */
  add(message: SsrVtecMessage): void {
    const { date } = checkSsrVtecMessage(message);
    if (date === undefined) throw invalidArgument("a message's date", "known: decode it with the option `near`", date);
    const index = lastAtOrBefore(this.entries, checkFiniteDate("a message's date", date));
    const previous: Entry | undefined = this.entries[index];
    if (previous?.date.equals(date)) this.entries[index] = { date, message: combined(previous.message, message) };
    else this.entries.splice(index + 1, 0, { date, message });
  }

  /** Frees the messages that no date from `date` on can need. A live stream calls it now and then. */
  discardBefore(date: AbsoluteDate): void {
    this.entries.splice(0, Math.max(0, lastAtOrBefore(this.entries, checkFiniteDate("date", date))));
  }

  /** The model of the message valid at `date`. Throws `OUT_OF_RANGE` if there is none, or the newest is too old. */
  getIonosphericModel(date: AbsoluteDate): SsrVtecIonosphericModel {
    const index = lastAtOrBefore(this.entries, checkFiniteDate("date", date));
    if (this.entries.length === 0) throw new GnssKitError("MISSING_DATA", "no VTEC message has been received yet");
    const entry = this.entries[Math.max(index, 0)];
    const limit = this.maxAge ?? Math.max(DEFAULT_MAX_AGE, 2 * (entry.message.updateInterval ?? 0));
    const age = date.durationFrom(entry.date);
    if (age > limit || (age < 0 && limit !== Number.POSITIVE_INFINITY)) {
      const [asked, epoch] = [date.toString("GPS", 3), entry.date.toString("GPS", 0)];
      const message =
        age < 0
          ? `${asked} is ${Math.ceil(-age)} s before the first VTEC message, of ${epoch}`
          : `at ${asked} the newest VTEC message, of ${epoch}, is too old: ${Math.ceil(age)} s, over the maximum age of ${limit} s`;
      throw new GnssKitError("OUT_OF_RANGE", `${message} (is the date that of the stream?)`);
    }
    entry.model ??= new SsrVtecIonosphericModel(this.earth, entry.message);
    return entry.model;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(
    localP1: FieldVector3D<T>,
    localP2: FieldVector3D<T>,
    baseFrame: TopocentricFrame,
    receptionDate: FieldAbsoluteDate<T>,
    frequency: number,
    parameters: readonly T[],
  ): T {
    const model = this.getIonosphericModel(plainDate("receptionDate", receptionDate));
    return model.pathDelay(localP1, localP2, baseFrame, receptionDate, frequency, parameters);
  }
}
