import type { ObservationHeader } from "../../formats/observations/types.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { Antenna, AntennaCatalog, PhaseCenterMatch } from "../../models/antenna/antenna-catalog.ts";
import type { PhaseCenter } from "../../models/antenna/phase-center.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { Combination } from "./phase-arcs.ts";
import type { PositioningRun } from "./run.ts";

/** An antenna as the ionosphere-free combination sees it. */
class CombinedAntenna {
  readonly antenna: Antenna;
  private readonly centers: readonly PhaseCenter[];
  private readonly factors: readonly number[];

  constructor(antenna: Antenna, centers: readonly PhaseCenter[], factors: readonly number[]) {
    this.antenna = antenna;
    this.centers = centers;
    this.factors = factors;
  }

  /** m, for a direction in the antenna's axes. */
  getRangeCorrection(direction: Vector3D): number {
    const { centers, factors } = this;
    return (
      factors[0] * centers[0].getRangeCorrection(direction) + factors[1] * centers[1].getRangeCorrection(direction)
    );
  }
}

/** The calibrations of one run, looked up once, with a warning for each that is missing or replaced. */
export class CombinedAntennas {
  private readonly run: PositioningRun;
  private readonly catalog: AntennaCatalog | undefined;
  private readonly satellites: Map<string, CombinedAntenna | undefined> = new Map();
  private readonly receivers: Map<string, CombinedAntenna | undefined> = new Map();
  private header: ObservationHeader | undefined;

  constructor(run: PositioningRun, catalog: AntennaCatalog | undefined) {
    this.run = run;
    this.catalog = catalog;
  }

  receiver(header: ObservationHeader, combination: Combination): CombinedAntenna | undefined {
    const { catalog, receivers } = this;
    const { system } = combination;
    if (catalog === undefined) return undefined;
    if (header !== this.header) receivers.clear();
    this.header = header;
    if (!receivers.has(system)) {
      const name = `${header.antennaType} ${header.radome}`;
      const find = (code: string): PhaseCenterMatch => catalog.getReceiverPhaseCenter(name, code, header.antennaNumber);
      receivers.set(system, this.combine(combination, find, true));
    }
    return receivers.get(system);
  }

  satellite(date: AbsoluteDate, combination: Combination): CombinedAntenna | undefined {
    const { catalog, satellites } = this;
    const { satellite } = combination;
    if (catalog === undefined) return undefined;
    const known = satellites.get(satellite);
    if (known === undefined ? satellites.has(satellite) : !date.isAfter(known.antenna.validUntil)) return known;
    const found = this.combine(combination, (code) => catalog.getSatellitePhaseCenter(satellite, date, code), false);
    satellites.set(satellite, found);
    return found;
  }

  /** Sums up what was missing, once the run is over. */
  conclude(): void {
    const missing = [...this.satellites].flatMap(([satellite, antenna]) => (antenna === undefined ? satellite : []));
    if (this.catalog === undefined) {
      this.run.warn("MISSING_ANTENNA", "there are no antenna calibrations (ANTEX): expect errors of a decimetre");
    } else if (missing.length > 0) {
      const names = missing.sort().join(", ");
      this.run.warn("MISSING_ANTENNA", `used with less weight for want of an antenna calibration: ${names}`);
    }
  }

  private combine(
    { system, carriers }: Combination,
    find: (code: string) => PhaseCenterMatch,
    warnsIfMissing: boolean,
  ): CombinedAntenna | undefined {
    const matches = carriers.bands.map((band) => find(`${system}0${band}`));
    const { antenna } = matches[0];
    if (antenna !== undefined || warnsIfMissing) {
      for (const { code, message } of matches.flatMap((match) => match.warnings)) this.run.warn(code, message);
    }
    const centers = matches.flatMap((match) => match.phaseCenter ?? []);
    return antenna === undefined || centers.length < 2
      ? undefined
      : new CombinedAntenna(antenna, centers, carriers.factors);
  }
}
