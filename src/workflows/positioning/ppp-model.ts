import { SUN } from "../../bodies/celestial-body.ts";
import type { ObservationEpoch } from "../../formats/observations/types.ts";
import { SPEED_OF_LIGHT, TWO_PI } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { phaseWindUp } from "../../models/antenna/wind-up.ts";
import { PoleTideDisplacement } from "../../models/displacement/pole-tide.ts";
import { SolidEarthTideDisplacement } from "../../models/displacement/solid-earth-tide.ts";
import { shapiroDelay } from "../../models/relativity/relativity.ts";
import { gradientMappingFactors } from "../../models/troposphere/chen-herring.ts";
import { GlobalMappingFunctionModel } from "../../models/troposphere/global-mapping-function.ts";
import { SaastamoinenModel } from "../../models/troposphere/saastamoinen.ts";
import { standardAtmosphere } from "../../models/troposphere/weather.ts";
import { yawSteeringAxes } from "../../orbits/attitude.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { CombinedAntennas } from "./combined-antennas.ts";
import { CODE_SIGMA, PHASE_SIGMA, varianceAt } from "./noise.ts";
import type { Combination } from "./phase-arcs.ts";
import type { Emission } from "./precise-products.ts";
import type { PositioningRun } from "./run.ts";
import { type Sight, Site } from "./site.ts";
import { isYawUncertain } from "./yaw-turns.ts";

/** A satellite's observations with its orbit and clock. */
export interface Link {
  readonly combination: Combination;
  readonly emission: Emission;
}

/** One satellite's code and phase, less all that is modelled. What is left is in the filter's states. */
export interface ReducedLink {
  readonly combination: Combination;
  readonly sight: Sight;
  /** m. */
  readonly code: number;
  readonly phase: number;
  /** m². */
  readonly codeVariance: number;
  readonly phaseVariance: number;
  /** m²/s: how fast the errors that are not modelled may move the ambiguity. */
  readonly drift: number;
  /** Derivatives of both by the marker's position, the zenith wet delay and the gradients. */
  readonly byPosition: Vector3D;
  readonly byZenithDelay: number;
  readonly byGradients: readonly [north: number, east: number];
}

/** The links above the mask, reduced about a marker's position. */
export interface ReducedEpoch {
  readonly date: AbsoluteDate;
  readonly marker: Vector3D;
  readonly site: Site;
  /** m: that of the standard atmosphere, which the filter corrects. */
  readonly zenithDelay: number;
  /** Its derivatives by the marker's position. */
  readonly zenithSlope: Vector3D;
  readonly links: readonly ReducedLink[];
}

/** m: the spread of GPS's C/A and L2C biases against P(Y), after the ionosphere-free combination. */
const CODE_BIAS_SIGMA = 1;
/** m: a satellite's phase centre lies about this far from its centre of mass. */
const ANTENNA_OFFSET_SIGMA = 1;
/** m²/s: orbit and antenna errors change along a pass by some millimetres in an hour. */
const ORDINARY_DRIFT: number = 0.002 ** 2 / 3600;
/** An unknown antenna offset shows as a few centimetres along a pass. */
const UNCALIBRATED_DRIFT: number = 0.02 ** 2 / 3600;
/** A yaw error costs up to a decimetre, by wind-up and the antenna's offset, within ten minutes. */
const YAW_DRIFT: number = 0.1 ** 2 / 600;
/** m: within this distance, the local axes and the mapping functions stay the same to a hundredth of a millimetre. */
const SAME_SITE = 0.1;

/** The range model of PPP: tides, antennas, troposphere, relativity and wind-up. */
export class PppModel {
  private readonly run: PositioningRun;
  private readonly antennas: CombinedAntennas;
  private readonly solidTide: SolidEarthTideDisplacement;
  private readonly poleTide: PoleTideDisplacement | undefined;
  private readonly mapping: GlobalMappingFunctionModel = new GlobalMappingFunctionModel();
  private readonly troposphere: SaastamoinenModel = new SaastamoinenModel(this.mapping);
  /** rad, by satellite. */
  private readonly windUps: Map<string, number> = new Map();
  private known: { readonly marker: Vector3D; readonly site: Site } | undefined;

