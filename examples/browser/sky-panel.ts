import {
  type AbsoluteDate,
  DEGREE,
  GeodeticPoint,
  type IonosphericModel,
  SIGNAL_FREQUENCIES,
  type SignalName,
  type Sp3File,
} from "gnsskit";
import {
  byId,
  dateIn,
  dateText,
  element,
  type Message,
  numberIn,
  refusal,
  sentence,
  showMessages,
  showRows,
  thisMinute,
} from "./page.ts";
import { type Delays, delaysTowards, type Scene, satellitesInView, type Target } from "./sky.ts";
import { drawSatellites, drawShading } from "./sky-drawing.ts";
import { type DroppedFile, FORMATS, openFile, readMaps, readOrbits, readStreams, type Source } from "./sources.ts";

interface Span {
  readonly start: AbsoluteDate;
  readonly end: AbsoluteDate;
}

const MAX_WARNINGS = 4;
/** What the table lists when there are no satellites. */
const FIXED_TARGETS: readonly Target[] = [
  { name: "Zenith", azimuth: 0, elevation: 90 * DEGREE },
  ...[45, 15, 5].flatMap((degrees) =>
    ["North", "East", "South", "West"].map((name, i) => ({
      name,
      azimuth: 90 * i * DEGREE,
      elevation: degrees * DEGREE,
    })),
  ),
];

const loaded: { orbits?: Source<Sp3File>; ionosphere?: Source<IonosphericModel> } = {};
/** The last good date, and the dates that the slider spans. */
let date: AbsoluteDate;
let sliderSpan: Span | undefined;

const holds = ({ start, end }: Span, when: AbsoluteDate): boolean => !when.isBefore(start) && !when.isAfter(end);
const spanText = ({ start, end }: Span): string => `${dateText(start, "GPS")} to ${dateText(end, "GPS")} GPS`;

/** The dates that both kinds of file cover or, if there are none, those of the `preferred` kind. */
function usefulSpan(preferred: keyof typeof loaded): Span | undefined {
  const orbits = loaded.orbits?.near(date);
  const ionosphere = loaded.ionosphere?.near(orbits === undefined || holds(orbits, date) ? date : orbits.start);
  if (orbits === undefined || ionosphere === undefined) return orbits ?? ionosphere;
  const start = orbits.start.isAfter(ionosphere.start) ? orbits.start : ionosphere.start;
  const end = orbits.end.isBefore(ionosphere.end) ? orbits.end : ionosphere.end;
  return start.isAfter(end) ? { orbits, ionosphere }[preferred] : { start, end };
}

function showLoaded(): void {
  const items = (["orbits", "ionosphere"] as const).flatMap((kind) => {
    const source = loaded[kind];
    if (source === undefined) return [];
    const remove = element("button", "Remove");
    remove.addEventListener("click", () => {
      loaded[kind] = undefined;
      showMessages("file-messages", []);
      update();
    });
    const span = Object.assign(element("div", spanText(source.near(date))), { className: "note" });
    return element("li", element("div", source.title, span), remove);
  });
  byId("loaded").replaceChildren(...items);

  const orbits = loaded.orbits?.near(date);
  sliderSpan = usefulSpan(orbits !== undefined && holds(orbits, date) ? "orbits" : "ionosphere");
  const slider = byId("slider");
  slider.hidden = sliderSpan === undefined;
  if (sliderSpan === undefined) return;
  slider.max = String(Math.floor(sliderSpan.end.durationFrom(sliderSpan.start) / 60));
  slider.value = String(date.durationFrom(sliderSpan.start) / 60);
}

function readScene(messages: Message[]): Scene {
  date = dateIn("sky-date", "GPS");
  const site = GeodeticPoint.fromDegrees(
    numberIn("latitude", "the latitude"),
    numberIn("longitude", "the longitude"),
    numberIn("height", "the height"),
  );
  const files = loaded.ionosphere?.near(date);
  const isCovered = files !== undefined && holds(files, date);
  if (files !== undefined && !isCovered) {
    messages.push({ kind: "warning", text: `The ionosphere is left out: its file covers ${spanText(files)}.` });
  }
  return { site, date, signal: byId("signal").value as SignalName, ionosphere: isCovered ? files.data : undefined };
}

