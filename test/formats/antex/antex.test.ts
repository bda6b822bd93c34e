import fc from "fast-check";
import { GnssKitError } from "gnsskit/errors";
import { readAntex } from "gnsskit/formats";
import { Vector3D } from "gnsskit/math";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { antennaLines, antexText } from "./simulated-antex.ts";

const byAzimuth = [0, 4, 0, 0, 0].map((value) => [0, value, 0]);
const text = antexText([
  antennaLines("BLOCK IIA", "G01", { G01: [[279, 0, 2300]] }, { validity: ["1992 11 22 0 0 0", "2008 10 16 0 0 0"] }),
  antennaLines("BLOCK IIF", "G01", { G01: [[394, 0, 1500]] }, { validity: ["2011 7 16 0 0 0"] }),
  antennaLines("SIM100          NONE", "", { G01: [[1, 2, 60]], G02: [[3, 4, 70]] }, { byAzimuth }),
  antennaLines("SIM100          DOME", "", { G01: [[0, 0, 80]] }),
  antennaLines("SIM100          DOME", "7781", { G01: [[0, 0, 90]] }),
]);
const receiver = (...query) => readAntex(text).catalog.getReceiverPhaseCenter(...query);
const summary = ({ phaseCenter, warnings }) => [phaseCenter?.offset.z, ...warnings.map(({ code }) => code)];

describe("ANTEX reader", () => {
  it("gives a receiver's offsets as east, north and up, and its variations by azimuth", () => {
    const { phaseCenter } = receiver("SIM100", "G01");
    expectClose(phaseCenter.offset, [0.002, 0.001, 0.06], 1e-15);
    expectClose(phaseCenter.getVariation(new Vector3D(1, 0, 1)), 0.004, 1e-15);
  });

  it("finds the spacecraft that bore a number at a date", () => {
    const { catalog } = readAntex(text);
    const at = (year) => catalog.getSatellitePhaseCenter("G01", AbsoluteDate.parse(`${year}-01-01T00:00Z`), "G01");
    expectClose(at(2000).phaseCenter.offset, [0.279, 0, 2.3], 1e-15);
    expect(at(2020).antenna.type).toBe("BLOCK IIF");
    expect(summary(at(2010))).toEqual([undefined, "MISSING_ANTENNA"]);
  });

  it("prefers the serial number, then the model, then no radome, then the nearest frequency", () => {
    expect(summary(receiver("SIM100          DOME", "G01", "7781"))).toEqual([0.09]);
    expect(summary(receiver("sim100 dome", "G01", "1"))).toEqual([0.08]);
    expect(summary(receiver("SIM100          SCIS", "G02"))).toEqual([0.07, "MISSING_ANTENNA_RADOME"]);
    expect(summary(receiver("SIM100", "E05"))).toEqual([0.07, "MISSING_ANTENNA_FREQUENCY"]);
    expect(summary(receiver("SIM100", "E01"))).toEqual([0.06]);
    expect(summary(receiver("OTHER", "G01"))).toEqual([undefined, "MISSING_ANTENNA"]);
    expectError(() => receiver("SIM100", "L1"), "INVALID_ARGUMENT", /G01/);
  });

  it("refuses a cut file, a bad number and an endless grid", () => {
    expectError(() => readAntex(text.slice(0, text.lastIndexOf("   NOAZI"))), "TRUNCATED_FILE", /NOAZI/);
    expectError(() => readAntex(text.replace("2300.00", "23x0.00")), "CORRUPT_FILE", /line 12: a phase-centre offset/);
    expectError(() => readAntex(text.replace("90.0  45.0", "90.0  1e-9")), "LIMIT_EXCEEDED", /DZEN/);
  });

  it("answers any damage with a coded error or with finite values", () => {
    const damage = fc.tuple(fc.nat(text.length - 1), fc.constantFrom("", "9", "-", " ", "\n", "e"));
    fc.assert(
      fc.property(damage, ([at, replacement]) => {
        let antennas = [];
        try {
          ({ antennas } = readAntex(text.slice(0, at) + replacement + text.slice(at + 1)));
        } catch (error) {
          expect(error).toBeInstanceOf(GnssKitError);
          expect(error.code).toMatch(/FILE|FORMAT|VERSION|LIMIT/);
        }
        for (const center of antennas.flatMap((antenna) => [...antenna.phaseCenters.values()])) {
          expect(center.getRangeCorrection(new Vector3D(1, 2, 3))).not.toBeNaN();
        }
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});

describe.skipIf(!hasData)("real ANTEX files", () => {
  it("hold the values that their text shows, and report what they lack", () => {
    const cut = readAntex(readData("formats/igs14_small.atx.gz"));
    const galileo = cut.catalog.getSatellitePhaseCenter("E04", AbsoluteDate.parse("2020-01-01T00:00Z"), "E05");
    expectClose(galileo.phaseCenter.offset, [0.12313, -0.00959, 0.60415], 1e-12);
    expect(cut.warnings.map(({ code }) => code)).toContain("MISSING_END");
    const { catalog, warnings } = readAntex(readData("formats/gnssant_ext.atx"));
    const { phaseCenter } = catalog.getReceiverPhaseCenter("ANN_MB_00_C     NONE", "G02");
    expectClose(phaseCenter.getVariation(Vector3D.PLUS_K), -0.006, 1e-12);
    expect(warnings[0].code).toBe("HEADER_MISMATCH");
  });
});
