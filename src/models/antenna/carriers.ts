import { type SignalName, signalFrequency } from "../ionosphere/frequencies.ts";

/** Carriers by constellation letter and RINEX band number. */
const CARRIERS: Readonly<Record<string, Readonly<Record<number, SignalName>>>> = {
  G: { 1: "L1", 2: "L2", 5: "L5" },
  R: { 1: "G1", 2: "G2", 3: "G3", 4: "G1a", 6: "G2a" },
  E: { 1: "E1", 5: "E5a", 6: "E6", 7: "E5b", 8: "E5" },
  C: { 1: "B1C", 2: "B1I", 5: "B2a", 6: "B3I", 7: "B2b", 8: "B2" },
  J: { 1: "L1", 2: "L2", 5: "L5", 6: "L6" },
  I: { 1: "L1", 5: "L5" },
  S: { 1: "L1", 5: "L5" },
};

/** Hz, of a constellation's letter and RINEX band number, or undefined for an unknown band. */
export function carrierFrequency(system: string, band: number, glonassChannel = 0): number | undefined {
  const name = CARRIERS[system]?.[band];
  return name === undefined ? undefined : signalFrequency(name, glonassChannel);
}
