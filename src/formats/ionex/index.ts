export { type IonexFile, readIonex } from "./read-ionex.ts";
export {
  type IonosphereData,
  type IonosphereInput,
  type ReadIonosphereOptions,
  readIonosphere,
} from "./read-ionosphere.ts";
