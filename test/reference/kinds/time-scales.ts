import { AbsoluteDate, TimeScales } from "gnsskit/time";

const SCALES = ["UTC", "TAI", "TT", "GPS", "GST", "QZSS", "BDT", "NAVIC", "GLONASS"];

export default (input) => {
  const date = AbsoluteDate.parse(input.date);
  const { tdb, tt } = TimeScales.DEFAULT;
  return {
    ...Object.fromEntries(SCALES.map((name) => [name, date.format(name, 9)])),
    tdbMinusTt: tdb.offsetFromTai(date).subtract(tt.offsetFromTai(date)).toNumber(),
  };
};
