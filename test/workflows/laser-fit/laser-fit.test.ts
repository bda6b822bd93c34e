import { readCrd, readSinex, StationCatalog } from "gnsskit/formats";
import { Vector3D } from "gnsskit/math";
import { MendesPavlisModel, waterVaporPressure } from "gnsskit/models";
import { SpacecraftState } from "gnsskit/orbits";
import { fitLaserRanges, laserMeasurements } from "gnsskit/workflows";
import { describe, expect, it } from "vitest";
import { CRD, SINEX } from "../../formats/laser/samples.ts";
import { C, stateOver } from "../../measurements/support.ts";
import { expectClose, expectError } from "../../support/expect.ts";
import { simulatedLaserFiles } from "./simulated.ts";

describe("laserMeasurements", () => {
  const catalog = new StationCatalog(readSinex(SINEX));
  const { passes } = readCrd(CRD);
  const { measurements, stations, warnings } = laserMeasurements(passes, catalog, { centerOfMassOffset: 0.25 });

  it("dates ranges at reception, drops noise, and makes no correction twice", () => {
    const given = passes.flatMap(({ ranges }) => ranges);
    expectClose(
      measurements.map((range, i) => range.getDate().durationFrom(given[i].date)),
      [0.040000000001, 0.04125, 0.025],
      1e-14,
    );
    const expected = [(0.040000000001 * C) / 2 + 0.25, (0.04125 * C) / 2 + 0.25, 0.025 * C];
    expectClose(
      measurements.flatMap((range) => range.getObservedValue()),
      expected,
      1e-8,
    );
    const effects = measurements.map((range) =>
      range
        .getModifiers()
        .map((modifier) => modifier.getEffectName())
        .join(),
    );
    expect(effects).toEqual(["troposphere,Shapiro", "troposphere,Shapiro", "Shapiro"]);
    expect(warnings.map(({ code }) => code)).toEqual([
      "MISSING_EARTH_ORIENTATION",
      "MISSING_ECCENTRICITY",
      "DOUBTFUL_PASS",
    ]);
  });

  it("takes each range's own colour, and the weather between two records", () => {
    const date = measurements[1].getDate();
    const [{ correction }] = measurements[1]
      .estimate(0, 0, [stateOver(stations[0], 0, 90, 6e6, { date })])
      .getAppliedEffects();
    const share = 1000.54125 / 1300;
    const temperature = 290 - 10 * share;
    const weather = {
      pressure: 100_000 - 1000 * share,
      temperature,
      waterVaporPressure: waterVaporPressure(0.4 + 0.2 * share, temperature),
    };
    const zenith = { azimuth: 0, elevation: Math.PI / 2, range: 6e6 };
    expectClose(
      correction,
      new MendesPavlisModel(1064e-9).pathDelay(zenith, stations[0].getBaseFrame().getPoint(), weather, [], date).delay,
      1e-7,
    );
  });

  it("counts overlapping files once, and leaves out unknown stations with a warning", () => {
    expect(laserMeasurements([...passes, ...readCrd(CRD).passes], catalog).measurements).toHaveLength(3);
    const partly = laserMeasurements(readCrd(CRD.replace(" 7002", " 7999")).passes, catalog);
    expect([partly.measurements.length, partly.warnings.at(-1).code]).toEqual([2, "UNKNOWN_STATION"]);
    expectError(() => laserMeasurements(passes, new StationCatalog([])), "MISSING_DATA", /7001 .* no SINEX position/);
  });

  it("never mixes two satellites", () => {
    const mixed = readCrd(CRD.replace("H3 sphere 9207002", "H3 other 7603901")).passes;
    expectError(
      () => laserMeasurements(mixed, catalog),
      "INVALID_ARGUMENT",
      /"sphere" \(9207002\), "other" \(7603901\)/,
    );
    expect(
      ["OTHER", "9207002"].map((target) => laserMeasurements(mixed, catalog, { target }).measurements.length),
    ).toEqual([1, 2]);
  });
});

it("fitLaserRanges recovers a simulated orbit and rejects a false return", () => {
  const { crd, sinex, truth, count } = simulatedLaserFiles();
  const { passes } = readCrd(crd);
  passes[0].ranges[2].timeOfFlight += 1e-7;
  const guess = new SpacecraftState({ ...truth, position: truth.position.add(new Vector3D(900, -400, 300)) });
  const fit = fitLaserRanges(passes, new StationCatalog(readSinex(sinex)), guess, {
    displacements: [],
    outlierThreshold: 4,
  });
  expect([fit.ranges, fit.result.byType[0].rejected]).toEqual([count - 1, 1]);
  // The simulation has no Shapiro delay, which is under a centimetre.
  expect(fit.rms).toBeLessThan(0.01);
  expectClose(fit.state.position, truth.position, 0.05);
});
