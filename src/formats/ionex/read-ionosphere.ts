import { invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import { DataContext } from "../../frames/data-context.ts";
import { GlobalIonosphereMapModel } from "../../models/ionosphere/global-ionosphere-map.ts";
import type { IonosphericModel } from "../../models/ionosphere/ionospheric-model.ts";
import { KlobucharSeriesModel } from "../../models/ionosphere/klobuchar-series.ts";
import { SsrVtecStreamModel, type SsrVtecStreamOptions } from "../../models/ionosphere/ssr-vtec-stream.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import { type FileFormat, FORMAT_TITLES, openInput } from "../input/detect.ts";
import { fileError, fileWarning } from "../input/faults.ts";
import { checkReadOptions, type FileInput, type NamedInput, type ReadOptions } from "../input/source.ts";
import { mergeNavigation, type NavigationFile } from "../navigation/navigation-data.ts";
import { readNavigation } from "../navigation/read-navigation.ts";
import { type RtcmFile, readRtcm } from "../rtcm/read-rtcm.ts";
import { type IonexFile, readIonex } from "./read-ionex.ts";

/** Options of {@link readIonosphere}. `maxAge` is for RTCM messages. */
export interface IonosphereReadOptions extends ReadOptions, SsrVtecStreamOptions {
  /** About when the model will be used. RTCM needs it to know the week; broadcast coefficients far from it get a warning. */
  readonly near?: AbsoluteDate;
}

/** A model made from files, and the kind of file it came from. */
export interface IonosphereData {
  readonly model: IonosphericModel;
  readonly format: "rtcm3" | "ionex" | "rinex-navigation";
  readonly warnings: readonly Warning[];
}

function inputsOf(files: FileInput | readonly NamedInput[], name: string | undefined): readonly NamedInput[] {
  if (!Array.isArray(files)) return [{ input: files as FileInput, name }];
  if (files.length === 0) throw invalidArgument("files", "one or more ionosphere files", files);
  return files.every((file) => file?.input !== undefined) ? files : [{ input: files, name }];
}

function fromStreams(streams: readonly RtcmFile[], options: IonosphereReadOptions): IonosphereData {
  const messages = streams.flatMap((stream) => stream.messages);
  const warnings = streams.flatMap((stream) => stream.warnings);
  if (messages.length === 0) {
    const types = [...new Set(streams.flatMap((stream) => Object.keys(stream.counts)))].slice(0, 20).join(", ");
    const why = warnings.find(({ code }) => code === "RTCM_MESSAGE_DROPPED")?.message ?? `it has ${types}`;
    const cut = warnings.some(({ code }) => code === "TRUNCATED_FILE") ? ", and it stops inside a frame" : "";
    const message = `the stream has no usable VTEC message (1264 or 4076_201): ${why}${cut}`;
    throw fileError("MISSING_DATA", message, { file: options.name });
  }
  const { earth } = options.context ?? DataContext.DEFAULT;
  return { model: new SsrVtecStreamModel(earth, messages, { maxAge: options.maxAge }), format: "rtcm3", warnings };
}

function fromNavigation(files: readonly NavigationFile[], { near, name: file }: IonosphereReadOptions): IonosphereData {
  const { klobuchar, start, end, warnings: own } = mergeNavigation(files);
  const sets = klobuchar.filter(({ system }) => system === "GPS");
  if (sets.length === 0) {
    const message = "there are no GPS ionosphere coefficients: no ION ALPHA or GPSA header line, and no ION record";
    throw fileError("MISSING_DATA", message, { file });
  }
  const warnings = [...own];
  if (near && start && end && Math.max(start.durationFrom(near), near.durationFrom(end)) > DAY) {
    const span = `${start.format("GPS", 0)} to ${end.format("GPS", 0)}`;
    const message = `the broadcast ionosphere is that of ${span}, over a day from ${near.toString("GPS", 0)}`;
    warnings.push(fileWarning("STALE_IONOSPHERE", message, { file }));
  }
  return { model: new KlobucharSeriesModel(sets), format: "rinex-navigation", warnings };
}

/**
 * Turns an RTCM 3 recording, IONEX maps or a RINEX navigation file into a model, recognising it by content.
 * Several files of one kind, each given as `{ input, name }`, are merged.
 */
export function readIonosphere(
  files: FileInput | readonly NamedInput[],
  options: IonosphereReadOptions = {},
): IonosphereData {
  checkReadOptions(options);
  if (options.near !== undefined) checkFiniteDate("near", options.near);
  const inputs = inputsOf(files, options.name);
  const maps: IonexFile[] = [];
  const streams: RtcmFile[] = [];
  const navigation: NavigationFile[] = [];
  let firstFormat: FileFormat | undefined;
  for (const { input, name } of inputs) {
    const own = { ...options, name };
    const { format, chunks } = openInput(input, own);
    const refusal = (expected: string): Error =>
      fileError("WRONG_FORMAT", `this is ${FORMAT_TITLES[format]}, not ${expected}`, { file: name });
    try {
      firstFormat ??= format;
      if (format !== firstFormat) throw refusal(`${FORMAT_TITLES[firstFormat]} like the first: give files of one kind`);
      if (format === "ionex") maps.push(readIonex(chunks, own));
      else if (format === "rinex-navigation") navigation.push(readNavigation(chunks, own));
      else if (format !== "rtcm3") throw refusal("an RTCM 3 stream, an IONEX file or a RINEX navigation file");
      else if (own.near !== undefined) streams.push(readRtcm(chunks, own));
      else throw invalidArgument("near", "a date, since an RTCM message gives only its second of week", own.near);
    } finally {
      chunks.return();
    }
  }
  const named = { ...options, name: inputs.length === 1 ? inputs[0].name : undefined };
  if (firstFormat === "rtcm3") return fromStreams(streams, named);
  if (firstFormat === "rinex-navigation") return fromNavigation(navigation, named);
  return { model: new GlobalIonosphereMapModel(maps), format: "ionex", warnings: maps.flatMap((map) => map.warnings) };
}
