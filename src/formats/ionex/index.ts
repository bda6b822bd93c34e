export { type IonexFile, readIonex } from "./read-ionex.ts";
