export { BroadcastEphemeris, broadcastState } from "./broadcast-ephemeris.ts";
export type {
  BroadcastRecord,
  BroadcastRecordBase,
  BroadcastState,
  GlonassBroadcastRecord,
  KeplerianBroadcastRecord,
} from "./records.ts";
