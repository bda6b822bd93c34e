import { checkFinite, checkInteger, invalidArgument } from "../../errors/checks.ts";

/** Names of carriers: L for GPS and QZSS, E for Galileo, B for BeiDou and G for GLONASS. */
export type SignalName =
  | ("L1" | "L2" | "L5" | "L6")
  | ("E1" | "E5a" | "E5b" | "E5" | "E6")
  | ("B1I" | "B1C" | "B2I" | "B2a" | "B2b" | "B2" | "B3I")
  | ("G1" | "G2" | "G3" | "G1a" | "G2a");

/** Carrier frequencies in Hz, from each system's interface document. G1 and G2 are those of channel 0. */
export const SIGNAL_FREQUENCIES: Readonly<Record<SignalName, number>> = /* @__PURE__ */ Object.freeze({
  L1: 1575.42e6,
  L2: 1227.6e6,
  L5: 1176.45e6,
  L6: 1278.75e6,
  E1: 1575.42e6,
  E5a: 1176.45e6,
  E5b: 1207.14e6,
  E5: 1191.795e6,
  E6: 1278.75e6,
  B1I: 1561.098e6,
  B1C: 1575.42e6,
  B2I: 1207.14e6,
  B2a: 1176.45e6,
  B2b: 1207.14e6,
  B2: 1191.795e6,
  B3I: 1268.52e6,
  G1: 1602e6,
  G2: 1246e6,
  G3: 1202.025e6,
  G1a: 1600.995e6,
  G2a: 1248.06e6,
});

/** Hz between GLONASS channels. */
const CHANNEL_SPACING: Readonly<Partial<Record<SignalName, number>>> = { G1: 562_500, G2: 437_500 };

/** The frequency (Hz) of a carrier named in any letter case. `channel`, from −7 to 6, is for GLONASS G1 and G2. */
export function signalFrequency(name: SignalName | (string & {}), channel = 0): number {
  const names = Object.keys(SIGNAL_FREQUENCIES) as SignalName[];
  const upper = typeof name === "string" ? name.toUpperCase() : "";
  const known = names.find((candidate) => candidate.toUpperCase() === upper);
  if (known === undefined) throw invalidArgument("a signal's name", `one of ${names.join(", ")}`, name);
  const spacing = CHANNEL_SPACING[known];
  if (spacing !== undefined) return SIGNAL_FREQUENCIES[known] + spacing * checkInteger("channel", channel, -7, 6);
  if (channel !== 0) throw invalidArgument("channel", `left out for ${known}, which has none`, channel);
  return SIGNAL_FREQUENCIES[known];
}

/** Refuses a frequency too low to cross the ionosphere, which is nearly always a mistake of unit. */
export function checkFrequency(frequency: number): number {
  if (Number.isFinite(frequency) && frequency >= 1e7) return frequency;
  const hint =
    frequency === 0 ? " (was it left unset?)" : frequency > 0 && frequency < 1e7 ? " (is it in MHz or GHz?)" : "";
  throw invalidArgument("frequency", `in Hz, 1e7 or more, such as 1575.42e6 for L1${hint}`, frequency);
}

/** The factors of the measurements at two frequencies (Hz) in their ionosphere-free combination. They sum to 1. */
export function ionosphereFreeFactors(frequency1: number, frequency2: number): [first: number, second: number] {
  if (checkFrequency(frequency1) === checkFrequency(frequency2)) {
    throw invalidArgument("the second frequency", "different from the first", frequency2);
  }
  const difference = (frequency1 - frequency2) * (frequency1 + frequency2);
  return [frequency1 ** 2 / difference, -(frequency2 ** 2) / difference];
}

/** Combines two ranges or two phases, in metres, so that the first-order ionospheric delay cancels. */
export function ionosphereFree(value1: number, frequency1: number, value2: number, frequency2: number): number {
  const second = ionosphereFreeFactors(frequency1, frequency2)[1];
  return checkFinite("value1", value1) + second * (checkFinite("value2", value2) - value1);
}
