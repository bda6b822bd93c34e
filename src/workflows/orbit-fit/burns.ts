import type { Warning } from "../../errors/error.ts";
import { ImpulseManeuver } from "../../forces/maneuvers/impulse-maneuver.ts";
import type { Sp3Satellite } from "../../formats/sp3/types.ts";
import { Vector3D } from "../../math/vector.ts";
import { LocalOrbitalAttitude } from "../../orbits/attitude.ts";
import { DateDetector } from "../../orbits/events/detectors.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";

/** Keeps a burn (s) from landing on an epoch, where it could not be told which side it is on. */
const EPOCH_MARGIN = 1e-3;

export function dateDriverOf(burn: ImpulseManeuver): ParameterDriver {
  return burn.getParametersDrivers()[3];
}

/** An impulse of unknown ΔV in the middle of each flagged interval, with its date bounded by that interval. */
export function flaggedBurns({ id, records }: Sp3Satellite, warnings: Warning[]): ImpulseManeuver[] {
  if (records[0].maneuver) {
    warnings.push({
      code: "MANEUVER_BEFORE_ARC",
      message: `${id} maneuvered before its first position: that burn is not fitted`,
    });
  }
  return records.flatMap(({ date, maneuver }, i) => {
    if (!maneuver || i === 0) return [];
    const half = date.durationFrom(records[i - 1].date) / 2;
    // The mass is not known and no force here depends on it, so no propellant is counted.
    const burn = new ImpulseManeuver(new DateDetector(date.shiftedBy(-half)), Vector3D.ZERO, 1, {
      name: `burn before ${date.toString("GPS")}`,
      costType: "NONE",
      attitudeOverride: new LocalOrbitalAttitude("QSW"),
    });
    for (const driver of burn.getParametersDrivers().slice(0, 3)) driver.setSelected(true);
    dateDriverOf(burn).setMinValue(Math.min(0, EPOCH_MARGIN - half));
    dateDriverOf(burn).setMaxValue(Math.max(0, half - EPOCH_MARGIN));
    return [burn];
  });
}
