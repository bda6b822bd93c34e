export { RtcmDecoder, type RtcmDecoderOptions } from "./decoder.ts";
export { type ReadRtcmOptions, type RtcmFile, readRtcm } from "./read-rtcm.ts";
