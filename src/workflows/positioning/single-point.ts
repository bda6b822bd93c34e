import { checkInstance, checkMethod } from "../../errors/checks.ts";
import { GnssKitError } from "../../errors/error.ts";
import type { NavigationData } from "../../formats/navigation/navigation-data.ts";
import type { ObservationEpoch } from "../../formats/observations/types.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { carrierFrequency } from "../../models/antenna/carriers.ts";
import { ionosphereFreeFactors } from "../../models/ionosphere/frequencies.ts";
import type { IonosphericModel } from "../../models/ionosphere/ionospheric-model.ts";
import { KlobucharSeriesModel } from "../../models/ionosphere/klobuchar-series.ts";
import { BroadcastEphemeris, broadcastState } from "../../orbits/broadcast/broadcast-ephemeris.ts";
import type { BroadcastRecord } from "../../orbits/broadcast/records.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { type CodeFix, CodeFixer, type CodeRange, type FixSetting } from "./code-fix.ts";
import { PositioningRun } from "./run.ts";
import { bandsOf, SignalSelector, type Signals } from "./signals.ts";
import type {
  PositionEpoch,
  PositionEstimate,
  PositioningData,
  PositioningOptions,
  PositioningResult,
} from "./types.ts";

/** m: the range errors of broadcast orbits and clocks, with room for the biases of one code against another. */
const BROADCAST_SIGMAS = { GPS: 1, GALILEO: 0.5, QZSS: 1.5, BEIDOU: 1.5, GLONASS: 3 } as const;
/** m: an announced accuracy worse than this is no routine value, and is believed. */
const ROUTINE_ACCURACY = 5;
/** The part of the delay that an ionospheric model is taken to miss. */
const IONOSPHERE_MODEL_ERROR = 0.3;
/** m, at the zenith on L1, where there is no model. */
const UNMODELLED_IONOSPHERE = 5;

/** One code, or the ionosphere-free combination of two. */
interface BroadcastRange extends CodeRange {
  /** Hz, of the first band. */
  readonly frequency: number;
  readonly ionosphereFree: CodeRange | undefined;
}

function broadcastVariance(record: BroadcastRecord): number {
  const announced = record.system === "GLONASS" || record.accuracy < ROUTINE_ACCURACY ? 0 : record.accuracy;
  return Math.max(BROADCAST_SIGMAS[record.system], announced) ** 2;
}

/** Fixes one epoch after another from broadcast orbits. */
class SinglePointSolver {
  /** Epochs solved with the ionospheric model that the caller gave. */
  modelled = 0;
  /** The latest epoch that it did not cover. */
  modelFailure: { readonly date: AbsoluteDate; readonly error: GnssKitError } | undefined;
  private readonly run: PositioningRun;
  private readonly ephemeris: BroadcastEphemeris;
  private readonly given: IonosphericModel | undefined;
  private readonly klobuchar: IonosphericModel | undefined;
  private readonly selector: SignalSelector;
  private readonly fixer: CodeFixer = new CodeFixer();
  private readonly carriers: Map<string, { bands: readonly number[]; frequencies: number[] }> = new Map();
  private position: Vector3D | undefined;

  constructor(run: PositioningRun, navigation: NavigationData, ionosphere: IonosphericModel | undefined) {
    const sets = navigation.klobuchar.filter(({ system }) => system === "GPS");
    this.run = run;
    this.ephemeris = navigation.ephemeris;
    this.given = ionosphere;
    this.klobuchar = sets.length === 0 ? undefined : new KlobucharSeriesModel(sets);
    this.selector = new SignalSelector(run.systems);
  }

  solve({ date, satellites, header }: ObservationEpoch): CodeFix<CodeRange> | undefined {
    const { run } = this;
    const ranges = run.withProducts(this.selector.select(satellites), (signals) => this.rangeOf(signals, date));
    const start = this.position ?? header.approximatePosition;
    const fix = this.fix(ranges, { earth: run.context.earth, date, elevationMask: run.elevationMask, start });
    this.position = fix?.position ?? this.position;
    return fix;
  }

