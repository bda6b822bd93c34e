import { DEGREE } from "../../math/constants.ts";
import type { Field } from "../../math/field.ts";
import { DateComponents } from "../../time/date-components.ts";
import {
  constantFraction,
  type Fraction,
  SEASON_RATE,
  SeasonalMappingFunction,
  type SiteFractions,
} from "./continued-fraction.ts";

type Table = Fraction<readonly number[]>;

// Niell (1996), tables 3 and 4, at latitudes 15°, 30°, 45°, 60° and 75°.
const HYDROSTATIC_MEAN: Table = {
  a: [1.2769934e-3, 1.268323e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3],
  b: [2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3],
  c: [62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3],
};
const HYDROSTATIC_AMPLITUDE: Table = {
  a: [0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5],
  b: [0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 11.723375e-5],
  c: [0, 9.01284e-5, 4.3497037e-5, 84.795348e-5, 170.37206e-5],
};
const WET: Table = {
  a: [5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4],
  b: [1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3],
  c: [4.3472961e-2, 4.672951e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2],
};
const WINTER_DAY_OF_YEAR = 28;
/** Half a year in whole days: the southern winter is on day 211. */
const SOUTHERN_LAG_DAYS = 183;

/** The year of the latest call, as modified Julian days. */
const year = { start: 0, end: 0 };

/** Niell's (1996) mapping functions, from latitude, height and day of year. They were fitted down to 3°. */
export class NiellMappingFunctionModel extends SeasonalMappingFunction {
  /** @internal */
  protected fractionsAt<T>(f: Field<T>, latitude: T): SiteFractions<T> {
    const isSouth = f.value(latitude) < 0;
    const place = f.offset(f.scale(latitude, (isSouth ? -1 : 1) / (15 * DEGREE)), -1);
    const held = Math.min(Math.max(f.value(place), 0), 4);
    const row = Math.min(Math.floor(held), 3);
    const weight = held === f.value(place) ? f.offset(place, -row) : f.constant(held - row);
    const between = (column: readonly number[], sign: number): T =>
      f.offset(f.scale(weight, sign * (column[row + 1] - column[row])), sign * column[row]);
    const fraction = ({ a, b, c }: Table, sign: number): Fraction<T> => ({
      a: between(a, sign),
      b: between(b, sign),
      c: between(c, sign),
    });
    return {
      phase: isSouth ? -SEASON_RATE * SOUTHERN_LAG_DAYS : 0,
      hydrostaticMean: fraction(HYDROSTATIC_MEAN, 1),
      // The amplitude is subtracted: the printed paper's plus sign is an erratum.
      hydrostaticAmplitude: fraction(HYDROSTATIC_AMPLITUDE, -1),
      wetMean: fraction(WET, 1),
      wetAmplitude: constantFraction(f, 0, 0, 0),
    };
  }

  /** @internal */
  protected daysSinceWinter(mjd: number): number {
    if (!(mjd >= year.start && mjd < year.end)) {
      const day = DateComponents.fromMjd(Math.floor(mjd));
      year.start = new DateComponents(day.year, 1, 1).mjd;
      year.end = new DateComponents(day.year, 12, 31).mjd + 1;
    }
    return mjd - year.start + 1 - WINTER_DAY_OF_YEAR;
  }
}
