import fc from "fast-check";
import { readNavigation, readSp3 } from "gnsskit/formats";
import { DataContext } from "gnsskit/frames";
import { SPEED_OF_LIGHT } from "gnsskit/math";
import { relativisticClockOffset } from "gnsskit/models";
import { BroadcastEphemeris, broadcastState } from "gnsskit/orbits";
import { describe, expect, it } from "vitest";
import {
  GLONASS_NUMBERS,
  keplerianNumbers,
  navigationText,
  recordLines,
} from "../../formats/navigation/simulated-navigation.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";

const parse = (start, numbers) =>
  readNavigation(navigationText("3.04", recordLines(start, numbers))).ephemeris.getRecords()[0];
const record = (id, changes = {}) => parse(`${id} 2021 03 04 02 00 00`, keplerianNumbers(changes));
const glonass = () => parse("R07 2021 03 04 02 00 00", GLONASS_NUMBERS);
const stateAt = (source, seconds) => broadcastState(source, source.date.shiftedBy(seconds));
const UNPERTURBED = { crs: 0, crc: 0, cuc: 0, cus: 0, cic: 0, cis: 0, deltaN: 0, iDot: 0, omegaDot: 0 };
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

describe("broadcast orbits", () => {
  it("have the velocity that finite differences give", () => {
    const sources = [record("G05"), record("E14", { e: 0.16 }), record("C01", { i0: 0.1, sqrtA: 6493 }), glonass()];
    fc.assert(
      fc.property(fc.constantFrom(...sources), fc.integer({ min: -1800, max: 1800 }), (source, t) => {
        const change = stateAt(source, t + 0.5).position.subtract(stateAt(source, t - 0.5).position);
        expectClose(stateAt(source, t).velocity, change, 1e-4);
      }),
      { seed: 11, numRuns: 60 },
    );
  });

  it("keep a BeiDou geostationary satellite over one point of the equator", () => {
    const spin = 7.292115e-5;
    const radius = Math.cbrt(3.986004418e14 / spin ** 2);
    // The equator, seen from the tilted plane of the elements: 5° of inclination, with the node opposite x.
    const omega0 = ((Math.PI + spin * 352_800) % (2 * Math.PI)) - 2 * Math.PI;
    const elements = { e: 0, sqrtA: Math.sqrt(radius), i0: Math.PI / 36, omega0, omega: 0, m0: 1 };
    const geostationary = record("C03", { ...UNPERTURBED, ...elements });
    for (const t of [0, 3000]) {
      expectClose(stateAt(geostationary, t).position, [-radius * Math.cos(1), -radius * Math.sin(1), 0], 1e-3);
    }
  });

  it("conserve GLONASS's Jacobi integral", () => {
    const source = glonass();
    const integral = ({ position: p, velocity }) => {
      const r = p.getNorm();
      const oblate = 1082625.75e-9 * (6378136 / r) ** 2 * (1.5 * (p.z / r) ** 2 - 0.5);
      const potential = (3.986004418e14 / r) * (1 - oblate) + source.acceleration.dotProduct(p);
      return velocity.getNormSq() / 2 - potential - (7.292115e-5 ** 2 * (p.x ** 2 + p.y ** 2)) / 2;
    };
    for (const t of [-1800, 900]) expectClose(integral(stateAt(source, t)), integral(source), 1e-3);
  });

  it("give the clock's polynomial, and its relativistic term apart", () => {
    const state = stateAt(record("G05", UNPERTURBED), 1000);
    expectClose(state.clockOffset, 1.5e-4 - 2e-9 + 1e-13, 1e-19);
    expectClose(state.relativisticOffset, relativisticClockOffset(state), 1e-18);
    expectClose(stateAt(glonass(), 100).clockOffset, 6e-5 + 1e-10, 1e-19);
  });
});

describe("a set of records", () => {
  const pair = (id) => {
    const first = record(id);
    return [first, { ...first, date: first.date.shiftedBy(3600), healthy: false }];
  };

  it("gives the nearest record, but Galileo's latest, and none out of their validity", () => {
    const [gps, galileo] = [pair("G05"), pair("E11")];
    const ephemeris = new BroadcastEphemeris([...gps, ...galileo].reverse());
    const at = (id, t) => ephemeris.findRecord(id, gps[0].date.shiftedBy(t));
    expect([-7300, -7200, 1700, 1900, 10_900].map((t) => gps.indexOf(at("G05", t)))).toEqual([-1, 0, 0, 1, -1]);
    expect([-3000, 3500, 3600].map((t) => galileo.indexOf(at("E11", t)))).toEqual([-1, 0, 1]);
    expectError(() => ephemeris.getState("G05", gps[0].date.shiftedBy(1e5)), "OUT_OF_RANGE", /02:00:00 GPS to/);
    expectError(() => ephemeris.getProvider("G06"), "MISSING_DATA", /E11, G05/);
  });

  it("serves as a provider in any frame", () => {
    const { gcrf, itrf } = DataContext.DEFAULT;
    const source = record("G05", UNPERTURBED);
    const provider = new BroadcastEphemeris([source]).getProvider("G05");
    expect(provider.getPosition(source.date, itrf)).toEqual(stateAt(source, 0).position);
    const { position, velocity } = provider.getPVCoordinates(source.date, gcrf);
    expectClose(velocity.getNorm(), Math.sqrt(3.986005e14 * (2 / position.getNorm() - 1 / source.sqrtA ** 2)), 1e-3);
  });
});

it.skipIf(!hasData)("agrees with precise orbits and clocks of 2020-06-25 to a few metres, in each system", () => {
  const { ephemeris } = readNavigation(readData("ppp/esbc/ESBC00DNK_R_20201770000_01D_MN.rnx.gz"));
  const compare = (file, matches) => {
    const [distances, clocks] = [[], []];
    for (const { id, records } of readSp3(readData(file)).satellites.values()) {
      for (const { date, position, clock } of matches.test(id) ? records : []) {
        if (!ephemeris.findRecord(id, date)?.healthy) continue;
        const state = ephemeris.getState(id, date);
        distances.push(state.position.distance(position));
        if (clock !== undefined) clocks.push(SPEED_OF_LIGHT * (state.clockOffset - clock));
      }
    }
    expect(distances.length, String(matches)).toBeGreaterThan(20);
    return { orbit: rms(distances), clock: rms(clocks) };
  };
  // Broadcast orbits are of the antenna, which is 1 to 3 m from the centre of mass.
  const product = "ppp/esbc/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz";
  for (const system of [/G/, /E/]) expect(Math.max(...Object.values(compare(product, system)))).toBeLessThan(2.5);
  expect(compare(product, /R/).orbit).toBeLessThan(5);
  for (const system of [/C(?!0[1-5])/, /J/]) expect(compare("formats/Sta21114.sp3.gz", system).orbit).toBeLessThan(5);
  // Both orbits of a geostationary satellite are weak along the track.
  expect(compare("formats/Sta21114.sp3.gz", /C0[1-5]/).orbit).toBeLessThan(25);
});
