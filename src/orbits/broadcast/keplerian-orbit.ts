import { DEGREE, SPEED_OF_LIGHT } from "../../math/constants.ts";
import { Vector3D } from "../../math/vector.ts";
import { GNSSDate } from "../../time/gnss-date.ts";
import type { BroadcastState, KeplerianBroadcastRecord } from "./records.ts";

/** m³/s² and rad/s, from each interface document: the messages are fitted with these very values. */
const CONSTANTS = {
  GPS: { mu: 3.986005e14, spin: 7.2921151467e-5 },
  QZSS: { mu: 3.986005e14, spin: 7.2921151467e-5 },
  GALILEO: { mu: 3.986004418e14, spin: 7.2921151467e-5 },
  BEIDOU: { mu: 3.986004418e14, spin: 7.292115e-5 },
} as const;

/** BeiDou's geostationary elements refer to a plane tilted by this angle, where the node is well defined. */
const GEO_TILT: number = 5 * DEGREE;

/** Told by inclination (the other orbits have 55°), since satellite numbers are reassigned. */
export function isBeidouGeostationary(system: string, inclination: number): boolean {
  return system === "BEIDOU" && Math.abs(inclination) < 30 * DEGREE;
}

function eccentricAnomaly(mean: number, e: number): number {
  let anomaly = mean + e * Math.sin(mean);
  for (let round = 0; round < 30; round++) {
    const step = (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
    anomaly -= step;
    if (Math.abs(step) < 1e-9) break;
  }
  return anomaly;
}

function turnedAboutX({ x, y, z }: Vector3D, angle: number): Vector3D {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return new Vector3D(x, cos * y - sin * z, sin * y + cos * z);
}

/** The user algorithm of IS-GPS-200 (table 20-IV), `elapsed` seconds after t_oe, with its exact derivative. */
export function keplerianOrbit(record: KeplerianBroadcastRecord, elapsed: number): Omit<BroadcastState, "clockOffset"> {
  const { system, sqrtA, e, cuc, cus, crc, crs, cic, cis } = record;
  const { mu, spin } = CONSTANTS[system];
  const a = sqrtA * sqrtA;
  const meanMotion = Math.sqrt(mu) / (a * sqrtA) + record.deltaN;
  const eccentric = eccentricAnomaly(record.m0 + meanMotion * elapsed, e);
  const sinE = Math.sin(eccentric);
  const cosE = Math.cos(eccentric);
  const radiusRatio = 1 - e * cosE;
  const axisRatio = Math.sqrt(1 - e * e);
  const eccentricRate = meanMotion / radiusRatio;
  const argument = Math.atan2(axisRatio * sinE, cosE - e) + record.omega;
  const argumentRate = (eccentricRate * axisRatio) / radiusRatio;

  const sin2 = Math.sin(2 * argument);
  const cos2 = Math.cos(2 * argument);
  const u = argument + cus * sin2 + cuc * cos2;
  const r = a * radiusRatio + crs * sin2 + crc * cos2;
  const inclination = record.i0 + record.iDot * elapsed + cis * sin2 + cic * cos2;
  const uRate = argumentRate * (1 + 2 * (cus * cos2 - cuc * sin2));
  const rRate = a * e * sinE * eccentricRate + 2 * argumentRate * (crs * cos2 - crc * sin2);
  const inclinationRate = record.iDot + 2 * argumentRate * (cis * cos2 - cic * sin2);

  // First in the axes that the Earth has at t_oe, x being turned to the node.
  const cosU = Math.cos(u);
  const sinU = Math.sin(u);
  const inPlane = new Vector3D(r * cosU, r * sinU, 0);
  const inPlaneRate = new Vector3D(
    rRate * cosU - inPlane.y * uRate,
    rRate * sinU + inPlane.x * uRate,
    inPlane.y * inclinationRate,
  );
  const secondOfWeek = new GNSSDate(record.date, system).getSecondsInWeek();
  const node = record.omega0 + record.omegaDot * elapsed - spin * secondOfWeek;
  let pv = turnedAboutZ(
    { position: turnedAboutX(inPlane, inclination), velocity: turnedAboutX(inPlaneRate, inclination) },
    node,
    record.omegaDot,
  );
  if (isBeidouGeostationary(system, record.i0)) {
    pv = { position: turnedAboutX(pv.position, GEO_TILT), velocity: turnedAboutX(pv.velocity, GEO_TILT) };
  }
  const { position, velocity } = turnedAboutZ(pv, -spin * elapsed, -spin);
  return { position, velocity, relativisticOffset: (-2 * Math.sqrt(mu) * e * sqrtA * sinE) / SPEED_OF_LIGHT ** 2 };
}

type Motion = Pick<BroadcastState, "position" | "velocity">;

function turnedAboutZ({ position: p, velocity: v }: Motion, angle: number, rate: number): Motion {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const position = new Vector3D(cos * p.x - sin * p.y, sin * p.x + cos * p.y, p.z);
  return {
    position,
    velocity: new Vector3D(cos * v.x - sin * v.y - rate * position.y, sin * v.x + cos * v.y + rate * position.x, v.z),
  };
}
