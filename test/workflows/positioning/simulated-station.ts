/**
 * Simulated files for one station under Keplerian GPS and Galileo constellations. Light time is solved in inertial
 * axes and the antennas are placed as points, neither of which the code under test does.
 */

import { SUN } from "gnsskit/bodies";
import { DataContext, GeodeticPoint } from "gnsskit/frames";
import { SPEED_OF_LIGHT as C, DEGREE, Vector3D } from "gnsskit/math";
import { NiellMappingFunctionModel, phaseWindUp, SolidEarthTideDisplacement, shapiroDelay } from "gnsskit/models";
import { AbsoluteDate } from "gnsskit/time";
import { yawSteeringAxes } from "../../../src/orbits/attitude.ts";
import { antennaLines, antexText } from "../../formats/antex/simulated-antex.ts";
import { navigationText, recordLines } from "../../formats/navigation/simulated-navigation.ts";
import { labelled } from "../../formats/samples/text.ts";

const { earth, itrf } = DataContext.DEFAULT;
const MU = 3.986005e14;
const SPIN = 7.2921151467e-5;
/** Second 352800 of its week. */
export const START = AbsoluteDate.parse("2021-03-04T02:00 GPS");
const SITE = GeodeticPoint.fromDegrees(-31.5, -64.4, 750);
export const MARKER = earth.toCartesian(SITE);
export const [HYDROSTATIC, WET] = [2.1, 0.23];
export const RECEIVER_CLOCK = 2.5e-4;
const FREQUENCIES = { G: [1575.42e6, 1227.6e6], E: [1575.42e6, 1176.45e6] };

function constellation(system, planes, a, tilt) {
  return Array.from({ length: 24 }, (_, i) => ({
    id: system + String(i + 1).padStart(2, "0"),
    a,
    e: 0.002 + 0.0005 * i,
    tilt: tilt * DEGREE,
    node: 1.55 + (2 * Math.PI * (i % planes)) / planes - Math.PI,
    m0: (2 * Math.PI * i) / 24 + 0.9 * (i % planes) - 5,
    clock: (i - 12) * 4e-5,
    drift: (i - 7) * 1e-12,
  }));
}
const SATELLITES = [...constellation("G", 6, 26_560e3, 55), ...constellation("E", 3, 29_600e3, 56)];

const turned = ({ x, y, z }, angle) =>
  new Vector3D(x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z);

/** In the inertial axes that match the Earth's at `START`. */
function orbitAt({ a, e, tilt, node, m0 }, t) {
  const mean = m0 + Math.sqrt(MU / a ** 3) * t;
  let anomaly = mean;
  for (let round = 0; round < 8; round++) anomaly = mean + e * Math.sin(anomaly);
  const across = a * Math.sqrt(1 - e * e) * Math.sin(anomaly);
  const inPlane = { x: a * (Math.cos(anomaly) - e), y: across * Math.cos(tilt), z: across * Math.sin(tilt) };
  return { position: turned(inPlane, node), relativity: -4.442807633e-10 * e * Math.sqrt(a) * Math.sin(anomaly) };
}

const calendar = (t, decimals) => START.shiftedBy(t).format("GPS", decimals).replace(/[-T:]/g, " ");

/** `clockError(id, t)` is in seconds. */
export function sp3Text(clockError = () => 0) {
  const lines = [
    `#dP${calendar(-7200, 8)}      33 ORBIT IGS20 FIT  SIM`,
    "## 2147 345600.00000000   900.00000000 59277 0.0000000000000",
    ...[0, 17, 34].map((from) => {
      const ids = SATELLITES.slice(from, from + 17).map(({ id }) => id);
      return `+   ${from === 0 ? 48 : "  "}   ${ids.join("")}`;
    }),
    "%c M  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
  ];
  for (let t = -7200; t <= 21_600; t += 900) {
    lines.push(`*  ${calendar(t, 8)}`);
    for (const satellite of SATELLITES) {
      const kilometres = turned(orbitAt(satellite, t).position, -SPIN * t).scalarMultiply(1e-3);
      const values = [
        ...kilometres.toArray(),
        1e6 * (satellite.clock + satellite.drift * t + clockError(satellite.id, t)),
      ];
      lines.push(`P${satellite.id}${values.map((value) => value.toFixed(6).padStart(14)).join("")}`);
    }
  }
  return `${lines.join("\n")}\nEOF\n`;
}

