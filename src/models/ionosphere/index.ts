export { EstimatedIonosphericModel } from "./estimated-ionosphere.ts";
export {
  ionosphereFree,
  ionosphereFreeFactors,
  SIGNAL_FREQUENCIES,
  type SignalName,
  signalFrequency,
} from "./frequencies.ts";
export { GlobalIonosphereMapModel } from "./global-ionosphere-map.ts";
export type { IonosphericModel } from "./ionospheric-model.ts";
export { KlobucharIonoModel } from "./klobuchar.ts";
export { SsrVtecIonosphericModel } from "./ssr-vtec.ts";
export type { SsrVtecLayer, SsrVtecMessage } from "./ssr-vtec-message.ts";
export { SsrVtecStreamModel, type SsrVtecStreamOptions } from "./ssr-vtec-stream.ts";
export type { TecGridAxis, TecMap, TecMapSeries } from "./tec-grid.ts";
