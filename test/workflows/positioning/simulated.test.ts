import { GnssKitError } from "gnsskit/errors";
import { readSp3 } from "gnsskit/formats";
import { SPEED_OF_LIGHT as C, DEGREE, Vector3D } from "gnsskit/math";
import { KlobucharIonoModel } from "gnsskit/models";
import { GNSSDate } from "gnsskit/time";
import { precisePointPosition, readPositioningFiles, singlePointPosition, solvePosition } from "gnsskit/workflows";
import { beforeAll, describe, expect, it } from "vitest";
import { simulatedIonex } from "../../formats/ionex/simulated-file.ts";
import { vtecFrame } from "../../formats/rtcm/simulated-frames.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import {
  antennaText,
  broadcastText,
  HYDROSTATIC,
  MARKER,
  observationText,
  RECEIVER_CLOCK,
  START,
  simulateEpochs,
  sp3Text,
  tampered,
  WET,
} from "./simulated-station.ts";

const read = (...inputs) => readPositioningFiles(inputs.map((input) => ({ input })));
const error = ({ position }) => position.distance(MARKER);
const codes = ({ warnings }) => warnings.map(({ code }) => code).sort();
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

let epochs: ReturnType<typeof simulateEpochs>;
let products: ReturnType<typeof read>;
let clean: ReturnType<typeof solvePosition>;
/** In view from start to end. */
let high: string;

const solve = (changed, options = {}, version = "3.04", types = undefined) => {
  const { observations } = read(observationText(changed, version, types));
  return solvePosition({ ...products, observations }, options);
};

beforeAll(() => {
  epochs = simulateEpochs();
  products = read(antennaText(), observationText(epochs), sp3Text());
  clean = solvePosition(products, { residuals: true });
  high = clean.epochs[60].residuals
    .toSorted((a, b) => b.elevation - a.elevation)
    .find((r) => r.satellite < "H" && r.satellite > "G").satellite;
});

