import { describe, invalidArgument } from "../../errors/checks.ts";
import type { Frame } from "../../frames/frame.ts";
import { TabulatedEphemeris } from "../../orbits/tabulated/tabulated-ephemeris.ts";
import { byFirstEpoch, gather, inDateOrder, joinClocks } from "../input/merging.ts";
import type { Sp3File, Sp3Record, Sp3Satellite } from "./types.ts";

function better(earlier: Sp3Record, later: Sp3Record): Sp3Record {
  const chosen = later.predicted && !earlier.predicted ? earlier : later;
  return { ...chosen, maneuver: earlier.maneuver || later.maneuver };
}

function joinSatellite(id: string, parts: readonly Sp3Satellite[], frame: Frame): Sp3Satellite {
  const all = parts.flatMap((part) => part.records);
  const records = inDateOrder(all, ({ date }) => date, better);
  const maxGap = parts.reduce((longest, { ephemeris }) => Math.max(longest, ephemeris.maxGap), 0) || undefined;
  const accuracy = parts.reduce((worst, part) => Math.max(worst, part.accuracy ?? 0), 0) || undefined;
  const clocks = parts.map((part) => part.clock);
  const ephemeris = new TabulatedEphemeris(records, frame, { name: id, maxGap });
  return { id, accuracy, records, ephemeris, clock: joinClocks(clocks, id) };
}

/**
 * Joins SP3 files given in any order, so that interpolation runs across their ends. Where they overlap, a fitted
 * position beats a predicted one, and then the file that starts later wins. The header is the earliest file's.
 */
export function mergeSp3(files: readonly Sp3File[]): Sp3File {
  const ordered = byFirstEpoch(files, "readSp3");
  const [first] = ordered;
  for (const { frame } of ordered) {
    if (frame === undefined) throw invalidArgument("files", "results of readSp3", files);
    if (frame.getName() !== first.frame.getName()) {
      throw invalidArgument("the frame of each file", first.frame.getName(), frame.getName());
    }
  }
  if (ordered.length === 1) return first;
  const warnings = ordered.flatMap((file) => file.warnings);
  const products = new Set(ordered.map(({ agency, coordinateSystem }) => describe(`${agency} ${coordinateSystem}`)));
  if (products.size > 1) {
    const message = `orbits of different products are merged (${[...products].join(", ")}): they may jump where they meet`;
    warnings.push({ code: "MIXED_PRODUCTS", message });
  }
  const satellites = gather(ordered.map((file) => file.satellites));
  const epochs = ordered.flatMap((file) => file.epochs);
  return {
    ...first,
    interval: ordered.reduce((longest, file) => Math.max(longest, file.interval), 0),
    epochs: inDateOrder(epochs, (date) => date),
    satellites: new Map(satellites.map(([id, parts]) => [id, joinSatellite(id, parts, first.frame)])),
    warnings,
  };
}
