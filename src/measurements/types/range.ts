import { checkFinite, invalidArgument } from "../../errors/checks.ts";
import { SPEED_OF_LIGHT } from "../../math/constants.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import type { GroundStation } from "../ground-station.ts";
import type { MeasurementEvaluation } from "../measurement-evaluation.ts";
import type { ObservableSatellite } from "../observable-satellite.ts";
import { groundLink, SignalMeasurement } from "../signal/signal-measurement.ts";
import type { Participant } from "../signal/terminal.ts";

/** Range (m) from a station: half the round trip, or the downlink plus c × (station clock − satellite clock). */
export class Range extends SignalMeasurement {
  constructor(
    station: GroundStation,
    twoWay: boolean,
    date: AbsoluteDate,
    range: number,
    sigma: number,
    baseWeight: number,
    satellite: ObservableSatellite,
  ) {
    super(groundLink("range", station, twoWay), date, checkFinite("range", range), sigma, baseWeight, [satellite]);
  }

  override getMeasurementType(): string {
    return "Range";
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    return [this.pseudorange(evaluation)];
  }
}

/** Range (m) that `local` measures to `remote`: half the round trip, or one leg plus c × (local − remote clock). */
export class InterSatellitesRange extends SignalMeasurement {
  constructor(
    local: ObservableSatellite,
    remote: ObservableSatellite,
    twoWay: boolean,
    date: AbsoluteDate,
    range: number,
    sigma: number,
    baseWeight: number,
  ) {
    super({ observable: "range", twoWay }, date, checkFinite("range", range), sigma, baseWeight, [local, remote]);
    const index = remote.getPropagatorIndex();
    if (local.getPropagatorIndex() === index) {
      throw invalidArgument("the remote satellite's propagator index", "different from the local one's", index);
    }
  }

  override getMeasurementType(): string {
    return "InterSatellitesRange";
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    return [this.pseudorange(evaluation)];
  }
}

function recession<T>(from: Participant<T>, to: Participant<T>): T {
  return to.position.subtract(from.position).normalize().dotProduct(to.velocity.subtract(from.velocity));
}

/**
 * Relative velocity (m/s) along the line of sight, positive when the satellite recedes: the mean of both legs, or the
 * downlink plus c × (station drift − satellite drift).
 */
export class RangeRate extends SignalMeasurement {
  constructor(
    station: GroundStation,
    date: AbsoluteDate,
    rangeRate: number,
    sigma: number,
    baseWeight: number,
    twoWay: boolean,
    satellite: ObservableSatellite,
  ) {
    const link = groundLink("range-rate", station, twoWay);
    super(link, date, checkFinite("rangeRate", rangeRate), sigma, baseWeight, [satellite]);
  }

  override getMeasurementType(): string {
    return "RangeRate";
  }

  protected override fieldValue<T>(evaluation: MeasurementEvaluation<T>): T[] {
    const f = evaluation.field;
    const path = this.getPath(evaluation);
    const rate = path.meanOverLegs(recession);
    if (this.isTwoWay()) return [rate];
    const drift = f.sub(path.receiver.terminal.clockDrift(), path.emitter.terminal.clockDrift());
    return [f.add(rate, f.scale(drift, SPEED_OF_LIGHT))];
  }
}
