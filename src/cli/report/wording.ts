import type { GeodeticPoint } from "../../frames/geodetic-point.ts";
import { DEGREE } from "../../math/constants.ts";

/** Such as `1 epoch` or `2 epochs`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A number with a true minus sign, which zero never has. */
export function fixed(value: number, decimals: number): string {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

/** Such as `33.90° S, 18.40° E, 10 m`, with these decimals of a degree and of a metre. */
export function siteText(site: GeodeticPoint, angleDecimals: number, heightDecimals: number): string {
  const angle = (value: number, [positive, negative]: string): string =>
    `${fixed(Math.abs(value / DEGREE), angleDecimals)}° ${value < 0 ? negative : positive}`;
  return `${angle(site.latitude, "NS")}, ${angle(site.longitude, "EW")}, ${fixed(site.altitude, heightDecimals)} m`;
}
