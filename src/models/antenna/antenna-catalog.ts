import { checkText, invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { type AbsoluteDate, checkDate } from "../../time/absolute-date.ts";
import { carrierFrequency } from "./carriers.ts";
import type { PhaseCenter } from "./phase-center.ts";

/** One calibration of a receiver's or a satellite's antenna. */
export interface Antenna {
  /** A receiver antenna's model, such as `TRM55971.00`, or a satellite's block, such as `BLOCK IIF`. */
  readonly type: string;
  /** Four letters, `NONE` for a bare antenna, and empty for a satellite. */
  readonly radome: string;
  /** Empty unless one single receiver antenna was calibrated. */
  readonly serialNumber: string;
  /** Such as `G05`, for a satellite's antenna. */
  readonly satellite?: string;
  readonly validFrom: AbsoluteDate;
  readonly validUntil: AbsoluteDate;
  /** By ANTEX frequency code, such as `G01` or `E05`. */
  readonly phaseCenters: ReadonlyMap<string, PhaseCenter>;
}

/** The answer to a look-up, with a warning for each fall-back taken, or for having found nothing. */
export interface PhaseCenterMatch {
  readonly antenna: Antenna | undefined;
  readonly phaseCenter: PhaseCenter | undefined;
  readonly warnings: readonly Warning[];
}

function frequencyOf(code: string): number | undefined {
  return /^[A-Z]\d\d$/.test(code) ? carrierFrequency(code[0], Number(code.slice(1))) : undefined;
}

function checkFrequencyCode(code: string): number {
  const frequency = frequencyOf(code);
  if (frequency === undefined) throw invalidArgument("frequency", "an ANTEX code such as G01 or E05", code);
  return frequency;
}

/** The model and radome in a 20-column antenna name, whose padding may have been changed. No radome means `NONE`. */
export function splitAntennaName(name: string): { type: string; radome: string } {
  const text = name.trim().toUpperCase();
  const parts = /^(.*\S)\s+(\S{4})$/.exec(text) ?? /^(\S{16})(\S{4})$/.exec(text);
  return parts === null ? { type: text, radome: "NONE" } : { type: parts[1], radome: parts[2] };
}

function matchFrequency(antenna: Antenna, code: string, label: string, warnings: Warning[]): PhaseCenterMatch {
  const wanted = checkFrequencyCode(code);
  const { phaseCenters } = antenna;
  if (phaseCenters.has(code)) return { antenna, phaseCenter: phaseCenters.get(code), warnings };
  let nearest: string | undefined;
  let gap = Number.POSITIVE_INFINITY;
  for (const candidate of phaseCenters.keys()) {
    const distance = Math.abs((frequencyOf(candidate) ?? Number.POSITIVE_INFINITY) - wanted);
    if (distance < gap) [nearest, gap] = [candidate, distance];
  }
  // Another constellation's calibration of the very same carrier is no approximation.
  if (gap > 0) {
    const outcome = nearest === undefined ? "nor for any known frequency" : `so that of ${nearest} is used`;
    warnings.push({
      code: "MISSING_ANTENNA_FREQUENCY",
      message: `${label} has no calibration for ${code}, ${outcome}`,
    });
  }
  return { antenna, phaseCenter: nearest === undefined ? undefined : phaseCenters.get(nearest), warnings };
}

function noMatch(message: string): PhaseCenterMatch {
  return { antenna: undefined, phaseCenter: undefined, warnings: [{ code: "MISSING_ANTENNA", message }] };
}

/** Antenna calibrations, from one ANTEX file or several. Where two match equally well, the later one is used. */
export class AntennaCatalog {
  readonly antennas: readonly Antenna[];
  private readonly byName: Map<string, Antenna[]> = new Map();

  constructor(antennas: Iterable<Antenna>) {
    if (typeof antennas?.[Symbol.iterator] !== "function") throw invalidArgument("antennas", "an array", antennas);
    this.antennas = [...antennas];
    for (const antenna of this.antennas) {
      if (!(antenna?.phaseCenters instanceof Map)) throw invalidArgument("each antenna", "an Antenna", antenna);
      const name = antenna.satellite ?? antenna.type;
      const namesakes = this.byName.get(name);
      if (namesakes === undefined) this.byName.set(name, [antenna]);
      else namesakes.push(antenna);
    }
  }

  /** The antenna of the spacecraft that bore this number, such as `G05`, at `date`. */
  getSatelliteAntenna(satellite: string, date: AbsoluteDate): Antenna | undefined {
    checkDate("date", date);
    if (typeof satellite !== "string") throw invalidArgument("satellite", "text such as G05", satellite);
    return this.byName
      .get(satellite)
      ?.findLast((a) => a.satellite !== undefined && !date.isBefore(a.validFrom) && !date.isAfter(a.validUntil));
  }

  /** A satellite's phase centre for an ANTEX frequency code, or else for the nearest frequency. */
  getSatellitePhaseCenter(satellite: string, date: AbsoluteDate, frequency: string): PhaseCenterMatch {
    checkFrequencyCode(frequency);
    const antenna = this.getSatelliteAntenna(satellite, date);
    if (antenna === undefined) return noMatch(`no antenna calibration for ${satellite} at ${date.toString("GPS", 0)}`);
    return matchFrequency(antenna, frequency, satellite, []);
  }

  /**
   * The phase centre of a receiver antenna named as in RINEX, such as `ASH701945E_M    SCIS`. The calibration with this
   * serial number comes first, then the model's, then that with radome `NONE`; a missing frequency takes the nearest.
   */
  getReceiverPhaseCenter(name: string, frequency: string, serialNumber = ""): PhaseCenterMatch {
    checkText("an antenna's name", name);
    checkText("serialNumber", serialNumber);
    checkFrequencyCode(frequency);
    const { type, radome } = splitAntennaName(name);
    const find = (cover: string, serial: string): Antenna | undefined =>
      this.byName.get(type)?.findLast((a) => a.radome === cover && a.serialNumber === serial);
    const serial = serialNumber.trim();
    const antenna = find(radome, serial) ?? find(radome, "") ?? find("NONE", serial) ?? find("NONE", "");
    if (antenna === undefined) return noMatch(`no calibration for the antenna ${JSON.stringify(`${type} ${radome}`)}`);
    const warnings: Warning[] = [];
    if (antenna.radome !== radome) {
      const message = `${type} has no calibration with radome ${radome}, so that with NONE is used`;
      warnings.push({ code: "MISSING_ANTENNA_RADOME", message });
    }
    return matchFrequency(antenna, frequency, `${type} ${antenna.radome}`, warnings);
  }
}