function findSatellites(scene: Scene, messages: Message[]): Target[] {
  const orbits = loaded.orbits?.near(scene.date);
  if (orbits === undefined) return [];
  const satellites = satellitesInView(orbits.data, scene);
  if (satellites === undefined) {
    const why = holds(orbits, scene.date) ? "too few positions around this date" : `positions from ${spanText(orbits)}`;
    messages.push({ kind: "warning", text: `No satellites are shown: the SP3 file has ${why}.` });
  } else if (satellites.length === 0)
    messages.push({ kind: "hint", text: "No satellite is 5° or more above the horizon." });
  return satellites ?? [];
}

function showScene(scene: Scene, messages: Message[]): void {
  const choice = byId("shown");
  if (scene.ionosphere === undefined) choice.value = "troposphere";
  else if (choice.disabled) choice.value = "total";
  choice.disabled = scene.ionosphere === undefined;
  let hasBlanks = false;
  drawShading((direction) => {
    const delays = delaysTowards(direction, scene);
    hasBlanks ||= scene.ionosphere !== undefined && delays.ionosphere === undefined;
    return delays[choice.value as keyof Delays];
  });
  if (hasBlanks)
    messages.push({ kind: "warning", text: "The ionosphere file has no value for some or all of this sky." });

  const satellites = findSatellites(scene, messages);
  drawSatellites(satellites);
  const rows = (satellites.length > 0 ? satellites : FIXED_TARGETS).map((target) => {
    const { troposphere, ionosphere, total } = delaysTowards(target, scene);
    const angles = [target.azimuth, target.elevation].map((angle) => (angle / DEGREE).toFixed(1));
    return [target.name, ...angles, ...[troposphere, ionosphere, total].map((metres) => metres?.toFixed(3) ?? "–")];
  });
  showRows("sky-table", rows);
}

function update(): void {
  const messages: Message[] = [];
  try {
    showScene(readScene(messages), messages);
  } catch (error) {
    messages.push(refusal(error));
  }
  byId("sky-result").hidden = messages.some(({ kind }) => kind === "error");
  showMessages("sky-messages", messages);
  showLoaded();
}

function setDate(next: AbsoluteDate): void {
  date = next;
  byId("sky-date").value = dateText(date, "GPS");
}

/** Files of one kind replace the earlier ones, and move the date to where they have data. */
function take(files: readonly DroppedFile[]): Message[] {
  const { format } = files[0];
  const kind = format === "sp3" ? "orbits" : "ionosphere";
  if (kind === "orbits") loaded.orbits = readOrbits(files);
  else loaded.ionosphere = format === "ionex" ? readMaps(files) : readStreams(files);
  const span = usefulSpan(kind) as Span;
  if (!holds(span, date)) setDate(span.start);
  const texts = (loaded[kind]?.warnings ?? []).map(sentence);
  if (texts.length > MAX_WARNINGS)
    texts.splice(MAX_WARNINGS - 1, texts.length, `And ${texts.length - MAX_WARNINGS + 1} more warnings.`);
  return texts.map((text) => ({ kind: "warning", text }));
}

/** A file that is refused changes nothing. */
async function addFiles(files: readonly File[]): Promise<void> {
  byId("sky").ariaBusy = "true";
  showMessages("file-messages", [{ kind: "hint", text: "Reading…" }]);
  const messages: Message[] = [];
  const opened: DroppedFile[] = [];
  for (const file of files) {
    try {
      opened.push(await openFile(file));
    } catch (error) {
      messages.push(refusal(error));
    }
  }
  for (const format of FORMATS) {
    const alike = opened.filter((file) => file.format === format);
    try {
      if (alike.length > 0) messages.push(...take(alike));
    } catch (error) {
      messages.push(refusal(error));
    }
  }
  showMessages("file-messages", messages);
  update();
  byId("sky").ariaBusy = "false";
}

export function startSkyPanel(): void {
  for (const [name, hertz] of Object.entries(SIGNAL_FREQUENCIES)) {
    byId("signal").append(new Option(`${name}, ${hertz / 1e6} MHz`, name));
  }
  const picker = byId("files");
  byId("sky").addEventListener("input", ({ target }) => {
    if (target === picker) return;
    if (target === byId("slider") && sliderSpan) setDate(sliderSpan.start.shiftedBy(60 * byId("slider").valueAsNumber));
    update();
  });
  picker.addEventListener("change", () => {
    addFiles([...(picker.files ?? [])]);
    // So that the same file can be chosen again.
    picker.value = "";
  });
  // Anywhere on the page: a near miss would make the browser leave it for the file.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") addFiles([...event.dataTransfer.files]);
    });
  }
  setDate(thisMinute());
  update();
}
