export { RtcmDecoder, type RtcmDecoderOptions } from "./decoder.ts";
export { type RtcmFile, type RtcmReadOptions, readRtcm } from "./read-rtcm.ts";
