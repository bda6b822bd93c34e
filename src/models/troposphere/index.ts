export { gradientMappingFactors } from "./chen-herring.ts";
export type { SeasonalMappingFunction } from "./continued-fraction.ts";
export {
  type DiscreteTroposphericModel,
  EstimatedTroposphericModel,
  TimeSpanEstimatedTroposphericModel,
} from "./discrete-models.ts";
export { EstimatedModel, type EstimatedModelOptions } from "./estimated-model.ts";
export { GlobalMappingFunctionModel } from "./global-mapping-function.ts";
export { MendesPavlisModel } from "./mendes-pavlis.ts";
export { NiellMappingFunctionModel } from "./niell.ts";
export { SaastamoinenModel } from "./saastamoinen.ts";
export { TimeSpanEstimatedModel } from "./time-span-estimated-model.ts";
export { equalSpanTransitions, type TroposphereTimeSpans } from "./time-spans.ts";
export type { TroposphereMappingFunction, TroposphericDelay, TroposphericModel } from "./tropospheric-model.ts";
export { type PressureTemperatureHumidity, standardAtmosphere, waterVaporPressure } from "./weather.ts";
