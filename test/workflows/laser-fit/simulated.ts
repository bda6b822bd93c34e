import { MOON, SUN } from "gnsskit/bodies";
import { GravityField, HarmonicGravity, Relativity, SolidTides, ThirdBodyAttraction } from "gnsskit/forces";
import { NumericalPropagator } from "gnsskit/propagation";
import { estimates, SINEX_HEADER } from "../../formats/laser/samples.ts";
import { C, DATE, gcrf, stateOver, stationAt } from "../../measurements/support.ts";

/** CRD and SINEX text of two simulated hours of ranges in a vacuum, with light time by fixed-point iteration. */
export function simulatedLaserFiles() {
  const sites = [
    [48, 12],
    [20, 50],
    [30, -20],
    [0, 20],
  ].map(([latitude, longitude], i) => stationAt(`700${i}`, latitude, longitude));
  const truth = stateOver(sites[0], 70, 60, 6.2e6);
  const field = GravityField.egm96(20);
  const forces = [
    new HarmonicGravity(field),
    new SolidTides(field),
    new ThirdBodyAttraction(SUN),
    new ThirdBodyAttraction(MOON),
    new Relativity(),
  ];
  const orbit = new NumericalPropagator(truth, { forces }).getEphemeris(DATE.shiftedBy(-3601), DATE.shiftedBy(3601));
  const lines = [];
  for (const site of sites.map((station) => station.getBaseFrame())) {
    lines.push(
      "H1 CRD 2 2024 3 24 13",
      `H2 SIMULATED ${site.getName()} 1 1 4 na`,
      "H3 simulated 9999901 9999 99999 0 1 1",
    );
    lines.push("H4 1 2024 3 24 10 0 0 2024 3 24 12 0 0 0 1 1 0 1 0 2 0", "C0 0 532.000 std");
    for (let t = -3600; t <= 3600; t += 240) {
      const sent = DATE.shiftedBy(t);
      if (site.getElevation(orbit.getPosition(sent, gcrf), gcrf, sent) < 0.1) continue;
      let [up, down] = [0, 0];
      for (let i = 0; i < 4; i++) {
        const bounce = orbit.getPosition(sent.shiftedBy(up), gcrf);
        up = bounce.distance(site.getPosition(sent, gcrf)) / C;
        down = bounce.distance(site.getPosition(sent.shiftedBy(up + down), gcrf)) / C;
      }
      lines.push(`11 ${39_600 + t}.0 ${(up + down).toFixed(13)} std 2 120.0 100 30.0 na na na na 0 na`);
    }
    lines.push("H8");
  }
  const positions = sites.map((station) => estimates(station.getName(), 1, station.getOffsetPosition().toArray()));
  return {
    crd: [...lines, "H9", ""].join("\n"),
    sinex: [SINEX_HEADER, "+SOLUTION/ESTIMATE", ...positions, "-SOLUTION/ESTIMATE", "%ENDSNX", ""].join("\n"),
    truth,
    count: lines.filter((line) => line.startsWith("11 ")).length,
  };
}
