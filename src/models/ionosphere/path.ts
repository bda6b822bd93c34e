import { checkInstance, invalidArgument } from "../../errors/checks.ts";
import { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import type { Field } from "../../math/field.ts";
import { checkVector, type FieldVector3D } from "../../math/vector.ts";
import { DAY } from "../../time/date-components.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import { FEMTO } from "../../time/time-offset.ts";
import { fieldOfDate } from "../troposphere/inputs.ts";
import { checkFrequency } from "./frequencies.ts";

/** The ends of a path in a site's frame: `near` is the one closer to the site. */
export interface LocalPath<T> {
  readonly near: FieldVector3D<T>;
  readonly far: FieldVector3D<T>;
}

function plainNormSq<T>({ field: f, x, y, z }: FieldVector3D<T>): number {
  return f.value(x) ** 2 + f.value(y) ** 2 + f.value(z) ** 2;
}

/** Checks the arguments of `pathDelay`, and orders the path's ends. Undefined below the horizon, or with no length. */
export function visiblePath<T>(
  localP1: FieldVector3D<T>,
  localP2: FieldVector3D<T>,
  baseFrame: TopocentricFrame,
  date: FieldAbsoluteDate<T>,
  frequency: number,
): LocalPath<T> | undefined {
  const f = fieldOfDate(date);
  if (checkVector("localP1", localP1).field !== f || checkVector("localP2", localP2).field !== f) {
    throw invalidArgument(
      "each end of the path",
      "over the same field as the date",
      localP1.field === f ? localP2 : localP1,
    );
  }
  checkInstance("baseFrame", baseFrame, TopocentricFrame);
  checkFrequency(frequency);
  const first = plainNormSq(localP1);
  const second = plainNormSq(localP2);
  if (!Number.isFinite(first + second)) throw invalidArgument("each end of the path", "finite", first + second);
  const near = first <= second ? localP1 : localP2;
  const far = first <= second ? localP2 : localP1;
  if (f.value(far.z) < 0 || (first === second && plainNormSq(far.subtract(near)) === 0)) return undefined;
  return { near, far };
}

/** Seconds since midnight in GPS time. */
export function gpsSecondOfDay<T>(f: Field<T>, date: FieldAbsoluteDate<T>): T {
  const whole = date.seconds - 19;
  const second = whole - DAY * Math.floor(whole / DAY) + date.femtoseconds / FEMTO;
  return date.variation === undefined ? f.constant(second) : f.offset(date.variation, second);
}