describe("PPP of a simulated station", () => {
  it("finds the marker, the zenith delay and the clocks from a zero header position", () => {
    const last = clean.epochs.at(-1);
    expect(error(clean)).toBeLessThan(0.01);
    expect(error(clean)).toBeLessThan(3 * clean.sigma.getNorm());
    expectClose(last.troposphere.zenithDelay, HYDROSTATIC + WET, 0.005);
    expectClose([last.clockOffsets.G, last.clockOffsets.E], [RECEIVER_CLOCK, RECEIVER_CLOCK + 3e-8], 3e-10);
    expect([clean.epochs.length, clean.cycleSlips, clean.phase.rejected]).toEqual([120, 0, 0]);
    expect(codes(clean)).toEqual(["CLOCKS_FROM_ORBITS"]);
    // The simulated noise of 2 mm on each band is 6 mm in the combination.
    expectClose(clean.phase.rms, 0.0055, 0.001);
  });

  it("reports its progress after each epoch", () => {
    const counts = [];
    solve(epochs.slice(0, 4), { onProgress: ({ done }) => counts.push(done) });
    expect(counts).toEqual([1, 2, 3, 4]);
  });

  it("gives the same from RINEX 2.11 and 4, and takes C1 where there is no P1", () => {
    const gps = solve(epochs, { systems: ["G"] }, "4.00");
    expect(error(gps)).toBeLessThan(0.02);
    expectClose(solve(epochs, {}, "2.11").position, gps.position, 1e-6);
    expectClose(solve(epochs, {}, "2.11", ["C1", "P2", "L1", "L2"]).position, gps.position, 0.005);
  });

  it.each([
    ["one cycle on one band", [0, 0, 1, 0]],
    ["one cycle on both bands", [0, 0, 1, 1]],
    ["77 and 60 cycles, which the geometry-free phase hides", [0, 0, 77, 60]],
    ["9 and 7 cycles, which only the filter sees", [0, 0, 9, 7]],
  ])("restarts one ambiguity after an unflagged slip of %s", (_, slip) => {
    const result = solve(tampered(epochs, (id, stamp) => (id === high && stamp >= 3600 ? slip : undefined)));
    expect(result.cycleSlips).toBe(1);
    expect(error(result)).toBeLessThan(0.012);
  });

  it("rejects a wild code, even at the first epoch, and lists it", () => {
    const wild = tampered(epochs, (id, stamp) =>
      id === high && stamp % 3600 === 0 ? [C / 1000, C / 1000] : undefined,
    );
    const result = solve(wild, { residuals: true });
    expect(result.code.rejected).toBe(2);
    expect(result.epochs[0].residuals.filter((r) => r.codeRejected)).toMatchObject([{ satellite: high }]);
    expect(error(result)).toBeLessThan(0.012);
  });

  it("rides through steps of the receiver's clock, in code and phase or in code alone", () => {
    const stepped = simulateEpochs({ clock: (stamp) => RECEIVER_CLOCK - (stamp >= 3600 ? 1e-3 : 0) });
    const phaseSmoothed = (id, stamp) =>
      stamp >= 3600 ? [0, 0, 1_575_420, id < "F" ? 1_176_450 : 1_227_600] : undefined;
    const microsecond = tampered(epochs, (_, stamp) => (stamp >= 3600 ? [C / 1e6, C / 1e6] : undefined));
    for (const changed of [stepped, tampered(stepped, phaseSmoothed), microsecond]) {
      const result = solve(changed);
      expect([result.cycleSlips, result.phase.rejected]).toEqual([0, 0]);
      expectClose(result.position, clean.position, 0.003);
    }
  });

  it("is not pulled by satellites that yaw the wrong way in eclipse", () => {
    const affected = new Set();
    const yaw = (id, _, fromNoon) => {
      if (id[0] !== "G" || fromNoon < 167 * DEGREE) return 0;
      affected.add(id);
      return (fromNoon - 167 * DEGREE) * 12;
    };
    const result = solve(simulateEpochs({ yaw }), { systems: ["G"] });
    expect(affected.size).toBeGreaterThan(0);
    expectClose(result.position, solve(epochs, { systems: ["G"] }).position, 0.003);
  });

  it("follows a moving antenna, better when smoothed, and doubts it as static", () => {
    const motion = (t) => new Vector3D(Math.sin(t / 500), 2 * Math.cos(t / 300), t / 3000).scalarMultiply(0.4);
    const moving = simulateEpochs({ motion });
    const misses = ({ epochs: solved }) =>
      rms(solved.map(({ date, position }) => position.distance(MARKER.add(motion(date.durationFrom(START))))));
    const smoothed = solve(moving, { kinematic: true, smooth: true });
    expect(misses(smoothed)).toBeLessThan(0.025);
    expect(misses(solve(moving, { kinematic: true }))).toBeGreaterThan(2 * misses(smoothed));
    expect(codes(solve(moving))).toContain("POOR_FIT");
  });

  it("works at other rates, across an outage, and from files in pieces", () => {
    const sparse = solve(epochs.filter(({ stamp }) => stamp % 600 === 0));
    expect(sparse.cycleSlips).toBe(0);
    expect(error(sparse)).toBeLessThan(0.03);
    expectClose(solve(epochs, { interval: 600 }).position, sparse.position, 1e-6);
    expect(error(solve(epochs.filter(({ stamp }) => stamp < 3000 || stamp > 3900)))).toBeLessThan(0.03);
    const { observations } = read(observationText(epochs.slice(50)), observationText(epochs.slice(0, 70)));
    expect(solvePosition({ ...products, observations }).position).toEqual(clean.position);
  });

  it("gives less weight to a clock whose table shows it to be noisy", () => {
    // Samples 900 s apart miss this swing by up to 18 cm.
    const swing = (id, t) => (id === high ? 1e-9 * Math.sin((2 * Math.PI * t) / 2400) : 0);
    const seen = tampered(epochs, (id, t) => [C, C, 1575.42e6, 1227.6e6].map((scale) => -scale * swing(id, t)));
    const result = solvePosition({ ...read(observationText(seen), sp3Text(swing)), antennas: products.antennas });
    expect([result.cycleSlips, result.phase.rejected]).toEqual([0, 0]);
    expectClose(result.position, clean.position, 0.005);
  });

  it("sums up missing products and calibrations, and goes on", () => {
    const orbits = readSp3(sp3Text().replaceAll(new RegExp(`^P(${high}|E..).*\n`, "gm"), ""));
    const result = solvePosition({ ...products, orbits, antennas: undefined }, { systems: ["G", "E"] });
    expect(codes(result)).toEqual(["CLOCKS_FROM_ORBITS", "MISSING_ANTENNA", "MISSING_PRODUCT", "UNUSED_SYSTEM"]);
    expect(result.warnings.find(({ code }) => code === "MISSING_PRODUCT").message).toContain(high);
    expect(error(result)).toBeLessThan(0.3);
  });

  it("gives both spans for products of another day", () => {
    const orbits = readSp3(sp3Text().replaceAll("2021 03 04", "2021 03 01"));
    const spans = /2021-03-04T02:00:00 to 2021-03-04T03:59:00 GPS, but the orbits cover 2021-03-01T00:00:00 to/;
    expectError(() => solvePosition({ ...products, orbits }), "OUT_OF_RANGE", spans);
  });

  it("refuses what it cannot use", () => {
    expectError(() => solvePosition(products, { systems: ["R"] }), "INVALID_ARGUMENT", /G, E/);
    expectError(() => solvePosition(products, { elevationMask: 10 }), "INVALID_ARGUMENT", /degrees/);
    expectError(() => solvePosition(products, { smoothing: true }), "INVALID_ARGUMENT", /smooth,/);
    expectError(() => solvePosition(products, { elevationMask: 1.5 }), "MISSING_DATA", /above the mask/);
    expectError(() => solvePosition(undefined), "INVALID_ARGUMENT", /observations/);
    expectError(() => precisePointPosition(read(observationText(epochs))), "MISSING_DATA", /SP3/);
    expectError(() => solve(epochs, {}, "2.11", ["C1", "S1", "L1", "D1"]), "MISSING_DATA", /two bands/);
    expectError(() => read(sp3Text()), "MISSING_DATA", /observation file/);
    expectError(() => read(observationText(epochs), "<html>Log in</html>"), "WRONG_FORMAT", /web page/);
  });
});

