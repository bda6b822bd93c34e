import type { Warning } from "../../errors/error.ts";
import type { SsrVtecMessage } from "../../models/ionosphere/ssr-vtec-message.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { WEEK } from "../../time/gnss-date.ts";
import { openInput } from "../input/detect.ts";
import type { FileInput, ReadOptions } from "../input/source.ts";
import { checkReadOptions } from "../input/source.ts";
import { RtcmDecoder } from "./decoder.ts";

/** Options of {@link readRtcm}. */
export interface RtcmReadOptions extends ReadOptions {
  /** A date within half a week of the middle of the recording, which gives every message its `date`. */
  readonly near?: AbsoluteDate;
}

/** What a recording of an RTCM 3 stream holds. */
export interface RtcmFile {
  /** The VTEC messages, in the order received. */
  readonly messages: readonly SsrVtecMessage[];
  /** All good frames by message number, with the subtype for IGS SSR: `{ "1060": 12, "4076_201": 1 }`. */
  readonly counts: Readonly<Record<string, number>>;
  /** Bytes that belong to no good frame. */
  readonly skippedBytes: number;
  readonly warnings: readonly Warning[];
}

/** The messages moved by whole weeks, so that their middle is nearest to `near`. */
function centred(messages: SsrVtecMessage[], near: AbsoluteDate): SsrVtecMessage[] {
  const offset = (index: number): number => messages.at(index)?.date?.durationFrom(near) ?? 0;
  const weeks = Math.round((offset(0) + offset(-1)) / 2 / WEEK);
  return weeks === 0
    ? messages
    : messages.map((message) => ({ ...message, date: message.date?.shiftedBy(-weeks * WEEK) }));
}

/** Reads a recorded RTCM 3 stream, which may start and end in the middle of a frame. For a live one see `RtcmDecoder`. */
export function readRtcm(input: FileInput, options: RtcmReadOptions = {}): RtcmFile {
  checkReadOptions(options);
  const decoder = new RtcmDecoder({ near: options.near, name: options.name });
  const messages: SsrVtecMessage[] = [];
  for (const chunk of openInput(input, options, "rtcm3").chunks) {
    for (const message of decoder.push(chunk)) messages.push(message);
  }
  messages.push(...decoder.finish());
  return {
    messages: options.near === undefined ? messages : centred(messages, options.near),
    counts: decoder.getCounts(),
    skippedBytes: decoder.getSkippedBytes(),
    warnings: decoder.getWarnings(),
  };
}
