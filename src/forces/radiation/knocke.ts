import { checkBetween, checkInstance, checkMethod, checkNonNegative, checkPositive } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import { positionIn } from "../../frames/frame.ts";
import { ASTRONOMICAL_UNIT, EARTH_EQUATORIAL_RADIUS, SPEED_OF_LIGHT, TWO_PI } from "../../math/constants.ts";
import { type Field, isReal } from "../../math/field.ts";
import { Gradient, gradientField } from "../../math/gradient.ts";
import { checkVector, FieldVector3D, Vector3D } from "../../math/vector.ts";
import { positionAt } from "../../orbits/provider-position.ts";
import { checkState, type FieldSpacecraftState, type SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { AbsoluteDate } from "../../time/absolute-date.ts";
import { JULIAN_YEAR } from "../../time/date-components.ts";
import { type FieldAbsoluteDate, plainDate } from "../../time/field-absolute-date.ts";
import type { TimeScaleLike } from "../../time/time-scales.ts";
import { FieldForceModel } from "../force-model.ts";
import type { Columns, ForceSum } from "../force-sum.ts";
import { EarthCap, ELEMENT_SIZE } from "./earth-cap.ts";
import { IsotropicRadiationSingleCoefficient, type RadiationSensitive } from "./radiation-sensitive.ts";

/** N/m² at 1 au. */
const SOLAR_PRESSURE = 4.5606e-6;

/** Weights of the Legendre polynomials P0, P1 (times the season's cosine) and P2 of the sine of latitude. */
type Zonal = readonly [number, number, number];
const ALBEDO: Zonal = [0.34, 0.1, 0.29];
const EMISSIVITY: Zonal = [0.68, -0.07, -0.18];

function zonal<T>(f: Field<T>, [mean, seasonal, polar]: Zonal, season: T, sine: T): T {
  return f.offset(f.mul(sine, f.add(f.scale(season, seasonal), f.scale(sine, 1.5 * polar))), mean - 0.5 * polar);
}

/** Pressure at `position` from a flat element with this normal that sends out `force` (N) by Lambert's law. */
function lambertFlux<T>(
  position: FieldVector3D<T>,
  centre: FieldVector3D<T>,
  normal: FieldVector3D<T>,
  force: T,
): FieldVector3D<T> {
  const f = position.field;
  const ray = position.subtract(centre);
  const rangeSq = ray.getNormSq();
  const height = ray.dotProduct(normal);
  if (f.value(height) <= 0) return FieldVector3D.constant(f, Vector3D.ZERO);
  return ray.scalarMultiply(f.div(f.mul(force, height), f.scale(f.mul(rangeSq, rangeSq), Math.PI)));
}

/**
 * Pressure of the Earth's reflected sunlight and infrared (Knocke, Ries and Tapley 1988), from a sphere whose
 * latitudes count from the equator of the state's frame. The default quadrature is within 0.1% from 400 km to
 * geostationary height. The drivers are the spacecraft's.
 */
export class KnockeRediffusedForceModel extends FieldForceModel {
  private readonly sun: PVCoordinatesProvider;
  private readonly spacecraft: RadiationSensitive;
  private readonly radius: number;
  private readonly epoch: AbsoluteDate;
  private readonly cap: EarthCap;
  /** A sphere responds to the sum of the beams; other shapes need each beam, and more of them. */
  private readonly isSphere: boolean;
  /** Sum of the beams, then its gradient by position, row after row. */
  private readonly total: Float64Array = new Float64Array(12);

  /** `angularResolution` (rad) can only make the quadrature finer than the default. */
  constructor(
    sun: PVCoordinatesProvider,
    spacecraft: RadiationSensitive,
    equatorialRadius: number = EARTH_EQUATORIAL_RADIUS,
    angularResolution: number = Math.PI,
    utc: TimeScaleLike = "UTC",
  ) {
    super();
    this.sun = checkMethod("sun", sun, "getPosition");
    this.spacecraft = checkMethod("spacecraft", spacecraft, "radiationPressureAcceleration");
    this.radius = checkPositive("equatorialRadius", equatorialRadius);
    this.epoch = AbsoluteDate.fromCalendar(1981, 12, 22, 0, 0, 0, utc);
    this.isSphere = spacecraft.constructor === IsotropicRadiationSingleCoefficient;
    const wanted = Math.PI / checkBetween("angularResolution (rad)", angularResolution, 0.001, Math.PI);
    const [rings, infraredPairs, albedoPairs] = this.isSphere ? [8, 3, 5] : [16, 20, 20];
    const atLeast = (count: number, share: number): number => Math.max(count, Math.ceil(share * wanted));
    this.cap = new EarthCap(this.radius, atLeast(rings, 0.25), atLeast(infraredPairs, 0.5), atLeast(albedoPairs, 0.5));
  }

  override getParametersDrivers(): readonly ParameterDriver[] {
    return this.spacecraft.getRadiationParametersDrivers();
  }

  override dependsOnPositionOnly(): boolean {
    return this.isSphere;
  }

  /** The share of sunlight reflected at latitude `phi` (rad). */
  computeAlbedo<T>(date: FieldAbsoluteDate<T>, phi: T): T {
    return this.atLatitude(ALBEDO, date, phi);
  }

  /** The infrared sent out at latitude `phi` (rad), as a share of a quarter of the solar flux. */
  computeEmissivity<T>(date: FieldAbsoluteDate<T>, phi: T): T {
    return this.atLatitude(EMISSIVITY, date, phi);
  }

  /** W/m² at the Earth, with the Sun at `sunPosition` from its centre. */
  computeSolarFlux<T>(sunPosition: FieldVector3D<T>): T {
    const f = checkVector("sunPosition", sunPosition).field;
    checkPositive("the Sun's distance", f.value(sunPosition.getNormSq()));
    return f.div(f.constant(SOLAR_PRESSURE * SPEED_OF_LIGHT * ASTRONOMICAL_UNIT ** 2), sunPosition.getNormSq());
  }

  /** Pressure (N/m²) from one element of `elementArea` m². Vectors are in the state's frame; `earth` gives the equator. */
  computeElementaryFlux<T>(
    state: FieldSpacecraftState<T>,
    elementCenter: FieldVector3D<T>,
    sunPosition: FieldVector3D<T>,
    earth: OneAxisEllipsoid,
    elementArea: T,
  ): FieldVector3D<T> {
    const { field: f, date, frame, position } = checkState("state", state);
    checkNonNegative("elementArea", f.value(elementArea));
    const normal = checkVector("elementCenter", elementCenter).normalize();
    const bodyFrame = checkInstance("earth", earth, OneAxisEllipsoid).getBodyFrame();
    const sine = positionIn(bodyFrame, elementCenter, frame, date).normalize().z;
    const phi = f.asin(sine);
    const pressure = f.scale(this.computeSolarFlux(sunPosition), 1 / SPEED_OF_LIGHT);
    const season = this.season(date);
    const hasOwnSurface = this.hasOwnSurface();
    const sunlight = normal.dotProduct(sunPosition.normalize());
    let share = f.scale(hasOwnSurface ? this.computeEmissivity(date, phi) : zonal(f, EMISSIVITY, season, sine), 0.25);
    const albedo = hasOwnSurface ? this.computeAlbedo(date, phi) : zonal(f, ALBEDO, season, sine);
    if (f.value(sunlight) > 0) share = f.add(share, f.mul(albedo, sunlight));
    return lambertFlux(position, elementCenter, normal, f.mul(f.mul(share, pressure), elementArea));
  }

  acceleration<T>(state: FieldSpacecraftState<T>, parameters: readonly T[]): FieldVector3D<T> {
    const { field: f, date, frame, position } = checkState("state", state);
    const hasOwnSurface = this.hasOwnSurface();
    if (isReal(f) && this.isSphere && !hasOwnSurface) {
      const total = this.sumBeams(state.toSpacecraftState(), false);
      const flux = FieldVector3D.constant(f, new Vector3D(total[0], total[1], total[2]));
      return this.spacecraft.radiationPressureAcceleration(state, flux, parameters);
    }
    // The elements stay fixed under differentiation: nothing comes from the limb, or from the terminator.
    const sun = positionAt(this.sun, date, frame);
    const toSun = sun.normalize();
    const pressure = f.scale(this.computeSolarFlux(sun), 1 / SPEED_OF_LIGHT);
    const season = this.season(date);
    const { cap, radius } = this;
    cap.layOut(position.toVector3D(), toSun.toVector3D());
    let sum = FieldVector3D.constant(f, Vector3D.ZERO);
    for (let i = 0, k = 0; i < cap.count; i++, k += ELEMENT_SIZE) {
      const normal = FieldVector3D.constant(f, new Vector3D(cap.elements[k], cap.elements[k + 1], cap.elements[k + 2]));
      const isInfrared = i < cap.firstSunlit;
      let surface: T;
      if (hasOwnSurface) {
        const phi = f.constant(Math.atan2(cap.elements[k + 2], Math.hypot(cap.elements[k], cap.elements[k + 1])));
        surface = isInfrared ? this.computeEmissivity(date, phi) : this.computeAlbedo(date, phi);
      } else {
        surface = zonal(f, isInfrared ? EMISSIVITY : ALBEDO, season, normal.z);
      }
      const share = isInfrared ? f.scale(surface, 0.25) : f.mul(surface, normal.dotProduct(toSun));
      const force = f.scale(f.mul(share, pressure), cap.elements[k + 3]);
      const flux = lambertFlux(position, normal.scalarMultiply(f.constant(radius)), normal, force);
      sum = sum.add(this.spacecraft.radiationPressureAcceleration(state, flux, parameters));
    }
    return sum;
  }

  /** @internal */
  override accumulate(state: SpacecraftState, parameters: readonly number[], sum: ForceSum, columns: Columns): void {
    if (columns === undefined || !this.isSphere || this.hasOwnSurface()) {
      // With so many beams, differences of plain numbers cost far less than gradients.
      this.accumulatePlain(state, parameters, sum, columns);
      return;
    }
    const t = this.sumBeams(state, true);
    const [x, y, z] = [0, 1, 2].map((row) => new Gradient(t[row], [t[3 + 3 * row], t[4 + 3 * row], t[5 + 3 * row]]));
    const flux = new FieldVector3D(gradientField, x, y, z);
    const isAdded = this.accumulateWith(
      (seeded, values) => this.spacecraft.radiationPressureAcceleration(seeded, flux, values),
      state,
      parameters,
      sum,
      columns,
    );
    if (!isAdded) this.accumulatePlain(state, parameters, sum, columns);
  }

  /** Whether a subclass gives its own albedo or emissivity. */
  private hasOwnSurface(): boolean {
    const { computeAlbedo, computeEmissivity } = KnockeRediffusedForceModel.prototype;
    return this.computeAlbedo !== computeAlbedo || this.computeEmissivity !== computeEmissivity;
  }

  private season<T>(date: FieldAbsoluteDate<T>): T {
    return date.field.cos(date.field.scale(date.durationFrom(this.epoch), TWO_PI / JULIAN_YEAR));
  }

  private atLatitude<T>(weights: Zonal, date: FieldAbsoluteDate<T>, phi: T): T {
    plainDate("date", date);
    const f = date.field;
    checkBetween("the latitude (rad)", f.value(phi), -Math.PI / 2, Math.PI / 2);
    return zonal(f, weights, this.season(date), f.sin(phi));
  }

  /** The plain-number path of {@link acceleration}, with the analytic gradient by position. */
  private sumBeams({ position, date, frame }: SpacecraftState, withGradient: boolean): Float64Array {
    const { cap, radius, total } = this;
    const sun = this.sun.getPosition(date, frame);
    const toSun = sun.normalize();
    const pressure = this.computeSolarFlux(sun) / (Math.PI * SPEED_OF_LIGHT);
    const season = this.season(date);
    cap.layOut(position, toSun);
    total.fill(0);
    const e = cap.elements;
    for (let i = 0, k = 0; i < cap.count; i++, k += ELEMENT_SIZE) {
      const isInfrared = i < cap.firstSunlit;
      const weights = isInfrared ? EMISSIVITY : ALBEDO;
      const nx = e[k];
      const ny = e[k + 1];
      const nz = e[k + 2];
      const source = isInfrared ? 0.25 : nx * toSun.x + ny * toSun.y + nz * toSun.z;
      const share = source * (weights[0] + weights[1] * season * nz + weights[2] * (1.5 * nz * nz - 0.5));
      const inverseRange = 1 / e[k + 5];
      const strength = share * pressure * e[k + 3] * inverseRange * inverseRange;
      const cosine = e[k + 4];
      const ux = (position.x - radius * nx) * inverseRange;
      const uy = (position.y - radius * ny) * inverseRange;
      const uz = (position.z - radius * nz) * inverseRange;
      total[0] += strength * cosine * ux;
      total[1] += strength * cosine * uy;
      total[2] += strength * cosine * uz;
      if (!withGradient) continue;
      const slope = strength * inverseRange;
      for (let column = 0; column < 3; column++) {
        const lean = slope * (e[k + column] - 4 * cosine * (column === 0 ? ux : column === 1 ? uy : uz));
        total[3 + column] += lean * ux;
        total[6 + column] += lean * uy;
        total[9 + column] += lean * uz;
        total[3 + 4 * column] += slope * cosine;
      }
    }
    return total;
  }
}
