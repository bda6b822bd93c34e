export { type IonexFile, readIonex } from "./read-ionex.ts";
export {
  type IonosphereData,
  type IonosphereReadOptions,
  readIonosphere,
} from "./read-ionosphere.ts";
