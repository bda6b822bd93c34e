// From dropped files to orbits and ionospheric models.
import {
  type AbsoluteDate,
  DataContext,
  detectFormat,
  FILE_LIMITS,
  type FileFormat,
  GlobalIonosphereMapModel,
  GNSSDate,
  GnssKitError,
  type IonosphericModel,
  mergeSp3,
  readIonex,
  readRtcm,
  readSp3,
  type Sp3File,
  SsrVtecStreamModel,
  type Warning,
} from "gnsskit";

export interface DroppedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly format: FileFormat;
}

/** Files of one kind. They are asked about a date because an RTCM stream does not say which week it is from. */
export interface Source<T> {
  readonly title: string;
  readonly warnings: readonly Warning[];
  near(date: AbsoluteDate): { readonly start: AbsoluteDate; readonly end: AbsoluteDate; readonly data: T };
}

/** In the order of reading: of files dropped together, the orbits have the last word on the date. */
export const FORMATS: readonly FileFormat[] = ["rtcm3", "ionex", "sp3"];
/** s for which a VTEC message is used. */
const MAX_AGE = 1800;

/** Recognises a file by its content, compressed or not. */
export async function openFile(file: File): Promise<DroppedFile> {
  const { name, size } = file;
  if (size > FILE_LIMITS.bytes) {
    throw new GnssKitError("LIMIT_EXCEEDED", `it is over ${FILE_LIMITS.bytes / 2 ** 30} GiB`, { file: name });
  }
  const buffer = await file.arrayBuffer().catch((cause: unknown) => {
    throw new GnssKitError("FILE_ACCESS", "it cannot be read (is it a folder?)", { file: name, cause });
  });
  const bytes = new Uint8Array(buffer);
  const format = detectFormat(bytes, { name });
  if (FORMATS.includes(format)) return { name, bytes, format };
  const message = `its format is ${format}, and this page takes SP3, IONEX and RTCM 3`;
  throw new GnssKitError("WRONG_FORMAT", message, { file: name });
}

const namesOf = (files: readonly DroppedFile[]): string => files.map(({ name }) => name).join(", ");

export function readOrbits(files: readonly DroppedFile[]): Source<Sp3File> {
  const data = mergeSp3(files.map(({ bytes, name }) => readSp3(bytes, { name })));
  const { epochs, satellites, warnings } = data;
  if (satellites.size === 0) throw new GnssKitError("MISSING_DATA", "there are no positions", { file: namesOf(files) });
  return {
    title: `${namesOf(files)}: SP3 orbits of ${satellites.size} satellite${satellites.size === 1 ? "" : "s"}`,
    warnings,
    near: () => ({ start: epochs[0], end: epochs[epochs.length - 1], data }),
  };
}

export function readMaps(files: readonly DroppedFile[]): Source<IonosphericModel> {
  const maps = files.map(({ bytes, name }) => readIonex(bytes, { name }));
  const data = new GlobalIonosphereMapModel(maps);
  return {
    title: `${namesOf(files)}: IONEX maps`,
    warnings: maps.flatMap(({ warnings }) => warnings),
    near: () => ({ start: data.getMinDate(), end: data.getMaxDate(), data }),
  };
}

export function readStreams(files: readonly DroppedFile[]): Source<IonosphericModel> {
  const streams = files.map(({ bytes, name }) => readRtcm(bytes, { name }));
  const messages = streams.flatMap((stream) => stream.messages);
  if (messages.length === 0) {
    const message = "the stream has no usable VTEC message (1264 or 4076_201)";
    throw new GnssKitError("MISSING_DATA", message, { file: namesOf(files) });
  }
  return {
    title: `${namesOf(files)}: RTCM 3 ionosphere. It has no week number, so the week comes from the date below.`,
    warnings: streams.flatMap(({ warnings }) => warnings),
    near(date) {
      const dateOf = (epoch: number, near: AbsoluteDate): AbsoluteDate =>
        GNSSDate.fromSecondsInWeek(epoch, "GPS", near).getDate();
      const middle = dateOf(messages[messages.length >> 1].epoch, date);
      const dated = messages
        .map((message) => ({ ...message, date: dateOf(message.epoch, middle) }))
        .sort((a, b) => a.date.durationFrom(b.date));
      const data = new SsrVtecStreamModel(DataContext.DEFAULT.earth, dated, { maxAge: MAX_AGE });
      return { start: dated[0].date, end: dated[dated.length - 1].date.shiftedBy(MAX_AGE), data };
    },
  };
}
