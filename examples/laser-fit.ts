// Fits a laser-ranged satellite. Name, in any order: CRD ranges, SINEX positions and eccentricities, IERS Earth
// orientation and, if you have one, an ICGEM gravity field.
//
//   npx tsx examples/laser-fit.ts lageos2_20160214.npt slrf2014.snx eccentricities.snx finals2000A.data
//
// The defaults are those of LAGEOS-2, with a rough orbit for 2016-02-13. For other days or satellites, give
//   --date "2016-02-13T16:00:00 UTC" --position=X,Y,Z --velocity=X,Y,Z   (GCRF, m and m/s)
//   --mass KG --area M2 --cr COEFFICIENT --offset METRES --target NAME --reject SIGMAS
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import {
  AbsoluteDate,
  DataContext,
  detectFormat,
  type FileFormat,
  fitLaserRanges,
  IsotropicRadiationSingleCoefficient,
  readCrd,
  readEarthOrientation,
  readIcgem,
  readSinex,
  SpacecraftState,
  StationCatalog,
  Vector3D,
  type Warning,
} from "gnsskit";

const FORMATS: readonly FileFormat[] = ["crd", "sinex", "earth-orientation", "icgem"];
/** s. A guess is of no use much further than this from the ranges. */
const REACH = 10 * 86_400;

const toVector = (text: string): Vector3D => Vector3D.fromArray(text.split(",").map(Number));

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      date: { type: "string", default: "2016-02-13T16:00:00 UTC" },
      position: { type: "string", default: "7526990,-9646310,1464110" },
      velocity: { type: "string", default: "3033,1715,-4447" },
      mass: { type: "string", default: "405.38" },
      area: { type: "string", default: "0.2827" },
      cr: { type: "string", default: "1.134" },
      offset: { type: "string", default: "0.251" },
      target: { type: "string" },
      reject: { type: "string" },
    },
  });
  const files = positionals.map((name) => {
    const bytes = readFileSync(name);
    const format = detectFormat(bytes, { name });
    if (!FORMATS.includes(format)) throw new Error(`${name} is ${format}, and not one of ${FORMATS.join(", ")}`);
    return { name, bytes, format };
  });
  const warnings: Warning[] = [];
  function readAll<F extends { warnings: readonly Warning[] }>(
    format: FileFormat,
    read: (bytes: Uint8Array, options: { name: string }) => F,
  ): F[] {
    const contents = files.filter((file) => file.format === format).map(({ bytes, name }) => read(bytes, { name }));
    warnings.push(...contents.flatMap((file) => file.warnings));
    return contents;
  }

  const passes = readAll("crd", readCrd).flatMap((file) => file.passes);
  const sinex = readAll("sinex", readSinex);
  if (passes.length === 0 || sinex.length === 0) {
    throw new Error("name at least a CRD file of ranges and a SINEX file of stations, and best an IERS file too");
  }
  const earthOrientation = readAll("earth-orientation", readEarthOrientation).map((file) => file.earthOrientation);
  const field = readAll("icgem", readIcgem)[0]?.field;
  const guess = new SpacecraftState({
    date: AbsoluteDate.parse(values.date, "UTC"),
    position: toVector(values.position),
    velocity: toVector(values.velocity),
    mass: Number(values.mass),
  });
  if (passes.every(({ start }) => Math.abs(start.durationFrom(guess.date)) > REACH)) {
    throw new Error(`the ranges start at ${passes[0].start}: give --date, --position and --velocity near then`);
  }

  const fit = fitLaserRanges(passes, new StationCatalog(sinex), guess, {
    context: new DataContext({ earthOrientation }),
    gravityField: field?.truncate(Math.min(field.degree, 70)),
    spacecraft: new IsotropicRadiationSingleCoefficient(Number(values.area), Number(values.cr)),
    centerOfMassOffset: Number(values.offset),
    target: values.target,
    outlierThreshold: values.reject === undefined ? undefined : Number(values.reject),
  });

  for (const { message } of [...warnings, ...fit.warnings]) console.error(`warning: ${message}`);
  console.log(`${fit.ranges} ranges, ${(100 * fit.rms).toFixed(1)} cm RMS, ${fit.result.iterations} iterations\n`);
  console.log("station  ranges  rejected  mean (cm)  RMS (cm)");
  for (const { station = "", count, rejected, mean, rms } of fit.result.byStation) {
    const centimetres = [mean, rms].map(([value]) => (count === 0 ? "-" : (100 * value).toFixed(1)).padStart(10));
    console.log(`${station.padEnd(8)}${`${count}`.padStart(7)}${`${rejected}`.padStart(10)} ${centimetres.join("")}`);
  }
  console.log(`\nGCRF at ${fit.state.date}`);
  for (const [i, { name, value, sigma }] of fit.result.parameters.entries()) {
    const [digits, unit] = i < 3 ? [3, "m"] : [6, "m/s"];
    console.log(`${name} ${value.toFixed(digits).padStart(15)} ± ${sigma.toFixed(digits)} ${unit}`);
  }
}

try {
  main();
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
