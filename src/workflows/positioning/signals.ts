import type { SatelliteObservations } from "../../formats/observations/satellite-observations.ts";

/** The two bands that a constellation's clocks refer to, and the observation types on each, best first. */
interface SignalPlan {
  readonly bands: readonly [number, number];
  readonly codes: readonly [readonly string[], readonly string[]];
  readonly phases: readonly [readonly string[], readonly string[]];
}

/** RINEX 3 types with these tracking modes, then RINEX 2 types. */
function typesOf(prefix: string, modes: string, ...older: string[]): string[] {
  return [...Array.from(modes, (mode) => prefix + mode), ...older];
}

function planOf(system: string): SignalPlan {
  const plan = (first: number, firstModes: string, second: number, secondModes: string): SignalPlan => ({
    bands: [first, second],
    codes: [
      typesOf(`C${first}`, firstModes, `P${first}`, `C${first}`),
      typesOf(`C${second}`, secondModes, `P${second}`, `C${second}`),
    ],
    // The open signal's phase is the stronger, and a phase's bias goes into its ambiguity.
    phases: [typesOf(`L${first}`, `C${firstModes}`, `L${first}`), typesOf(`L${second}`, secondModes, `L${second}`)],
  });
  if (system === "G") return plan(1, "WPYCLXS", 2, "WPYDLXSC");
  if (system === "E") return plan(1, "CXB", 5, "QXI");
  if (system === "J") return plan(1, "CELXS", 2, "LXS");
  if (system === "R") return plan(1, "CP", 2, "PC");
  // RINEX 3.02 calls BeiDou's B1I band 1.
  const beidou = plan(2, "IXQ", 6, "IXQ");
  return { ...beidou, codes: [[...beidou.codes[0], "C1I", "C1Q"], beidou.codes[1]] };
}

/** The RINEX band numbers that positioning uses for a constellation. */
export function bandsOf(system: string): readonly [number, number] {
  return planOf(system).bands;
}

/** One satellite's chosen observations: code in metres and phase in cycles, each 0 if there is none. */
export interface Signals {
  readonly satellite: string;
  readonly system: string;
  readonly code1: number;
  readonly code2: number;
  /** Whether these are the codes that precise clocks refer to: for GPS, P(Y) on both bands. */
  readonly isReferenceCode: boolean;
  readonly phase1: number;
  readonly phase2: number;
  /** Changes when either phase comes from another signal, or its half-cycle flag changes. */
  readonly phaseSource: number;
  readonly lostLock: boolean;
}

interface Choice {
  readonly index: number;
  readonly type: string;
  readonly rank: number;
  readonly isPrecise: boolean;
}

const NO_CHOICE: Choice = { index: -1, type: "", rank: -1, isPrecise: false };

function firstObserved(choices: readonly Choice[], values: readonly number[]): Choice {
  for (const choice of choices) if (values[choice.index] !== 0) return choice;
  return NO_CHOICE;
}

const observed = ({ index }: Choice, values: readonly number[]): number => (index < 0 ? 0 : values[index]);

/** Picks each satellite's best code and phase on two bands, whatever the RINEX version. */
export class SignalSelector {
  private readonly systems: readonly string[];
  private readonly known: Map<string, { types: readonly string[]; choices: Choice[][] }> = new Map();

  constructor(systems: readonly string[]) {
    this.systems = systems;
  }

  /** Satellites of other systems, or with no code on the first band, are left out; so is one listed twice. */
  select(satellites: readonly SatelliteObservations[]): Signals[] {
    const selected: Signals[] = [];
    for (const observations of satellites) {
      const { satellite, values } = observations;
      const system = satellite[0];
      if (!this.systems.includes(system) || selected.some((other) => other.satellite === satellite)) continue;
      const choices = this.choicesOf(system, observations.types);
      const code1 = firstObserved(choices[0], values);
      if (code1 === NO_CHOICE) continue;
      const code2 = firstObserved(choices[1], values);
      const phase1 = firstObserved(choices[2], values);
      const phase2 = firstObserved(choices[3], values);
      const flags1 = observations.getLossOfLock(phase1.type);
      const flags2 = observations.getLossOfLock(phase2.type);
      selected.push({
        satellite,
        system,
        code1: observed(code1, values),
        code2: observed(code2, values),
        isReferenceCode: system !== "G" || (code1.isPrecise && code2.isPrecise),
        phase1: observed(phase1, values),
        phase2: observed(phase2, values),
        phaseSource: 256 * phase1.rank + 8 * phase2.rank + 2 * (flags1 & 2) + (flags2 & 2),
        lostLock: ((flags1 | flags2) & 1) !== 0,
      });
    }
    return selected;
  }

  private choicesOf(system: string, types: readonly string[]): Choice[][] {
    const known = this.known.get(system);
    if (known?.types === types) return known.choices;
    const { codes, phases } = planOf(system);
    const choices = [...codes, ...phases].map((candidates) =>
      candidates
        .map((type, rank) => ({ index: types.indexOf(type), type, rank, isPrecise: /^(P.|C.[WPY])$/.test(type) }))
        .filter(({ index }) => index >= 0),
    );
    this.known.set(system, { types, choices });
    return choices;
  }
}
