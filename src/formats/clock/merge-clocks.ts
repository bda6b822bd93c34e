import { describe, invalidArgument } from "../../errors/checks.ts";
import type { TabulatedClock } from "../../orbits/tabulated/tabulated-clock.ts";
import { byFirstEpoch, gather, inDateOrder, joinClocks } from "../input/merging.ts";
import type { ClockFile } from "./types.ts";

function joinAll(maps: readonly ReadonlyMap<string, TabulatedClock>[]): Map<string, TabulatedClock> {
  return new Map(gather(maps).map(([name, clocks]) => [name, joinClocks(clocks, name)]));
}

/** Joins clock files given in any order. Where they overlap, the file that starts later wins. */
export function mergeClocks(files: readonly ClockFile[]): ClockFile {
  const ordered = byFirstEpoch(files, "readClock");
  if (ordered.some((file) => file.receivers === undefined))
    throw invalidArgument("files", "results of readClock", files);
  if (ordered.length === 1) return ordered[0];
  const warnings = ordered.flatMap((file) => file.warnings);
  const centers = new Set(ordered.map((file) => describe(file.analysisCenter)));
  if (centers.size > 1) {
    const message = `clocks of different centres are merged (${[...centers].join(", ")}): their reference clocks differ`;
    warnings.push({ code: "MIXED_PRODUCTS", message });
  }
  const epochs = ordered.flatMap((file) => file.epochs);
  return {
    ...ordered[0],
    epochs: inDateOrder(epochs, (date) => date),
    satellites: joinAll(ordered.map((file) => file.satellites)),
    receivers: joinAll(ordered.map((file) => file.receivers)),
    warnings,
  };
}
