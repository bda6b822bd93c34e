export { AbsoluteDate, type DateTimeComponents, type TimeStamped } from "./absolute-date.ts";
export { DateComponents } from "./date-components.ts";
export { FieldAbsoluteDate } from "./field-absolute-date.ts";
export { GNSSDate, type SatelliteSystem } from "./gnss-date.ts";
export { type LeapSecondEntry, LeapSecondTable } from "./leap-seconds.ts";
export { type SplitSeconds, TimeOffset } from "./time-offset.ts";
export { TimeScale } from "./time-scale.ts";
export {
  type TimeScaleLike,
  type TimeScaleName,
  TimeScales,
  type TimeScalesOptions,
  type Ut1Source,
} from "./time-scales.ts";
export { type TimeSpan, TimeSpanMap, type TimeSpanTransition } from "./time-span-map.ts";
