export {
  ionosphereFree,
  ionosphereFreeFactors,
  SIGNAL_FREQUENCIES,
  type SignalName,
  signalFrequency,
} from "./frequencies.ts";
export type { IonosphericModel } from "./ionospheric-model.ts";
export { KlobucharIonoModel } from "./klobuchar.ts";