  /** With the best ionosphere at hand: the given model, Klobuchar's, two bands, or none. */
  private fix(ranges: readonly BroadcastRange[], setting: FixSetting<CodeRange>): CodeFix<CodeRange> | undefined {
    const { fixer, given, klobuchar, run } = this;
    try {
      if (given !== undefined) {
        const fix = fixer.fix(ranges, this.withModel(setting, given));
        if (fix !== undefined) this.modelled++;
        return fix;
      }
    } catch (error) {
      if (!(error instanceof GnssKitError && ["OUT_OF_RANGE", "MISSING_DATA"].includes(error.code))) throw error;
      this.modelFailure = { date: setting.date, error };
    }
    if (klobuchar !== undefined) return fixer.fix(ranges, this.withModel(setting, klobuchar));
    const combined = fixer.fix(
      ranges.flatMap((range) => range.ionosphereFree ?? []),
      setting,
    );
    if (combined !== undefined) {
      run.warn(
        "MISSING_IONOSPHERE",
        "there is no ionospheric model, so two bands are combined, which triples the noise",
      );
      return combined;
    }
    const ionosphere: FixSetting<CodeRange>["ionosphere"] = () => (_, sight) => [
      0,
      (UNMODELLED_IONOSPHERE / Math.max(sight.local.z, 0.33)) ** 2,
    ];
    const fix = fixer.fix(ranges, { ...setting, ionosphere });
    if (fix !== undefined) run.warn("MISSING_IONOSPHERE", "some epochs have no ionospheric correction: expect 10 m");
    return fix;
  }

  private withModel(setting: FixSetting<CodeRange>, model: IonosphericModel): FixSetting<BroadcastRange> {
    const { earth, date } = setting;
    const parameters = model.getParameters();
    return {
      ...setting,
      ionosphere: (site) => {
        const frame = new TopocentricFrame(earth, site.inAir(0));
        return ({ frequency }, { local, range }) => {
          const delay = model.pathDelay(Vector3D.ZERO, local.scalarMultiply(range), frame, date, frequency, parameters);
          return [delay, (IONOSPHERE_MODEL_ERROR * delay) ** 2];
        };
      },
    };
  }

  private rangeOf({ satellite, system, code1, code2 }: Signals, date: AbsoluteDate): BroadcastRange | undefined {
    const bySatelliteClock = date.shiftedBy(-code1 / SPEED_OF_LIGHT);
    const record = this.ephemeris.findRecord(satellite, bySatelliteClock);
    if (!record?.healthy) return undefined;
    const { clock, clockDate, groupDelays } = record;
    const emission = bySatelliteClock.shiftedBy(-clock[0] - clock[1] * bySatelliteClock.durationFrom(clockDate));
    const { position: emitter, clockOffset, relativisticOffset } = broadcastState(record, emission);
    const { bands, frequencies } = this.carriersOf(system, record.system === "GLONASS" ? record.channel : 0);
    const corrected = (code: number, band: number): number =>
      code + SPEED_OF_LIGHT * (clockOffset + relativisticOffset - (groupDelays[band] ?? 0));
    const range = corrected(code1, bands[0]);
    const variance = broadcastVariance(record);
    let ionosphereFree: CodeRange | undefined;
    if (code2 !== 0 && this.klobuchar === undefined) {
      const [first, second] = ionosphereFreeFactors(frequencies[0], frequencies[1]);
      const combined = first * range + second * corrected(code2, bands[1]);
      ionosphereFree = { satellite, system, emitter, range: combined, variance, noiseGain: first ** 2 + second ** 2 };
    }
    return { satellite, system, emitter, range, variance, noiseGain: 1, frequency: frequencies[0], ionosphereFree };
  }

  private carriersOf(system: string, channel: number): { bands: readonly number[]; frequencies: number[] } {
    let carriers = this.carriers.get(system + channel);
    if (carriers === undefined) {
      const bands = bandsOf(system);
      // The channels above 6, used until 2005, differ from it by under 1% in frequency.
      const frequencies = bands.map((band) => carrierFrequency(system, band, Math.min(channel, 6)) as number);
      carriers = { bands, frequencies };
      this.carriers.set(system + channel, carriers);
    }
    return carriers;
  }
}

