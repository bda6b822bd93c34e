import { describe, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { DataContext } from "../../frames/data-context.ts";
import { Vector3D } from "../../math/vector.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import type { SinexEccentricity, SinexEntry, SinexFile, SinexSolution } from "./read-sinex.ts";

/** Where a station is at one date, without tides. */
export interface StationLocation {
  /** m, Earth-fixed: the solution's position moved by its velocity. */
  readonly marker: Vector3D;
  /** The marker plus the eccentricity: the point that ranges refer to. */
  readonly position: Vector3D;
  readonly solution: SinexSolution;
  readonly eccentricity: SinexEccentricity | undefined;
  readonly warnings: readonly Warning[];
}

/** Each station's entries, by their starts; of equal starts, that of the later file comes later. */
function byStation<E extends SinexEntry>(entries: readonly E[]): Map<string, E[]> {
  const groups = new Map<string, E[]>();
  for (const entry of entries.toSorted((a, b) => a.start.compareTo(b.start))) {
    const key = entry.station.toUpperCase();
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [entry]);
    else group.push(entry);
  }
  return groups;
}

/** An end such as 86399 s means the whole of that second. */
function covers({ start, end }: SinexEntry, date: AbsoluteDate): boolean {
  return !date.isBefore(start) && date.isBefore(end.shiftedBy(1));
}

function inEarthAxes(eccentricity: SinexEccentricity | undefined, marker: Vector3D): Vector3D {
  if (eccentricity?.axes !== "local") return eccentricity?.offset ?? Vector3D.ZERO;
  const { x: east, y: north, z: up } = eccentricity.offset;
  const point = DataContext.DEFAULT.earth.toGeodetic(marker);
  return point.getEast().scalarMultiply(east).addScaled(north, point.getNorth()).addScaled(up, point.getZenith());
}

/** Station coordinates by date, from SINEX files of positions and of eccentricities, in any order. */
export class StationCatalog {
  private readonly solutions: ReadonlyMap<string, readonly SinexSolution[]>;
  private readonly eccentricities: ReadonlyMap<string, readonly SinexEccentricity[]>;

  constructor(files: SinexFile | readonly SinexFile[]) {
    const list: readonly SinexFile[] = Array.isArray(files) ? files : [files];
    for (const file of list) {
      if (!(Array.isArray(file?.solutions) && Array.isArray(file.eccentricities))) {
        throw invalidArgument("each file", "a result of readSinex()", file);
      }
    }
    this.solutions = byStation(list.flatMap((file) => file.solutions));
    this.eccentricities = byStation(list.flatMap((file) => file.eccentricities));
  }

  /** The codes of the stations that have a position. */
  getStations(): string[] {
    return [...this.solutions.keys()].sort();
  }

  has(station: string): boolean {
    if (typeof station !== "string") throw invalidArgument("station", 'a code as text, such as "7090"', station);
    return this.solutions.has(station.toUpperCase());
  }

  /**
   * Takes the solution whose data cover `date` or else, with a warning, the last one before it. `occupation` is a
   * CDP-SOD, and chooses among eccentricities that are valid together.
   */
  locate(station: string, date: AbsoluteDate, occupation?: string): StationLocation {
    if (!this.has(station))
      throw new GnssKitError("MISSING_DATA", `no SINEX position for station ${describe(station)}`);
    checkFiniteDate("date", date);
    const key = station.toUpperCase();
    const solutions = this.solutions.get(key) as readonly SinexSolution[];
    const valid = (this.eccentricities.get(key) ?? []).filter((entry) => covers(entry, date));
    const warnings: Warning[] = [];
    let solution = solutions.findLast((entry) => covers(entry, date));
    if (solution === undefined) {
      solution = solutions.findLast((entry) => !date.isBefore(entry.start)) ?? solutions[0];
      const message = `the position of ${key} is extrapolated from data of ${solution.start} to ${solution.end}`;
      warnings.push({ code: "EXTRAPOLATED_POSITION", message });
    }
    const { point, position, velocity, epoch } = solution;
    const ofPoint = valid.filter((entry) => entry.point === point);
    const eccentricity = ofPoint.findLast((entry) => entry.occupation === occupation) ?? ofPoint.at(-1);
    if (eccentricity === undefined) {
      const message = `there is no eccentricity for ${key}, so its marker is used: the instrument may be metres away`;
      warnings.push({ code: "MISSING_ECCENTRICITY", message });
    }
    const marker = position.addScaled(date.durationFrom(epoch), velocity);
    return { marker, position: marker.add(inEarthAxes(eccentricity, marker)), solution, eccentricity, warnings };
  }
}
