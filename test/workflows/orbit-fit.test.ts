import { MOON, SUN } from "gnsskit/bodies";
import {
  ConstantThrustManeuver,
  ECOM2,
  GravityField,
  HarmonicGravity,
  Relativity,
  SolidTides,
  ThirdBodyAttraction,
} from "gnsskit/forces";
import { mergeSp3, readEarthOrientation, readSp3 } from "gnsskit/formats";
import { DataContext, EarthOrientation } from "gnsskit/frames";
import { Vector3D } from "gnsskit/math";
import { LocalOrbitalAttitude } from "gnsskit/orbits";
import { NumericalPropagator } from "gnsskit/propagation";
import { AbsoluteDate } from "gnsskit/time";
import { fitOrbits } from "gnsskit/workflows";
import { describe, expect, it } from "vitest";
import { quantile } from "../../src/math/statistics.ts";
import { expectClose, expectError } from "../support/expect.ts";
import { at, orbitState } from "../support/orbits.ts";
import { hasData, readData } from "../support/shared.ts";

const median = (values) => quantile(values, 0.5);

describe("on simulated positions", () => {
  const entries = [-2, -1, 0, 1, 2, 3, 4].map((day) => ({ mjd: 60_389 + day, x: 1e-6, y: 2e-6, ut1MinusUtc: 0.1 }));
  const context = new DataContext({ earthOrientation: new EarthOrientation(entries) });
  const STEP = 900;

  /** A 20 s burn of 0.15 m/s along track, centred 30 310 s into the arc. */
  function truth(withBurn) {
    const field = GravityField.egm96(12);
    const sunlight = new ECOM2(2, 1, 1e-9, SUN);
    sunlight.getParameterDriver("ECOM2 D0").setValue(-1.1e-7);
    const attitudeOverride = new LocalOrbitalAttitude("QSW");
    const burn = new ConstantThrustManeuver(at(30_300), 20, 7.5, 300, Vector3D.PLUS_J, {
      attitudeOverride,
      costType: "NONE",
    });
    const gravity = [new HarmonicGravity(field, context), new SolidTides(field, context), new Relativity()];
    const forces = [
      ...gravity,
      new ThirdBodyAttraction(SUN),
      new ThirdBodyAttraction(MOON),
      sunlight,
      ...(withBurn ? [burn] : []),
    ];
    return new NumericalPropagator(orbitState({ semiMajorAxis: 2.656e7 }), { forces }).getEphemeris(
      at(0),
      at(96 * STEP),
    );
  }

  /** An SP3 file of epochs `first` to `last`, from `{ id: [ephemeris, the flagged epoch, the last epoch] }`. */
  function sp3Of(satellites, first = 0, last = 64) {
    const ids = Object.keys(satellites);
    const calendar = (epoch) => {
      const { date, hour, minute } = at(epoch * STEP).getComponents("UTC");
      return `${date.year}${[date.month, date.day, hour, minute].map((part) => String(part).padStart(3)).join("")}  0.00000000`;
    };
    const lines = [
      `#dP${calendar(first)} ${String(last - first + 1).padStart(7)} ORBIT ITRF  FIT  SIM`,
      "## 2306 280800.00000000   900.00000000 60389 0.2500000000000",
      `+  ${String(ids.length).padStart(3)}   ${ids.join("")}`,
      "%c G  cc UTC ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
    ];
    for (let epoch = first; epoch <= last; epoch++) {
      lines.push(`*  ${calendar(epoch)}`);
      for (const [id, [ephemeris, flagged, until = last]] of Object.entries(satellites)) {
        const kilometres = ephemeris
          .getPosition(at(epoch * STEP), context.itrf)
          .scalarMultiply(epoch > until ? 0 : 1e-3);
        const columns = [...kilometres.toArray(), 0].map((value) => value.toFixed(6).padStart(14)).join("");
        lines.push(`P${id}${columns}${epoch === flagged ? "M".padStart(19) : ""}`);
      }
    }
    return readSp3(`${lines.join("\n")}\nEOF\n`, { context });
  }

  const [quiet, burning] = [truth(false), truth(true)];

  it("fits, predicts, finds a flagged burn, and marks what it cannot fit", () => {
    const sp3 = sp3Of({
      G01: [quiet],
      G02: [burning, 34],
      G03: [burning],
      G04: [quiet, undefined, 4],
      G05: [quiet, 20],
    });
    const against = sp3Of({ G01: [quiet], G02: [burning, 80] }, 65, 96);
    const progress = [];
    const { satellites } = fitOrbits(sp3, {
      context,
      against,
      onProgress: ({ done, total }) => progress.push(`${done}/${total}`),
    });
    const [plain, flagged, unflagged, short, falseAlarm] = satellites;
    expect(satellites.map(({ status }) => status)).toEqual(["ok", "ok", "poor-fit", "failed", "ok"]);
    expect(progress).toEqual(["1/5", "2/5", "3/5", "4/5", "5/5"]);
    // Rounding to millimetres leaves 0.5 mm in three dimensions.
    expectClose([plain.rms, flagged.rms, falseAlarm.rms], [5e-4, 5e-4, 5e-4], 2e-4);
    expect(plain.predictionRms).toBeLessThan(0.02);
    expectClose(plain.propagator.getParameterDriver("ECOM2 D0").getValue(), -1.1e-7, 1e-10);
    expectClose(flagged.maneuvers[0].date.durationFrom(at(30_310)), 0, 0.1);
    expectClose(flagged.maneuvers[0].deltaV, [0, 0.15, 0], 1e-5);
    expect(flagged.predictionResiduals).toHaveLength(15);
    expect(flagged.warnings).toMatchObject([{ code: "MANEUVER_IN_PREDICTION" }]);
    expect(unflagged.reason).toMatch(/unflagged maneuver/);
    expect(short.reason).toMatch(/ten positions/);
    expectClose(falseAlarm.maneuvers[0].deltaV, [0, 0, 0], 1e-5);
  });

  it("compares with earlier positions only back to a burn", () => {
    const against = sp3Of({ G02: [burning, 34] }, 0, 49);
    const [fit] = fitOrbits(sp3Of({ G02: [burning] }, 50, 96), { context, against }).satellites;
    expect(fit.predictionResiduals).toHaveLength(16);
    expect(fit.predictionRms).toBeLessThan(0.02);
    expect(fit.warnings).toMatchObject([{ code: "MANEUVER_IN_PREDICTION" }]);
  });

  it("warns when Earth orientation misses the dates, and goes on", () => {
    const old = new DataContext({ earthOrientation: new EarthOrientation(entries.slice(0, 2)) });
    for (const given of [undefined, old]) {
      const { satellites, warnings } = fitOrbits(sp3Of({ G01: [quiet] }), { context: given });
      expect(warnings).toMatchObject([
        { code: "MISSING_EARTH_ORIENTATION", message: expect.stringMatching(/2024-03-20/) },
      ]);
      expect(satellites[0]).toMatchObject({ status: "poor-fit", reason: expect.stringMatching(/Earth orientation/) });
    }
  });

  it("selects by system and id, and names what is absent", () => {
    const sp3 = sp3Of({ E11: [quiet], G01: [quiet], G02: [quiet] }, 0, 12);
    const { satellites, warnings } = fitOrbits(sp3, { context, satellites: ["g2", "E", "R"] });
    expect(satellites.map(({ id, status }) => `${id} ${status}`)).toEqual(["E11 ok", "G02 ok"]);
    expect(warnings).toMatchObject([{ code: "MISSING_SATELLITE" }]);
    expectError(() => fitOrbits(sp3, { satellites: ["C"] }), "MISSING_DATA", /E11 G01 G02/);
    expectError(() => fitOrbits(sp3, { satellites: ["GPS"] }), "INVALID_ARGUMENT", /system letter/);
    expectError(() => fitOrbits("orbits.sp3"), "INVALID_ARGUMENT", /readSp3/);
    expectError(() => fitOrbits(sp3, { satellite: ["G01"] }), "INVALID_ARGUMENT", /"satellite"/);
  });
});

