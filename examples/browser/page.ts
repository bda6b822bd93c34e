// Reading fields and writing results. Text always goes in as text, never as markup.
import { AbsoluteDate, GnssKitError, type TimeScaleLike } from "gnsskit";

export interface Message {
  readonly kind: "error" | "warning" | "hint";
  readonly text: string;
}

export function byId<E extends Element = HTMLInputElement>(id: string): E {
  return document.querySelector(`#${id}`) as E;
}

export function element(tag: string, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function showRows(id: string, rows: readonly (readonly string[])[]): void {
  const lines = rows.map((cells) => element("tr", ...cells.map((cell) => element("td", cell))));
  byId<HTMLTableElement>(id).tBodies[0].replaceChildren(...lines);
}

export function showMessages(id: string, messages: readonly Message[]): void {
  byId(id).replaceChildren(...messages.map(({ kind, text }) => Object.assign(element("p", text), { className: kind })));
}

/** The library's errors and warnings are written for people. */
export function sentence({ message, file, line }: { message: string; file?: string; line?: number }): string {
  if (file === undefined) return message[0].toUpperCase() + message.slice(1);
  return message.includes(file) ? message : `${file}${line === undefined ? "" : `, line ${line}`}: ${message}`;
}

/** A user's mistake as a message. Anything else is a fault, and is thrown on. */
export function refusal(error: unknown): Message {
  if (!(error instanceof GnssKitError)) throw error;
  return { kind: "error", text: sentence(error) };
}

export function numberIn(id: string, name: string): number {
  const text = byId(id).value.trim().replace("−", "-");
  if (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  const hint = text.includes(",") ? " with a decimal point" : "";
  throw new GnssKitError("INVALID_ARGUMENT", `${name} must be a number${hint}, got "${text}"`);
}

/** ISO 8601, in which a space may stand for the T. It is in `scale`, unless it ends with a scale or an offset. */
export function dateIn(id: string, scale: TimeScaleLike): AbsoluteDate {
  const text = byId(id).value.trim();
  const hasOwnScale = /[a-z]$|:.*[+-]/i.test(text);
  return AbsoluteDate.parse(text.replace(/^([\d-]+) +(?=\d\d:)/, "$1T"), hasOwnScale ? undefined : scale);
}

/** With no more decimals than it needs. */
export function dateText(date: AbsoluteDate, scale: TimeScaleLike): string {
  return date
    .format(scale)
    .replace("T", " ")
    .replace(/\.?0*$/, "");
}

export function thisMinute(): AbsoluteDate {
  return AbsoluteDate.fromJsDate(new Date(60_000 * Math.floor(Date.now() / 60_000)));
}
