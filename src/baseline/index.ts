export type {
  BaselineMode,
  BaselineResult,
  Baseliner,
  BaselinerOptions,
  ComparisonOptions,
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
export { type TestNames, UnitTestBaseliner } from "./unit-test-baseliner.ts";
export { VitestBaseliner, type VitestTask, type VitestTest } from "./vitest-baseliner.ts";
