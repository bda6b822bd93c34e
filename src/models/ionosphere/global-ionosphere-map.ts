import { invalidArgument } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { elevationOf, type TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { TWO_PI } from "../../math/constants.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { visiblePath } from "./path.ts";
import { lastAtOrBefore } from "./search.ts";
import { crossings, delayPerTecu, inBodyAxes, sphericalOffset } from "./shell.ts";
import { checkSeries, columnPlace, contentOfMap, type TecMap, type TecMapSeries } from "./tec-grid.ts";

/** s: the longest gap between two files that is interpolated. It is the longest interval in common use, and a leap second. */
const MAX_BRIDGED_GAP = 7201;

interface PlacedMap {
  readonly series: TecMapSeries;
  readonly map: TecMap;
}

interface Coverage {
  readonly date: AbsoluteDate;
  readonly series: TecMapSeries;
  /** The latest map of this series and of all those that start earlier. */
  readonly latest: PlacedMap;
}

/** The maps on each side of a date: the same one twice at its own epoch. */
type Bracket = readonly [before: PlacedMap, after: PlacedMap];

function contentBetween<T>([before, after]: Bracket, latitude: T, longitude: T, date: FieldAbsoluteDate<T>): T {
  const f = date.field;
  if (before.map === after.map) return contentOfMap(f, before.series, before.map, latitude, longitude);
  const turned = ({ series, map }: PlacedMap): T => {
    const sunFixed = f.add(longitude, f.scale(date.durationFrom(map.date), TWO_PI / DAY));
    // A regional map that turning would leave behind is read where it lies.
    const isOnGrid = columnPlace(f, series.longitudes, sunFixed) !== undefined;
    return contentOfMap(f, series, map, latitude, isOnGrid ? sunFixed : longitude);
  };
  const weight = f.scale(date.durationFrom(before.map.date), 1 / after.map.date.durationFrom(before.map.date));
  const first = turned(before);
  return f.add(first, f.mul(weight, f.sub(turned(after), first)));
}

/**
 * The ionosphere of IONEX maps: one thin layer, interpolated between the two nearest maps, each turned with the Sun.
 * As is customary, the site stands on the maps' sphere at its geodetic latitude.
 */
export class GlobalIonosphereMapModel extends ParameterDriversProvider implements IonosphericModel {
  private readonly coverages: readonly Coverage[];

  /** One series of maps, or several in any order. Where they overlap, the one that starts later is used. */
  constructor(series: TecMapSeries | readonly TecMapSeries[]) {
    super();
    const all = (Array.isArray(series) ? series : [series]).map(checkSeries);
    if (all.length === 0) throw invalidArgument("series", "one or more series of maps", series);
    all.sort((a, b) => a.maps[0].date.compareTo(b.maps[0].date));
    let latest: PlacedMap | undefined;
    this.coverages = all.map((one) => {
      const last = one.maps[one.maps.length - 1];
      if (latest === undefined || !last.date.isBefore(latest.map.date)) latest = { series: one, map: last };
      return { date: one.maps[0].date, series: one, latest };
    });
  }

  /** The epoch of the first map. */
  getMinDate(): AbsoluteDate {
    return this.coverages[0].date;
  }

  /** The epoch of the last map, which is itself covered. */
  getMaxDate(): AbsoluteDate {
    return this.coverages[this.coverages.length - 1].latest.map.date;
  }

  /** Vertical content in TEC units, at a latitude and longitude (rad) on the layer. */
  getVtec(latitude: number, longitude: number, date: AbsoluteDate): number {
    const point = new GeodeticPoint(latitude, longitude, 0);
    return contentBetween(this.bracket(plainDate("date", date)), point.latitude, point.longitude, date);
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
    const path = visiblePath(localP1, localP2, baseFrame, receptionDate, frequency);
    const f = receptionDate.field;
    checkParameters(parameters, 0);
    const bracket = this.bracket(receptionDate.toAbsoluteDate());
    let slant = f.constant(0);
    if (path === undefined) return slant;
    const { baseRadius, height } = bracket[0].series;
    for (const { direction, obliquity } of crossings(
      path,
      sphericalOffset(baseFrame, baseRadius),
      baseRadius + height,
    )) {
      const point = inBodyAxes(direction, baseFrame);
      const vertical = contentBetween(bracket, elevationOf(point), f.atan2(point.y, point.x), receptionDate);
      if (f.value(vertical) > 0) slant = f.add(slant, f.mul(vertical, obliquity));
    }
    return f.scale(slant, delayPerTecu(frequency));
  }

  private bracket(date: AbsoluteDate): Bracket {
    const started = lastAtOrBefore(this.coverages, date);
    if (started < 0 || date.isAfter(this.getMaxDate())) {
      const covered = `which cover ${this.getMinDate()} to ${this.getMaxDate()}`;
      throw new GnssKitError(
        "OUT_OF_RANGE",
        `${date} is outside the ionosphere maps, ${covered} (is the file for another day?)`,
      );
    }
    const { latest } = this.coverages[started];
    if (date.isAfter(latest.map.date)) {
      const next = this.coverages[started + 1];
      if (next.date.durationFrom(latest.map.date) <= MAX_BRIDGED_GAP) {
        return [latest, { series: next.series, map: next.series.maps[0] }];
      }
      const gap = `from ${latest.map.date} to ${next.date}`;
      throw new GnssKitError("OUT_OF_RANGE", `${date} is in a gap in the ionosphere maps, ${gap} (is a file missing?)`);
    }
    for (let i = started; ; i--) {
      const { series } = this.coverages[i];
      const index = lastAtOrBefore(series.maps, date);
      const before = { series, map: series.maps[index] };
      if (before.map.date.equals(date)) return [before, before];
      if (index + 1 < series.maps.length) return [before, { series, map: series.maps[index + 1] }];
    }
  }
}