describe.skipIf(!hasData)("on CODE's orbits of 2017", () => {
  const run = (day, satellites, next) => {
    const context = new DataContext(readEarthOrientation(readData("eop/finals2000A.data")));
    const read = (number) => readSp3(readData(`orbits/com${number}.sp3.gz`), { context });
    return fitOrbits(read(day), { context, satellites, against: next && read(next) }).satellites;
  };

  it("fits every GPS satellite to centimetres, and predicts a day to a decimetre", () => {
    const fits = run(19645, ["G"], 19646);
    expect(fits.map(({ status }) => status)).toEqual(Array(32).fill("ok"));
    expect(median(fits.map(({ rms }) => rms))).toBeLessThanOrEqual(0.025);
    expect(Math.max(...fits.map(({ rms }) => rms))).toBeLessThanOrEqual(0.045);
    expect(median(fits.map(({ predictionRms }) => predictionRms))).toBeLessThanOrEqual(0.1);
  });

  it("fits every Galileo satellite", () => {
    const fits = run(19645, ["E"]);
    expect(fits).toHaveLength(17);
    expect(Math.max(...fits.map(({ rms }) => rms))).toBeLessThanOrEqual(0.045);
  });

  it("finds the same burn in three days, over which the Sun crosses G05's orbit plane", () => {
    const context = new DataContext(readEarthOrientation(readData("eop/finals2000A.data")));
    const days = [19644, 19645, 19646].map((day) => readSp3(readData(`orbits/com${day}.sp3.gz`), { context }));
    const [{ status, maneuvers, warnings }] = fitOrbits(mergeSp3(days), { context, satellites: ["G05"] }).satellites;
    expect([status, warnings]).toEqual(["ok", []]);
    expectClose(maneuvers[0].date.durationFrom(AbsoluteDate.parse("2017-08-31T21:32:22.7 GPS")), 0, 2);
  });

  it("finds G05's burn where Orekit's orbits before and after it meet", () => {
    const [{ rms, maneuvers }] = run(19644, ["G05"]);
    expect(maneuvers).toHaveLength(1);
    expectClose(maneuvers[0].date.durationFrom(AbsoluteDate.parse("2017-08-31T21:32:22.7 GPS")), 0, 10);
    expect(maneuvers[0].deltaV.distance(new Vector3D(0.0003, -0.2034, 0.0005))).toBeLessThan(0.002);
    expect(rms).toBeLessThanOrEqual(0.15);
  });
});
