import { type AbsoluteDate, GNSSDate, type SatelliteSystem, TimeOffset, type TimeScaleName, TimeScales } from "gnsskit";
import { byId, dateIn, dateText, type Message, numberIn, refusal, showMessages, showRows, thisMinute } from "./page.ts";

const SYSTEMS: readonly (readonly [SatelliteSystem, string])[] = [
  ["GPS", "GPS"],
  ["GALILEO", "Galileo"],
  ["BEIDOU", "BeiDou"],
  ["QZSS", "QZSS"],
  ["NAVIC", "NavIC"],
];

const chosenSystem = (): SatelliteSystem => byId("week-system").value as SatelliteSystem;
const chosenScale = (): TimeScaleName => byId("week-scale").value as TimeScaleName;

function weekTexts(date: AbsoluteDate, system: SatelliteSystem): [week: string, seconds: string] {
  const gnss = new GNSSDate(date, system);
  return [String(gnss.getWeekNumber()), gnss.getSplitSecondsInWeek().toString()];
}

function fromDate(): AbsoluteDate {
  const date = dateIn("week-date", chosenScale());
  [byId("week-number").value, byId("week-seconds").value] = weekTexts(date, chosenSystem());
  return date;
}

function fromWeek(messages: Message[]): AbsoluteDate {
  const week = numberIn("week-number", "the week");
  numberIn("week-seconds", "the seconds of week");
  // A double would lose the nanoseconds.
  const seconds = TimeOffset.parse(byId("week-seconds").value.trim());
  const date = GNSSDate.fromFullWeek(week, seconds, chosenSystem()).getDate();
  byId("week-date").value = dateText(date, chosenScale());

  const today = thisMinute().getComponents("UTC").date;
  const recent = week < 0 ? undefined : new GNSSDate(week, seconds, chosenSystem(), today);
  if (recent !== undefined && recent.getWeekNumber() !== week) {
    const reading = `week ${recent.getWeekNumber()}, ${dateText(recent.getDate(), "UTC")} UTC`;
    messages.push({ kind: "hint", text: `If ${week} is a broadcast week that has rolled over, it means ${reading}.` });
  }
  return date;
}

function convert(read: (messages: Message[]) => AbsoluteDate): void {
  const messages: Message[] = [];
  try {
    const date = read(messages);
    showRows(
      "week-table",
      SYSTEMS.map(([system, name]) => [
        name,
        dateText(date, TimeScales.DEFAULT.get(system)),
        ...weekTexts(date, system),
      ]),
    );
    if (TimeScales.DEFAULT.isPastLeapSecondExpiry(date)) {
      const text = `Leap seconds are known until ${TimeScales.DEFAULT.leapSeconds.expiry}: later, UTC may be whole seconds off.`;
      messages.push({ kind: "warning", text });
    }
  } catch (error) {
    messages.push(refusal(error));
    for (const id of read === fromDate ? ["week-number", "week-seconds"] : ["week-date"]) byId(id).value = "";
    showRows(
      "week-table",
      SYSTEMS.map(([, name]) => [name, "–", "–", "–"]),
    );
  }
  showMessages("week-messages", messages);
}

/** The row that was typed in last is the question, and the other is the answer. */
export function startWeekConverter(): void {
  byId("week-system").append(...SYSTEMS.map(([system, name]) => new Option(name, system)));
  let source: (messages: Message[]) => AbsoluteDate = fromDate;
  byId("weeks").addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement) source = target.id === "week-date" ? fromDate : fromWeek;
    convert(source);
  });
  byId("week-date").value = dateText(thisMinute(), "UTC");
  convert(source);
}
