import { invalidArgument } from "../../errors/checks.ts";

/** The observation types of one system, and what reading their values needs. */
export interface TypeLayout {
  readonly types: readonly string[];
  readonly indices: ReadonlyMap<string, number>;
  /** What each written value is divided by. */
  readonly factors: readonly number[];
  /** Zeros, to copy for each satellite. Made from fractions, so that the engine need not convert each copy. */
  readonly noValues: readonly number[];
  readonly noFlags: readonly number[];
}

/** One satellite's values at one epoch, in RINEX units: code in m, phase in cycles, Doppler in Hz, strength in dB-Hz. */
export class SatelliteObservations {
  /** Such as `G05`. */
  readonly satellite: string;
  /** The same array for every satellite of a system, until an event changes the header. */
  readonly types: readonly string[];
  /** One for each of `types`. As in RINEX, 0 means not observed. */
  readonly values: readonly number[];
  private readonly indices: ReadonlyMap<string, number>;
  /** Sixteen times the loss-of-lock digit, plus the strength digit. */
  private readonly flags: readonly number[];

  /** @internal */
  constructor(satellite: string, layout: TypeLayout, values: readonly number[], flags: readonly number[]) {
    this.satellite = satellite;
    this.types = layout.types;
    this.indices = layout.indices;
    this.values = values;
    this.flags = flags;
  }

  /** The value of a type such as `L1C`, or undefined if it was not observed. */
  getValue(type: string): number | undefined {
    const index = this.indexOf(type);
    return index === undefined || this.values[index] === 0 ? undefined : this.values[index];
  }

  /** The loss-of-lock indicator, 0 if blank. Bit 0 tells of a possible cycle slip, and bit 1 of a half cycle. */
  getLossOfLock(type: string): number {
    const index = this.indexOf(type);
    return index === undefined ? 0 : this.flags[index] >> 4;
  }

  /** The strength indicator, from 1 (weakest) to 9, or 0 if unknown. */
  getStrength(type: string): number {
    const index = this.indexOf(type);
    return index === undefined ? 0 : this.flags[index] & 15;
  }

  private indexOf(type: string): number | undefined {
    if (typeof type !== "string") throw invalidArgument("type", "text such as L1C", type);
    return this.indices.get(type);
  }
}
