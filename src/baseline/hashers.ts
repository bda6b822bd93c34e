import { sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { invalidArgument } from "../errors/checks.ts";

let encoder: TextEncoder | undefined;

function bytesOf(data: string | Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (typeof data !== "string") throw invalidArgument("the data to hash", "text or a Uint8Array", data);
  encoder ??= new TextEncoder();
  return encoder.encode(data);
}

export function sha256hex(data: string | Uint8Array): string {
  return bytesToHex(sha256(bytesOf(data)));
}

export function sha1hex(data: string | Uint8Array): string {
  return bytesToHex(sha1(bytesOf(data)));
}
