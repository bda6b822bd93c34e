export {
  type BaselineMode,
  type BaselineResult,
  type Baseliner,
  type BaselinerOptions,
  type ComparisonOptions,
  type TestNames,
  UnitTestBaseliner,
} from "./baseliner.ts";
export { DeepHash, type HashTable, NumericTypes, SHA1_HASHER, SHA256_HASHER, StringTypes } from "./deep-hash.ts";
export type { BaselineFiles } from "./file-baseline-store.ts";
export type {
  ContentOptions,
  DateTruncation,
  DeepHashOptions,
  HashEntry,
  HashFunction,
  HashOperator,
  HashType,
} from "./options.ts";
export { VitestBaseliner, type VitestTask, type VitestTest } from "./vitest-baseliner.ts";
