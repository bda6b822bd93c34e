import { checkOptions, invalidArgument } from "../../errors/checks.ts";
import type { Warning } from "../../errors/error.ts";
import type { SsrVtecMessage } from "../../models/ionosphere/ssr-vtec-message.ts";
import { type AbsoluteDate, checkFiniteDate } from "../../time/absolute-date.ts";
import { GNSSDate } from "../../time/gnss-date.ts";
import { crc24q } from "../input/checksums.ts";
import { type FileWarningCode, WarningLog } from "../input/faults.ts";
import { decodeVtec, isVtecType, messageType } from "./vtec-payload.ts";

/** Options of an {@link RtcmDecoder}. */
export interface RtcmDecoderOptions {
  /** A date within half a week of the first message, which gives every message its `date`. */
  readonly near?: AbsoluteDate;
  /** The stream's name, for warnings only. */
  readonly name?: string;
}

const PREAMBLE = 0xd3;
const HEADER_BYTES = 3;
const CRC_BYTES = 3;
/** Room for several frames of the largest size, 1029 bytes. */
const BUFFER_BYTES = 8192;

/**
 * Finds the frames in RTCM 3 bytes that arrive in pieces of any size, and decodes the VTEC messages (IGS IM201 and
 * RTCM 1264). Other messages are counted. Bytes that fail the CRC are skipped, up to the next good frame.
 */
export class RtcmDecoder {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly log = new WarningLog();
  private readonly counts: Record<string, number> = {};
  private readonly name: string | undefined;
  private near: AbsoluteDate | undefined;
  private filled = 0;
  /** Places in the stream: of the buffer's first byte, and of the end of the last good frame. */
  private bufferOffset = 0;
  private goodEnd = 0;
  private framedBytes = 0;

  constructor(options: RtcmDecoderOptions = {}) {
    checkOptions(options, ["near", "name"]);
    this.near = options.near === undefined ? undefined : checkFiniteDate("near", options.near);
    this.name = options.name;
  }

  /** Takes the next bytes, and returns the VTEC messages that they complete. `chunk` may be reused afterwards. */
  push(chunk: Uint8Array): SsrVtecMessage[] {
    if (!(ArrayBuffer.isView(chunk) && chunk.BYTES_PER_ELEMENT === 1))
      throw invalidArgument("chunk", "a Uint8Array", chunk);
    const messages: SsrVtecMessage[] = [];
    for (let start = 0; start < chunk.length; ) {
      const piece = chunk.subarray(start, start + BUFFER_BYTES - this.filled);
      this.buffer.set(piece, this.filled);
      this.filled += piece.length;
      start += piece.length;
      this.scan(messages, false);
    }
    return messages;
  }

  /** Ends the stream, and returns any messages that were held back behind a false start of frame. */
  finish(): SsrVtecMessage[] {
    const messages: SsrVtecMessage[] = [];
    this.scan(messages, true);
    const left = this.bufferOffset - this.goodEnd;
    if (left > 0) this.warn("TRUNCATED_FILE", `the last ${left} bytes are not a whole frame: the stream is cut short`);
    this.goodEnd = this.bufferOffset;
    return messages;
  }

  /** Good frames so far by message number, with the subtype for IGS SSR: `{ "1060": 12, "4076_201": 1 }`. */
  getCounts(): Record<string, number> {
    return { ...this.counts };
  }

  /** Bytes so far that belong to no good frame. */
  getSkippedBytes(): number {
    return this.bufferOffset - this.framedBytes;
  }

  getWarnings(): Warning[] {
    return [...this.log.warnings];
  }

  private scan(messages: SsrVtecMessage[], isLast: boolean): void {
    const { buffer, filled } = this;
    let start = 0;
    while (start < filled) {
      // The six bits after the preamble are reserved, and zero.
      if (buffer[start] === PREAMBLE && (start + 1 === filled || buffer[start + 1] < 4)) {
        const length = start + HEADER_BYTES <= filled ? 256 * buffer[start + 1] + buffer[start + 2] : 0;
        const end = start + HEADER_BYTES + length + CRC_BYTES;
        if (end > filled && !isLast) break;
        if (end <= filled && crc24q(buffer, start, end) === 0) {
          this.takeFrame(start, end, messages);
          start = end;
          continue;
        }
      }
      start++;
    }
    if (start === 0) return;
    buffer.copyWithin(0, start, filled);
    this.filled -= start;
    this.bufferOffset += start;
  }

  private takeFrame(start: number, end: number, messages: SsrVtecMessage[]): void {
    const offset = this.bufferOffset + start;
    // A stream may be joined at any point, so only later gaps are faults.
    if (offset > this.goodEnd && this.framedBytes > 0) {
      const gap = `${offset - this.goodEnd} bytes from byte ${this.goodEnd}`;
      this.warn("RTCM_BYTES_SKIPPED", `${gap} fail the CRC or are not RTCM 3, and were skipped`);
    }
    this.goodEnd = this.bufferOffset + end;
    this.framedBytes += end - start;
    const payload = this.buffer.subarray(start + HEADER_BYTES, end - CRC_BYTES);
    // Casters keep a connection alive with empty frames.
    if (payload.length < 2) return;
    const type = messageType(payload);
    this.counts[type] = (this.counts[type] ?? 0) + 1;
    if (!isVtecType(type)) return;
    const message = decodeVtec(payload);
    if (typeof message === "string") {
      this.warn("RTCM_MESSAGE_DROPPED", `the ${type} message at byte ${offset} was dropped: ${message}`);
    } else if (this.near === undefined) {
      messages.push(message);
    } else {
      // Following the stream lets it run on for weeks.
      this.near = GNSSDate.fromSecondsInWeek(message.epoch, "GPS", this.near).getDate();
      messages.push({ ...message, date: this.near });
    }
  }

  private warn(code: FileWarningCode, message: string): void {
    this.log.add(code, message, { file: this.name });
  }
}