  constructor(run: PositioningRun, antennas: CombinedAntennas) {
    const { context } = run;
    this.run = run;
    this.antennas = antennas;
    this.solidTide = new SolidEarthTideDisplacement(context);
    this.poleTide = context.earthOrientation === undefined ? undefined : new PoleTideDisplacement(context);
  }

  reduce({ date, header }: ObservationEpoch, links: readonly Link[], marker: Vector3D): ReducedEpoch {
    const { context, elevationMask } = this.run;
    if (this.known === undefined || this.known.marker.distance(marker) > SAME_SITE) {
      this.known = { marker, site: new Site(context.earth, marker) };
    }
    const { site } = this.known;
    const antenna = marker.add(site.antennaOffset(header)).add(this.tides(date, marker));
    const receiverAxes = { x: site.east, y: site.north };
    const sun = SUN.getPosition(date, context.itrf);
    const rise = header.antennaOffset.up + marker.subtract(this.known.marker).dotProduct(site.up);
    const point = site.inAir(header.antennaOffset.up);
    const [hydrostatic, wet] = this.zenithDelays(site, rise, date);
    const [hydrostaticAbove, wetAbove] = this.zenithDelays(site, rise + 1, date);
    const slope = site.up.scalarMultiply(hydrostaticAbove + wetAbove - hydrostatic - wet);
    const reduced: ReducedLink[] = [];
    for (const { combination, emission } of links) {
      const sight = site.sight(emission.position, antenna);
      if (sight.elevation < elevationMask) continue;
      const { satellite, carriers } = combination;
      const axes = yawSteeringAxes(sight.emitter, sun);
      const down = sight.direction.negate();
      const transmitter = this.antennas.satellite(date, combination);
      const inBody = new Vector3D(down.dotProduct(axes.x), down.dotProduct(axes.y), down.dotProduct(axes.z));
      const [byHydrostatic, byZenithDelay] = this.mapping.mappingFactors(sight, point, date);
      const range =
        sight.range +
        shapiroDelay(sight.emitter, antenna) -
        emission.clock +
        byHydrostatic * hydrostatic +
        byZenithDelay * wet +
        (transmitter?.getRangeCorrection(inBody) ?? 0) +
        (this.antennas.receiver(header, combination)?.getRangeCorrection(sight.local) ?? 0);
      const windUp = phaseWindUp(axes, receiverAxes, down, this.windUps.get(satellite));
      this.windUps.set(satellite, windUp);
      const narrowLane = SPEED_OF_LIGHT / (carriers.frequencies[0] + carriers.frequencies[1]);
      const codeBias =
        (combination.isReferenceCode ? 0 : CODE_BIAS_SIGMA ** 2) + (transmitter ? 0 : ANTENNA_OFFSET_SIGMA ** 2);
      const isTurning = isYawUncertain(emission, sun, transmitter?.antenna.type);
      reduced.push({
        combination,
        sight,
        code: combination.code - range,
        phase: combination.phase - range - (narrowLane * windUp) / TWO_PI,
        codeVariance: carriers.noiseGain * varianceAt(CODE_SIGMA, sight.local.z) + emission.clockVariance + codeBias,
        phaseVariance: carriers.noiseGain * varianceAt(PHASE_SIGMA, sight.local.z) + emission.clockVariance,
        drift: isTurning ? YAW_DRIFT : transmitter ? ORDINARY_DRIFT : UNCALIBRATED_DRIFT,
        byPosition: down.addScaled(byHydrostatic, slope),
        byZenithDelay,
        byGradients: gradientMappingFactors(sight.azimuth, sight.elevation),
      });
    }
    return { date, marker, site, zenithDelay: hydrostatic + wet, zenithSlope: slope, links: reduced };
  }

  private zenithDelays(site: Site, rise: number, date: AbsoluteDate): [hydrostatic: number, wet: number] {
    const point = site.inAir(rise);
    const zenith = { azimuth: 0, elevation: Math.PI / 2, range: 0 };
    const delays = this.troposphere.pathDelay(zenith, point, standardAtmosphere(point.altitude), [], date);
    return [delays.zenithHydrostatic, delays.zenithWet];
  }

  private tides(date: AbsoluteDate, marker: Vector3D): Vector3D {
    const solid = this.solidTide.displacement(date, marker);
    return this.poleTide === undefined ? solid : solid.add(this.poleTide.displacement(date, marker));
  }
}
