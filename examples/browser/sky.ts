// The satellites and delays that a site sees. Nothing here touches the page.
import {
  type AbsoluteDate,
  DataContext,
  DEGREE,
  type GeodeticPoint,
  GnssKitError,
  type IonosphericModel,
  pathDelay,
  type SignalName,
  type Sp3File,
  TopocentricFrame,
} from "gnsskit";

export const ELEVATION_MASK: number = 5 * DEGREE;

export interface Scene {
  readonly site: GeodeticPoint;
  readonly date: AbsoluteDate;
  readonly signal: SignalName;
  readonly ionosphere: IonosphericModel | undefined;
}

/** Angles are in radians, and the range in metres. */
export interface Direction {
  readonly azimuth: number;
  readonly elevation: number;
  readonly range?: number;
}

export interface Target extends Direction {
  readonly name: string;
}

/** In metres. Undefined where there is no value. */
export type Delays = Readonly<Record<"troposphere" | "ionosphere" | "total", number | undefined>>;

export function delaysTowards({ azimuth, elevation, range }: Direction, scene: Scene): Delays {
  const { site, date, signal, ionosphere } = scene;
  try {
    const delays = pathDelay(site, date, azimuth, elevation, signal, { ionosphere, range });
    return { ...delays, total: ionosphere && delays.total };
  } catch (error) {
    // A regional map has no value in some directions, and a stream has none in its gaps.
    const isUncovered = error instanceof GnssKitError && ["MISSING_DATA", "OUT_OF_RANGE"].includes(error.code);
    if (ionosphere === undefined || !isUncovered) throw error;
    return delaysTowards({ azimuth, elevation, range }, { ...scene, ionosphere: undefined });
  }
}

/** Those above the mask, highest first. Undefined if no orbit covers the date. */
export function satellitesInView(orbits: Sp3File, { site, date }: Scene): Target[] | undefined {
  const station = new TopocentricFrame(DataContext.DEFAULT.earth, site);
  const known = [...orbits.satellites.values()].filter(({ ephemeris }) => ephemeris.covers(date));
  if (known.length === 0) return undefined;
  return known
    .map(({ id, ephemeris }) => ({
      name: id,
      ...station.getTrackingCoordinates(ephemeris.getPosition(date), ephemeris.frame, date),
    }))
    .filter(({ elevation }) => elevation >= ELEVATION_MASK)
    .sort((a, b) => b.elevation - a.elevation);
}
