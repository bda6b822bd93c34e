// Our side of bench/peers/orekit/FitLaser.java: the LAGEOS-2 ranges of February 2016. Argument: DATA_FOLDER
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  AbsoluteDate,
  fitLaserRanges,
  IsotropicRadiationSingleCoefficient,
  readCrd,
  readIcgem,
  readSinex,
  SolidEarthTideDisplacement,
  SpacecraftState,
  StationCatalog,
  Vector3D,
} from "gnsskit";
import { loadContext } from "./inputs.ts";

const data = process.argv[2];
const read = (name: string): Uint8Array => readFileSync(join(data, name));
const context = loadContext(data);
const catalog = new StationCatalog([readSinex(read("slr/slrf2014.snx")), readSinex(read("slr/eccentricities.snx"))]);
const guess = new SpacecraftState({
  date: AbsoluteDate.parse("2016-02-13T16:00:00 UTC"),
  position: new Vector3D(7526990, -9646310, 1464110),
  velocity: new Vector3D(3033, 1715, -4447),
  mass: 405.38,
});
const { rms, state } = fitLaserRanges(readCrd(read("slr/lageos2_20160214.npt")).passes, catalog, guess, {
  context,
  gravityField: readIcgem(read("gravity/eigen-6s-20.gfc"), { degree: 20 }).field,
  spacecraft: new IsotropicRadiationSingleCoefficient(0.2827, 1.134),
  centerOfMassOffset: 0.251,
  displacements: [new SolidEarthTideDisplacement(context)],
});
console.log(JSON.stringify({ rms, position: state.position.toArray() }));
