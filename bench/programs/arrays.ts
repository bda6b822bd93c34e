// Each call here converts `count` items, with the array form or with a loop over the single form.
import { DataContext, GNSSDate, pathDelay, pathDelays, SsrVtecIonosphericModel } from "gnsskit";
import { L1, SITE, START, vtecMessage } from "./inputs.ts";
import type { Case } from "./timer.ts";

function caseOf(convert: (second: number) => ArrayLike<number>): Case {
  return { call: (i) => convert(i)[0], answers: () => ({ values: Array.from(convert(0)) }) };
}

export function manyWeeks(_: string, count: number, asArray: number): Case {
  const dates = Array.from({ length: count }, (_, k) => START.shiftedBy(3601.5 * k));
  if (asArray) return caseOf(() => GNSSDate.toWeeks(dates, "GPS").seconds);
  return caseOf(() => {
    const weeks = new Int32Array(count);
    const seconds = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const converted = new GNSSDate(dates[k], "GPS");
      weeks[k] = converted.getWeekNumber();
      seconds[k] = converted.getSecondsInWeek();
    }
    return seconds;
  });
}

export function manyDelays(_: string, count: number, asArray: number): Case {
  const azimuths = Array.from({ length: count }, (_, k) => (2.4 * k) % (2 * Math.PI));
  const elevations = Array.from({ length: count }, (_, k) => 0.1 + (1.4 * k) / count);
  const options = { ionosphere: new SsrVtecIonosphericModel(DataContext.DEFAULT.earth, vtecMessage(0.01)) };
  if (asArray) return caseOf((i) => pathDelays(SITE, START.shiftedBy(i), azimuths, elevations, L1, options).total);
  return caseOf((i) => {
    const date = START.shiftedBy(i);
    return azimuths.map((azimuth, k) => pathDelay(SITE, date, azimuth, elevations[k], L1, options).total);
  });
}
