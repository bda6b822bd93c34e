import { Matrix, QrDecomposition } from "ml-matrix";
import type { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import { Vector3D } from "../../math/vector.ts";
import { SaastamoinenModel } from "../../models/troposphere/saastamoinen.ts";
import { standardAtmosphere } from "../../models/troposphere/weather.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { CODE_SIGMA, varianceAt } from "./noise.ts";
import { emitterAtReception, type Sight, Site } from "./site.ts";

/** A pseudorange, with what is known of its satellite. */
export interface CodeRange {
  readonly satellite: string;
  readonly system: string;
  /** m, Earth-fixed at emission. */
  readonly emitter: Vector3D;
  /** m, corrected for the satellite's clock. */
  readonly range: number;
  /** m², of the orbit and clock. */
  readonly variance: number;
  /** By how much a combination of bands multiplies the variance of one code. */
  readonly noiseGain: number;
}

/** What a fix needs besides the ranges. */
export interface FixSetting<R extends CodeRange> {
  readonly earth: OneAxisEllipsoid;
  readonly date: AbsoluteDate;
  readonly elevationMask: number;
  /** Where to begin, if anything is known. */
  readonly start: Vector3D | undefined;
  /** Gives the delay (m) and its variance (m²) on each path from a site. */
  readonly ionosphere?: (site: Site) => (range: R, sight: Sight) => readonly [delay: number, variance: number];
}

/** One range above the mask. */
export interface FixRow<R> {
  readonly range: R;
  readonly sight: Sight;
  /** m, before the receiver's clock while iterating, and after the fit in a {@link CodeFix}. */
  residual: number;
  readonly sigma: number;
  rejected: boolean;
}

/** The antenna's position from one epoch's code. */
export interface CodeFix<R> {
  readonly position: Vector3D;
  readonly covariance: readonly Vector3D[];
  readonly site: Site;
  /** m, by constellation letter. */
  readonly clocks: ReadonlyMap<string, number>;
  readonly rows: readonly FixRow<R>[];
}

const MAX_ROUNDS = 40;
/** m: after a shorter step, the next would be of millimetres. */
const CONVERGED_STEP = 5;
/** m: nearer than this to the answer, elevations mean something. */
const COARSE_STEP = 10_000;
const OUTLIER_SIGMAS = 5;
/** m: a fix whose geometry is weaker than this is no position. */
const WEAKEST_SIGMA = 100;
/** m: the error of the standard atmosphere's zenith delay. */
const ZENITH_SIGMA = 0.1;

interface Equation {
  readonly system: string;
  readonly direction: Vector3D;
  readonly residual: number;
  readonly sigma: number;
}

interface Adjustment {
  readonly step: Vector3D;
  readonly covariance: Vector3D[];
  readonly clocks: Map<string, number>;
  /** Each residual over its own standard deviation (Baarda's w-test). */
  readonly ratios: number[];
  readonly redundancy: number;
}

/** Weighted least squares for a step of position and a clock for each system. */
function adjust(equations: readonly Equation[]): Adjustment | undefined {
  const systems = [...new Set(equations.map(({ system }) => system))];
  const redundancy = equations.length - 3 - systems.length;
  if (redundancy < 0) return undefined;
  const design = equations.map(({ system, direction, sigma }) => [
    ...direction.scalarMultiply(-1 / sigma).toArray(),
    ...systems.map((each) => (each === system ? 1 / sigma : 0)),
  ]);
  const qr = new QrDecomposition(design);
  if (!qr.isFullRank()) return undefined;
  const gain = qr.solve(Matrix.eye(equations.length)).to2DArray();
  const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);
  const weighted = equations.map(({ residual, sigma }) => residual / sigma);
  const solution = gain.map((row) => dot(row, weighted));
  if (!solution.every((value) => Math.abs(value) < 1e12)) return undefined;
  return {
    step: new Vector3D(solution[0], solution[1], solution[2]),
    covariance: [0, 1, 2].map((i) => Vector3D.fromArray([0, 1, 2].map((j) => dot(gain[i], gain[j])))),
    clocks: new Map(systems.map((system, i) => [system, solution[3 + i]])),
    ratios: design.map((row, i) => {
      const freedom = 1 - row.reduce((sum, x, j) => sum + x * gain[j][i], 0);
      return freedom < 1e-6 ? 0 : Math.abs(weighted[i] - dot(row, solution)) / Math.sqrt(freedom);
    }),
    redundancy,
  };
}