describe("single point of a simulated station", () => {
  const data = (changed = epochs.slice(0, 30), ...rest) => read(broadcastText(), observationText(changed, ...rest));

  it("combines two bands where there is no ionospheric model", () => {
    const result = solvePosition(data());
    expect([result.method, ...codes(result)]).toEqual(["single-point", "MISSING_IONOSPHERE"]);
    expect(error(result)).toBeLessThan(1);
    expect(rms(result.epochs.map(error))).toBeLessThan(2);
  });

  it("corrects one band with the model it is given", () => {
    const oneBand = data(undefined, "2.11", ["C1", "S1", "L1", "D1"]);
    // About the simulated 3 m at the zenith, by day and by night.
    const ionosphere = new KlobucharIonoModel([7e-9, 0, 0, 0], [1e6, 0, 0, 0]);
    const corrected = singlePointPosition({ ...oneBand, ionosphere });
    expect(codes(corrected)).toEqual([]);
    expect(error(corrected)).toBeLessThan(error(singlePointPosition(oneBand)) / 2);
  });

  it("corrects one band from an IONEX file and from an RTCM stream", () => {
    // Both hold a uniform 18.5 TECU at 450 km: the simulated 3 m at the zenith.
    const maps = simulatedIonex(4)
      .replaceAll("  2024     8", "  2021     3")
      .replace(/^[ \d]+$/gm, (values) => "  185".repeat(values.length / 5));
    const stream = Uint8Array.from(
      vtecFrame(4076, new GNSSDate(START, "GPS").getSecondsInWeek(), [[45, 1, 1, [3700, 0, 0, 0]]]),
    );
    const oneBand = [broadcastText(), observationText(epochs.slice(0, 30), "2.11", ["C1", "S1", "L1", "D1"])];
    const [none, ...corrected] = [[], [maps], [stream]].map((files) => solvePosition(read(...oneBand, ...files)));
    for (const result of corrected) {
      expect(codes(result)).toEqual([]);
      expect(error(result)).toBeLessThan(error(none) / 2);
    }
    expectClose(corrected[0].position, corrected[1].position, 0.05);
  });

  it("falls back where the model ends, and refuses one that never applies", () => {
    const endingAt = (last) => ({
      getParameters: () => [],
      pathDelay(_near, _far, _frame, date) {
        if (date.durationFrom(START) > last) throw new GnssKitError("OUT_OF_RANGE", "the maps end earlier");
        return 0;
      },
    });
    expect(codes(singlePointPosition({ ...data(), ionosphere: endingAt(600) }))).toContain("IONOSPHERE_PARTIAL");
    expectError(
      () => singlePointPosition({ ...data(), ionosphere: endingAt(0) }),
      "OUT_OF_RANGE",
      /02:29:00.*maps end/,
    );
  });

  it.each([40, 3000, C / 1000])("leaves out a code that is %d m off", (fault) => {
    const result = solvePosition(
      data(tampered(epochs.slice(0, 5), (id) => (id === high ? [fault, fault] : undefined))),
    );
    expect([result.epochs.length, result.code.rejected]).toEqual([5, 5]);
    expect(error(result)).toBeLessThan(1.5);
  });
});
