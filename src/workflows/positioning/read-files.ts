import { checkOptions, invalidArgument } from "../../errors/checks.ts";
import { GnssKitError, type Warning } from "../../errors/error.ts";
import { readAntex } from "../../formats/antex/read-antex.ts";
import { mergeClocks } from "../../formats/clock/merge-clocks.ts";
import { readClock } from "../../formats/clock/read-clock.ts";
import { readEarthOrientation } from "../../formats/eop/read-earth-orientation.ts";
import { detectFormat, type FileFormat, FORMAT_TITLES } from "../../formats/input/detect.ts";
import { fileWarning } from "../../formats/input/faults.ts";
import type { NamedInput } from "../../formats/input/source.ts";
import { readIonosphere } from "../../formats/ionex/read-ionosphere.ts";
import { readLeapSeconds } from "../../formats/leap-seconds/read-leap-seconds.ts";
import { mergeNavigation } from "../../formats/navigation/navigation-data.ts";
import { readNavigation } from "../../formats/navigation/read-navigation.ts";
import { mergeObservations } from "../../formats/observations/merge-observations.ts";
import { readObservations } from "../../formats/observations/read-observations.ts";
import type { ObservationFile } from "../../formats/observations/types.ts";
import { mergeSp3 } from "../../formats/sp3/merge-sp3.ts";
import { readSp3 } from "../../formats/sp3/read-sp3.ts";
import { DataContext } from "../../frames/data-context.ts";
import { AntennaCatalog } from "../../models/antenna/antenna-catalog.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { checkMethodName, checkSystems } from "./options.ts";
import type { PositioningData, PositioningMethod } from "./types.ts";

/** Options of {@link readPositioningFiles}. What the method or the systems do not need is not read. */
export interface PositioningReadOptions {
  /** Default: `ppp` if there is an SP3 file. */
  readonly method?: PositioningMethod;
  /** Default: all that the method can use. */
  readonly systems?: readonly string[];
}

const COMMON_FORMATS: readonly FileFormat[] = ["rinex-observation", "leap-seconds", "earth-orientation"];
/** Navigation and antenna files are given by habit to either method, so they draw no warning. */
const EXPECTED_FORMATS: Readonly<Record<PositioningMethod, readonly FileFormat[]>> = {
  ppp: [...COMMON_FORMATS, "sp3", "rinex-clock", "antex", "rinex-navigation"],
  "single-point": [...COMMON_FORMATS, "rinex-navigation", "ionex", "rtcm3", "antex"],
};

/** The files by format, and the warnings of reading them. */
class SortedFiles {
  readonly warnings: Warning[] = [];
  private readonly byFormat: Map<FileFormat, NamedInput[]> = new Map();

  constructor(files: readonly NamedInput[]) {
    if (!Array.isArray(files)) throw invalidArgument("files", "an array of { input, name }", files);
    for (const file of files) {
      const input: unknown = file?.input;
      if (input === undefined || (typeof input === "object" && input !== null && "next" in input)) {
        throw invalidArgument("each file's input", "bytes, text, or an iterable that can be read twice", input);
      }
      try {
        const format = detectFormat(file.input, { name: file.name });
        this.byFormat.set(format, [...this.of(format), file]);
      } catch (error) {
        // A folder of products also holds biases, attitudes and notes. An empty file or a web page is still an error.
        if (!(error instanceof GnssKitError && error.code === "UNKNOWN_FORMAT")) throw error;
        this.warnings.push({ code: "UNUSED_FILE", message: `${error.message}; it is ignored`, file: file.name });
      }
    }
  }

  of(format: FileFormat): readonly NamedInput[] {
    return this.byFormat.get(format) ?? [];
  }

  /** Reads and joins the files of one format, and keeps the warnings. Undefined if there are none. */
  read<F, M extends { readonly warnings: readonly Warning[] }>(
    format: FileFormat,
    read: (file: NamedInput) => F,
    merge: (files: F[]) => M,
  ): M | undefined {
    if (this.of(format).length === 0) return undefined;
    const merged = merge(this.of(format).map(read));
    this.warnings.push(...merged.warnings);
    return merged;
  }

