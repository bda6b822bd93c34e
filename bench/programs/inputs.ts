import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AbsoluteDate, DataContext, GeodeticPoint, readEarthOrientation, type SsrVtecMessage } from "gnsskit";

export const START: AbsoluteDate = AbsoluteDate.parse("2020-06-25T00:00:00 GPS");
export const SITE: GeodeticPoint = new GeodeticPoint(0.8, 0.15, 100);
export const L1 = 1575.42e6;

/** With measured Earth orientation and its sub-daily terms, as on Orekit's side, if the file is there. */
export function loadContext(data: string): DataContext {
  const path = join(data, "eop/finals2000A.data");
  if (!existsSync(path)) return DataContext.DEFAULT;
  return new DataContext({ earthOrientation: readEarthOrientation(readFileSync(path)).earthOrientation });
}

/** Degree and order 12, with a mean of 30 TEC units and every other coefficient equal to `ripple`. */
export function vtecMessage(ripple: number): SsrVtecMessage {
  const triangle = (): number[][] => Array.from({ length: 13 }, (_, n) => new Array(n + 1).fill(ripple));
  const cnm = triangle();
  cnm[0][0] = 30;
  return { epoch: 0, layers: [{ height: 450e3, cnm, snm: triangle() }] };
}
