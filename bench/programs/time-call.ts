// Times one case and prints a Timing as JSON. Arguments: DATA_FOLDER ROUND_SECONDS CASE SIZE...
import * as arrays from "./arrays.ts";
import * as calls from "./calls.ts";
import * as kalman from "./kalman.ts";
import * as scaling from "./scaling.ts";
import { type Case, timeCase } from "./timer.ts";

const CASES: Record<string, (data: string, ...sizes: number[]) => Case> = {
  ...calls,
  ...arrays,
  ...kalman,
  ...scaling,
};

const [data, roundSeconds, name, ...sizes] = process.argv.slice(2);
console.log(JSON.stringify(timeCase(CASES[name](data, ...sizes.map(Number)), Number(roundSeconds))));
