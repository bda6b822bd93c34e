import type { SsrVtecLayer, SsrVtecMessage } from "../../models/ionosphere/ssr-vtec-message.ts";
import { WEEK } from "../../time/gnss-date.ts";

const RTCM_VTEC = 1264;
const IGS_SSR = 4076;
const IGS_VTEC_SUBTYPE = 201;
/** s, by the code in the message. */
const UPDATE_INTERVALS = [1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1800, 3600, 7200, 10_800];
/** The coefficient −163.84, which stands for "not available or out of range". */
const NOT_AVAILABLE = 0x8000;

/** Reads big-endian fields. Past the end it gives zeros, and `isOverrun` tells. */
class BitReader {
  private readonly bytes: Uint8Array;
  private position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isOverrun(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  read(count: number): number {
    let value = 0;
    for (const end = this.position + count; this.position < end; this.position++) {
      value = 2 * value + (((this.bytes[this.position >> 3] ?? 0) >> (7 - (this.position & 7))) & 1);
    }
    return value;
  }
}

/** The type of a frame's payload: its message number, with the subtype for IGS SSR, as in `4076_201`. */
export function messageType(payload: Uint8Array): string {
  const bits = new BitReader(payload);
  const number = bits.read(12);
  if (number !== IGS_SSR) return String(number);
  bits.read(3);
  return `${IGS_SSR}_${String(bits.read(8)).padStart(3, "0")}`;
}

export function isVtecType(type: string): boolean {
  return type === String(RTCM_VTEC) || type === `${IGS_SSR}_${IGS_VTEC_SUBTYPE}`;
}

function readLayer(bits: BitReader): SsrVtecLayer | string {
  const height = 10_000 * bits.read(8);
  const degree = bits.read(4) + 1;
  const order = bits.read(4) + 1;
  if (order > degree) return `its order, ${order}, is above its degree, ${degree}`;
  if (height === 0) return "a layer has a height of 0";
  const [cnm, snm] = [0, 1].map(() => Array.from({ length: degree + 1 }, () => new Array<number>(order + 1).fill(0)));
  for (const table of [cnm, snm]) {
    for (let m = table === cnm ? 0 : 1; m <= order; m++) {
      for (let n = m; n <= degree; n++) {
        const field = bits.read(16);
        if (field === NOT_AVAILABLE) return `its coefficient of degree ${n} and order ${m} is marked as not available`;
        table[n][m] = ((field << 16) >> 16) / 200;
      }
    }
  }
  return { height, cnm, snm };
}

/** Decodes the payload of an IM201 or 1264 message (IGS SSR 1.00), or says why it cannot be used. */
export function decodeVtec(payload: Uint8Array): SsrVtecMessage | string {
  const bits = new BitReader(payload);
  const messageNumber = bits.read(12);
  // The version and the subtype.
  if (messageNumber === IGS_SSR) bits.read(11);
  const header = {
    messageNumber,
    epoch: bits.read(20),
    updateInterval: UPDATE_INTERVALS[bits.read(4)],
    multipleMessage: bits.read(1) === 1,
    issueOfData: bits.read(4),
    providerId: bits.read(16),
    solutionId: bits.read(4),
    quality: bits.read(9) / 20,
  };
  if (header.epoch >= WEEK) return `its epoch, ${header.epoch}, is not a second of week`;
  const layers: SsrVtecLayer[] = [];
  for (let count = bits.read(2) + 1; count > 0; count--) {
    const layer = readLayer(bits);
    if (bits.isOverrun) return `its ${payload.length} bytes end before its coefficients do`;
    if (typeof layer === "string") return layer;
    layers.push(layer);
  }
  return { ...header, layers };
}