  warnOfUnused(method: PositioningMethod): void {
    for (const [format, files] of this.byFormat) {
      if (EXPECTED_FORMATS[method].includes(format)) continue;
      const user =
        method === "ppp" ? "PPP" : this.byFormat.has("sp3") ? "single point" : "single point (there is no SP3 file)";
      for (const { name: file } of files) {
        this.warnings.push(fileWarning("UNUSED_FILE", `${FORMAT_TITLES[format]} is not used by ${user}`, { file }));
      }
    }
  }
}

function listed<F extends { readonly warnings: readonly Warning[] }>(files: F[]): { files: F[]; warnings: Warning[] } {
  return { files, warnings: files.flatMap((file) => file.warnings) };
}

function readContext(sorted: SortedFiles): DataContext {
  const leaps = sorted.read("leap-seconds", ({ input, name }) => readLeapSeconds(input, { name }), listed);
  const leapSeconds = leaps?.files.at(-1)?.leapSeconds;
  const context = leapSeconds === undefined ? DataContext.DEFAULT : new DataContext({ leapSeconds });
  const read = ({ input, name }: NamedInput): ReturnType<typeof readEarthOrientation> =>
    readEarthOrientation(input, { name, context });
  const earthOrientation = sorted.read("earth-orientation", read, listed)?.files.map((file) => file.earthOrientation);
  return earthOrientation === undefined ? context : new DataContext({ leapSeconds, earthOrientation });
}

function firstDate(observations: ObservationFile): AbsoluteDate | undefined {
  if (observations.header.firstEpoch !== undefined) return observations.header.firstEpoch;
  for (const { date } of observations.epochs()) return date;
  return undefined;
}

/**
 * Sorts files by their content, reads them and merges those of one kind: observations, navigation, SP3, clocks, ANTEX,
 * IONEX, RTCM, Earth orientation and leap seconds. The observations are only opened, and are read as they are solved.
 * A file is opened more than once, so its input cannot be a one-pass iterator.
 */
export function readPositioningFiles(
  files: readonly NamedInput[],
  options: PositioningReadOptions = {},
): PositioningData {
  checkOptions(options, ["method", "systems"]);
  const sorted = new SortedFiles(files);
  const { warnings } = sorted;
  const method = checkMethodName(options.method ?? (sorted.of("sp3").length > 0 ? "ppp" : "single-point"));
  const systems = checkSystems(method, options.systems);
  if (sorted.of("rinex-observation").length === 0) {
    const ignored = warnings.map(({ message }) => ` (${message})`).at(0) ?? "";
    throw new GnssKitError(
      "MISSING_DATA",
      `there is no RINEX observation file among the ${files.length} given${ignored}`,
    );
  }
  sorted.warnOfUnused(method);
  const context = readContext(sorted);
  const observations = mergeObservations(
    sorted.of("rinex-observation").map(({ input, name }) => readObservations(input, { name, context, systems })),
  );
  if (method === "ppp") {
    const orbits = sorted.read("sp3", ({ input, name }) => readSp3(input, { name, context, systems }), mergeSp3);
    const clockOptions = { context, systems, receivers: false };
    const clocks = sorted.read(
      "rinex-clock",
      ({ input, name }) => readClock(input, { name, ...clockOptions }),
      mergeClocks,
    );
    const antex = sorted.read("antex", ({ input, name }) => readAntex(input, { name, context }), listed);
    const antennas = antex && new AntennaCatalog(antex.files.flatMap((file) => file.antennas));
    return { observations, orbits, clocks, antennas, context, warnings };
  }
  const readOne = ({ input, name }: NamedInput): ReturnType<typeof readNavigation> =>
    readNavigation(input, { name, context });
  const navigation = sorted.read("rinex-navigation", readOne, mergeNavigation);
  const maps = [...sorted.of("ionex"), ...sorted.of("rtcm3")];
  const ionosphere = maps.length === 0 ? undefined : readIonosphere(maps, { context, near: firstDate(observations) });
  warnings.push(...(ionosphere?.warnings ?? []));
  return { observations, navigation, ionosphere: ionosphere?.model, context, warnings };
}