function epochOf(run: PositioningRun, { date, header }: ObservationEpoch, fix: CodeFix<CodeRange>): PositionEpoch {
  const { site, rows } = fix;
  const used = rows.filter(({ rejected }) => !rejected);
  for (const { range } of used) run.satellites.add(range.satellite);
  for (const { residual, rejected } of rows) run.code.add(residual, rejected);
  return {
    date,
    ...site.estimate(fix.position.subtract(site.antennaOffset(header)), fix.covariance),
    clockOffsets: Object.fromEntries([...fix.clocks].map(([system, metres]) => [system, metres / SPEED_OF_LIGHT])),
    satelliteCount: used.length,
    troposphere: undefined,
    residuals: run.keepsResiduals
      ? rows.map(({ range: { satellite }, sight: { azimuth, elevation }, residual: code, rejected: codeRejected }) => ({
          satellite,
          azimuth,
          elevation,
          code,
          codeRejected,
          phase: undefined,
          phaseRejected: false,
        }))
      : undefined,
  };
}

/** The weighted mean of the epochs. Code errors last for hours, so the sigmas stay those of one typical epoch. */
function meanPosition(run: PositioningRun, epochs: readonly PositionEpoch[]): PositionEstimate {
  let weights = 0;
  let shift = Vector3D.ZERO;
  for (const { position, sigma } of epochs) {
    weights += 1 / sigma.getNormSq();
    shift = shift.addScaled(1 / sigma.getNormSq(), position.subtract(epochs[0].position));
  }
  const typical = epochs.toSorted((a, b) => a.sigma.getNormSq() - b.sigma.getNormSq())[epochs.length >> 1];
  const position = epochs[0].position.addScaled(1 / weights, shift);
  const astray = epochs.filter((epoch) => epoch.position.distance(position) > 10 * epoch.sigma.getNorm()).length;
  if (astray > epochs.length / 10)
    run.warn("POOR_FIT", "the epochs disagree: if the antenna moved, run it as kinematic");
  return { position, sigma: typical.sigma, localSigma: typical.localSigma };
}

function reportIonosphere(run: PositioningRun, solver: SinglePointSolver, epochs: readonly PositionEpoch[]): void {
  if (solver.modelFailure === undefined) return;
  const { date, error } = solver.modelFailure;
  // The maps of the day before end on the first epoch.
  if (solver.modelled <= 1) {
    throw new GnssKitError(error.code, `the observations run from ${run.observedSpan}, but ${error.message}`);
  }
  // A day's maps begin at midnight UTC, some seconds after its observations do.
  if (date.durationFrom(epochs[0].date) < 30) return;
  const count = `${epochs.length - solver.modelled} of ${epochs.length} epochs`;
  run.warn("IONOSPHERE_PARTIAL", `${count} are solved without the given ionosphere: ${error.message}`);
}

/**
 * Positions from code and broadcast orbits, each epoch on its own, to a metre or two. A static result is the
 * weighted mean of the epochs. GPS, Galileo, BeiDou, QZSS and GLONASS each get their own receiver clock.
 */
export function singlePointPosition(data: PositioningData, options: PositioningOptions = {}): PositioningResult {
  const run = new PositioningRun("single-point", data, options);
  const { navigation, ionosphere } = data;
  if (navigation === undefined) throw new GnssKitError("MISSING_DATA", "single point needs a RINEX navigation file");
  checkInstance("the navigation data's ephemeris", navigation?.ephemeris, BroadcastEphemeris);
  if (ionosphere !== undefined) checkMethod("ionosphere", ionosphere, "pathDelay");
  if (run.smooth) run.warn("UNUSED_OPTION", "smoothing needs PPP: single point solves each epoch on its own");
  const solver = new SinglePointSolver(run, navigation, ionosphere);
  const epochs: PositionEpoch[] = [];
  for (const epoch of run.epochs()) {
    const fix = run.isDue(epoch.date) ? solver.solve(epoch) : undefined;
    if (fix !== undefined) epochs.push(epochOf(run, epoch, fix));
  }
  const span = { name: "broadcast orbits", start: navigation.start, end: navigation.end };
  run.conclude(epochs.length, "code", "a healthy broadcast record", [span]);
  reportIonosphere(run, solver, epochs);
  return run.result(run.kinematic ? epochs[epochs.length - 1] : meanPosition(run, epochs), epochs);
}