export function broadcastText() {
  const lines = SATELLITES.flatMap(({ id, a, e, tilt, node, m0, clock, drift }) =>
    recordLines(`${id} ${calendar(0, 0)}`, [
      ...[clock, drift, 0, 1, 0, 0, m0, 0, e, 0, Math.sqrt(a), 352_800, 0, (node + SPIN * 352_800) % (2 * Math.PI), 0],
      ...[tilt, 0, 0, 0, 0, id[0] === "E" ? 258 : 1, 2147, 0, 2, 0, 0, 0, 0],
    ]),
  );
  return navigationText("3.04", lines);
}

const SATELLITE_OFFSET = [400, 0, 1500];
const RECEIVER_UP = [90, 120];

export function antennaText() {
  const both = (system, first, second) => ({ [`${system}01`]: [first], [system === "G" ? "G02" : "E05"]: [second] });
  const receiver = RECEIVER_UP.map((up) => [0, 0, up]);
  return antexText([
    ...SATELLITES.map(({ id }) =>
      antennaLines(id[0] === "G" ? "BLOCK IIF" : "GALILEO-2", id, both(id[0], SATELLITE_OFFSET, SATELLITE_OFFSET)),
    ),
    antennaLines("SIM100          NONE", "", { ...both("G", ...receiver), ...both("E", ...receiver) }),
  ]);
}

/** Code (m) and phase (cycles) on both bands, as `[code1, code2, phase1, phase2]`. Undefined below 8°. */
function observe(satellite, t, { antenna, sun, clock, windUps, noise, yaw }) {
  const inertial = (vector) => turned(vector, SPIN * t);
  const [east, north, up] = [SITE.getEast(), SITE.getNorth(), SITE.getZenith()].map(inertial);
  const receiver = inertial(antenna);
  let travel = 0.075;
  for (let round = 0; round < 3; round++) travel = orbitAt(satellite, t - travel).position.distance(receiver) / C;
  const { position, relativity } = orbitAt(satellite, t - travel);
  const elevation = Math.PI / 2 - position.subtract(receiver).angle(up);
  if (elevation < 8 * DEGREE) return undefined;
  const axes = yawSteeringAxes(position, inertial(sun));
  const error = yaw(satellite.id, t, position.angle(inertial(sun)));
  const x = axes.x.scalarMultiply(Math.cos(error)).addScaled(Math.sin(error), axes.y);
  const emitter = position.addScaled(SATELLITE_OFFSET[0] / 1000, x).addScaled(SATELLITE_OFFSET[2] / 1000, axes.z);
  const transmitter = { x, y: axes.z.crossProduct(x) };
  const windUp = phaseWindUp(transmitter, { x: east, y: north }, receiver.subtract(position), windUps.get(satellite));
  windUps.set(satellite, windUp);
  const [dry, wet] = new NiellMappingFunctionModel().mappingFactors({ azimuth: 0, elevation, range: 0 }, SITE, START);
  const clocks = clock + (satellite.id[0] === "E" ? 3e-8 : 0) - satellite.clock - satellite.drift * t - relativity;
  const common = C * clocks + dry * HYDROSTATIC + wet * WET + shapiroDelay(position, receiver);
  const bands = FREQUENCIES[satellite.id[0]].map((frequency, band) => {
    const range = common + emitter.distance(receiver.addScaled(RECEIVER_UP[band] / 1000, up));
    const ionosphere = ((3 + t / 7200) * (1575.42e6 / frequency) ** 2) / Math.sin(0.3 + 0.8 * elevation);
    const cycles = ((range - ionosphere + 0.002 * noise()) * frequency) / C + windUp / (2 * Math.PI);
    return [range + ionosphere + 0.2 * noise(), cycles + 1000 * band - Math.round(satellite.m0 * 777)];
  });
  return [bands[0][0], bands[1][0], bands[0][1], bands[1][1]];
}

