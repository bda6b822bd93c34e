import { DEGREE } from "gnsskit/math";

/** Simulated maps at `hours` after `start`, with `content(latitude°, longitude°, hour)`. An axis is [first°, step°, count]. */
export function simulatedSeries(start, hours, content, latitudes = [87.5, -2.5, 71], longitudes = [-180, 5, 73]) {
  const axis = ([first, step, count]: number[]) => ({ first: first * DEGREE, step: step * DEGREE, count });
  const nodes = ([first, step, count]: number[]) => Array.from({ length: count }, (_, i) => first + i * step);
  const maps = hours.map((hour) => ({
    date: start.shiftedBy(3600 * hour),
    values: Float64Array.from(
      nodes(latitudes).flatMap((lat) => nodes(longitudes).map((lon) => content(lat, lon, hour))),
    ),
  }));
  return { baseRadius: 6371e3, height: 450e3, latitudes: axis(latitudes), longitudes: axis(longitudes), maps };
}
