export { fromDateTime, type ToDateTimeOptions, toDateTime } from "./luxon.ts";
export { type QuantityKind, toQuantity, toSI } from "./mathjs.ts";