/** `motion(t)` moves the marker (m), `clock(t)` is the receiver's (s), and `yaw(id, t, fromNoon)` an error (rad). */
export function simulateEpochs({
  count = 120,
  interval = 60,
  motion = () => Vector3D.ZERO,
  clock = () => RECEIVER_CLOCK,
  yaw = () => 0,
} = {}) {
  let seed = 12_345;
  const noise = () => {
    seed = (seed * 16_807) % 2_147_483_647;
    return Math.sqrt(12) * (seed / 2_147_483_647 - 0.5);
  };
  const windUps = new Map();
  return Array.from({ length: count }, (_, index) => {
    const stamp = index * interval;
    const t = stamp - clock(stamp);
    const date = START.shiftedBy(t);
    const tide = new SolidEarthTideDisplacement().displacement(date, MARKER);
    const antenna = MARKER.add(motion(stamp))
      .add(tide)
      .addScaled(1.25, SITE.getZenith())
      .addScaled(0.1, SITE.getEast());
    const setting = { antenna, sun: SUN.getPosition(date, itrf), clock: clock(stamp), windUps, noise, yaw };
    const seen = SATELLITES.map((satellite) => ({ id: satellite.id, values: observe(satellite, t, setting) }));
    return { stamp, satellites: seen.filter(({ values }) => values !== undefined) };
  });
}

/** RINEX 2.11 (GPS alone, with these types), 3 or 4. The header's position is zero. */
export function observationText(epochs, version = "3.04", types = ["P1", "P2", "L1", "L2"]) {
  const isOld = version < "3";
  const lines = [
    labelled(`${version.padStart(9)}           OBSERVATION DATA    M`, "RINEX VERSION / TYPE"),
    labelled("SIMULATED", "MARKER NAME"),
    labelled("1                   SIM100          NONE", "ANT # / TYPE"),
    labelled("        0.0000".repeat(3), "APPROX POSITION XYZ"),
    labelled("        1.2500        0.1000        0.0000", "ANTENNA: DELTA H/E/N"),
    ...(isOld
      ? [labelled(`     4    ${types.join("    ")}`, "# / TYPES OF OBSERV")]
      : ["G    4 C1W C2W L1C L2W", "E    4 C1X C5X L1X L5X"].map((text) => labelled(text, "SYS / # / OBS TYPES"))),
    labelled("  2021     3     4     2     0    0.0000000     GPS", "TIME OF FIRST OBS"),
    labelled("", "END OF HEADER"),
  ];
  const fields = ({ values }) => values.map((value) => value.toFixed(3).padStart(14)).join("  ");
  for (const { stamp, satellites } of epochs) {
    const listed = satellites.filter(({ id }) => !isOld || id[0] === "G").slice(0, isOld ? 12 : undefined);
    const head = `${calendar(stamp, 7)}  0${String(listed.length).padStart(3)}`;
    if (isOld) lines.push(` ${head.slice(2)}${listed.map(({ id }) => id).join("")}`, ...listed.map(fields));
    else lines.push(`> ${head}`, ...listed.map((satellite) => satellite.id + fields(satellite)));
  }
  return `${lines.join("\n")}\n`;
}

/** A copy of the epochs, with `change(id, stamp)` added to the four values. */
export function tampered(epochs, change) {
  return epochs.map(({ stamp, satellites }) => ({
    stamp,
    satellites: satellites.map(({ id, values }) => ({
      id,
      values: values.map((value, i) => value + (change(id, stamp)?.[i] ?? 0)),
    })),
  }));
}
