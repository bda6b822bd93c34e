import type { Field } from "../../math/field.ts";
import { legendreNormalization, SurfaceHarmonics } from "../../math/legendre.ts";
import { constantFraction, SeasonalMappingFunction, type SiteFractions } from "./continued-fraction.ts";
import { GMF_COEFFICIENTS } from "./gmf-coefficients.ts";

const DEGREE_AND_ORDER = 9;
/** 28 January 1980, as a modified Julian day. */
const WINTER_MJD = 44_266;

let unpacked: readonly SurfaceHarmonics[] | undefined;

function expansions(): readonly SurfaceHarmonics[] {
  if (unpacked === undefined) {
    const lines = GMF_COEFFICIENTS.trim().split("\n");
    const rows = lines.map((line) => line.split(/ +/).map(Number));
    const expansion = (column: number): SurfaceHarmonics =>
      new SurfaceHarmonics(DEGREE_AND_ORDER, DEGREE_AND_ORDER, (n, m) => {
        const row = rows[(n * (n + 1)) / 2 + m];
        const unit = 1e-5 / legendreNormalization(n, m);
        return [unit * row[column], unit * row[column + 1]];
      });
    unpacked = [2, 4, 6, 8].map(expansion);
  }
  return unpacked;
}

/** The global mapping function, GMF (Böhm et al. 2006), from position and date. It was fitted down to 3°. */
export class GlobalMappingFunctionModel extends SeasonalMappingFunction {
  /** @internal */
  protected fractionsAt<T>(f: Field<T>, latitude: T, longitude: T): SiteFractions<T> {
    const cosLatitude = f.cos(latitude);
    const x = f.mul(cosLatitude, f.cos(longitude));
    const y = f.mul(cosLatitude, f.sin(longitude));
    const z = f.sin(latitude);
    const [dryMean, dryAmplitude, wetMean, wetAmplitude] = expansions().map((series) => series.valueAt(f, x, y, z));
    // c = 0.062 + ((±season + 1) c11 / 2 + c10) (1 − cos φ), where the season is reversed in the south.
    const [c10, c11, sign] = f.value(latitude) < 0 ? [0.002, 0.007, -1] : [0.001, 0.005, 1];
    const poleward = f.offset(f.neg(cosLatitude), 1);
    const still = constantFraction(f, 0, 0, 0);
    return {
      phase: 0,
      hydrostaticMean: { a: dryMean, b: f.constant(0.0029), c: f.offset(f.scale(poleward, c11 / 2 + c10), 0.062) },
      hydrostaticAmplitude: { a: dryAmplitude, b: still.b, c: f.scale(poleward, (sign * c11) / 2) },
      wetMean: { a: wetMean, b: f.constant(0.00146), c: f.constant(0.04391) },
      wetAmplitude: { a: wetAmplitude, b: still.b, c: still.c },
    };
  }

  /** @internal */
  protected daysSinceWinter(mjd: number): number {
    return mjd - WINTER_MJD;
  }
}