/** From the Earth's centre to within kilometres, by geometry alone. */
function coarsePosition(ranges: readonly CodeRange[]): Vector3D | undefined {
  let position = Vector3D.ZERO;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const equations = ranges.map(({ system, emitter, range }) => {
      const path = emitterAtReception(emitter, position).subtract(position);
      return { system, direction: path.normalize(), residual: range - path.getNorm(), sigma: 1 };
    });
    const step = adjust(equations)?.step;
    if (step === undefined) return undefined;
    position = position.add(step);
    if (step.getNorm() < COARSE_STEP) return position;
  }
  return undefined;
}

/** Finds positions from code by least squares, in the standard atmosphere, leaving out the ranges that disagree. */
export class CodeFixer {
  private readonly troposphere: SaastamoinenModel = new SaastamoinenModel();

  /** Undefined if the satellites are too few, too badly placed, or disagree with no way to tell which is wrong. */
  fix<R extends CodeRange>(ranges: readonly R[], setting: FixSetting<R>): CodeFix<R> | undefined {
    const warm = setting.start && this.refine(ranges, setting, setting.start);
    if (warm !== undefined) return warm;
    const coarse = coarsePosition(ranges);
    return coarse && this.refine(ranges, setting, coarse);
  }

  private refine<R extends CodeRange>(
    ranges: readonly R[],
    setting: FixSetting<R>,
    start: Vector3D,
  ): CodeFix<R> | undefined {
    const outliers = new Set<R>();
    let position = start;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const site = new Site(setting.earth, position);
      const rows = this.rowsAt(site, position, ranges, setting);
      const used = rows.filter(({ range }) => !outliers.has(range));
      const adjustment = adjust(
        used.map(({ range, sight, residual, sigma }) => ({
          system: range.system,
          direction: sight.direction,
          residual,
          sigma,
        })),
      );
      if (adjustment === undefined) return undefined;
      const { step, covariance, clocks, ratios } = adjustment;
      const worst = Math.max(...ratios);
      // The step's own curvature leaves residuals of its square over the satellites' distance.
      const isLinear = step.getNormSq() / 2e7 < Math.max(0.1, 0.01 * worst);
      if (isLinear && worst > OUTLIER_SIGMAS) {
        if (adjustment.redundancy < 2) return undefined;
        outliers.add(used[ratios.indexOf(worst)].range);
        continue;
      }
      position = position.add(step);
      if (step.getNorm() > CONVERGED_STEP) continue;
      if (covariance[0].x + covariance[1].y + covariance[2].z > WEAKEST_SIGMA ** 2) return undefined;
      for (const row of rows) {
        row.residual += step.dotProduct(row.sight.direction) - (clocks.get(row.range.system) ?? 0);
        row.rejected = outliers.has(row.range);
      }
      return { position, covariance, site, clocks, rows };
    }
    return undefined;
  }

  private rowsAt<R extends CodeRange>(
    site: Site,
    position: Vector3D,
    ranges: readonly R[],
    { date, elevationMask, ionosphere }: FixSetting<R>,
  ): FixRow<R>[] {
    const point = site.inAir(0);
    const weather = standardAtmosphere(point.altitude);
    const ionosphereOn = ionosphere?.(site);
    const rows: FixRow<R>[] = [];
    for (const range of ranges) {
      const sight = site.sight(range.emitter, position);
      if (sight.elevation < elevationMask) continue;
      const { delay } = this.troposphere.pathDelay(sight, point, weather, [], date);
      const [ionosphereDelay, ionosphereVariance] = ionosphereOn?.(range, sight) ?? [0, 0];
      const sine = sight.local.z;
      const noise = range.noiseGain * varianceAt(CODE_SIGMA, sine) + (ZENITH_SIGMA / Math.max(sine, 0.03)) ** 2;
      const sigma = Math.sqrt(noise + range.variance + ionosphereVariance);
      rows.push({
        range,
        sight,
        residual: range.range - sight.range - delay - ionosphereDelay,
        sigma,
        rejected: false,
      });
    }
    return rows;
  }
}
