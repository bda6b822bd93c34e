// The files in fixtures/ are promises to users: never regenerate them. A new type or option adds an entry.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { UnitTestBaseliner } from "gnsskit/baseline";
import { build, createLogger } from "vite";
import { expect, it } from "vitest";
import { digests, languageValues, libraryValues } from "./frozen-values.ts";
import { failureOf } from "./support.ts";

const folder = new URL("./fixtures/", import.meta.url);
const frozen = JSON.parse(readFileSync(new URL("digests.json", folder), "utf8"));

it("gives the frozen digests", () => expect(digests()).toEqual(frozen));

it("gives them from a minified browser bundle, built with no warning and run with nothing of Node", async () => {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    resolve: { tsconfigPaths: true },
    customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
    build: {
      write: false,
      reportCompressedSize: false,
      lib: { entry: fileURLToPath(new URL("frozen-values.ts", import.meta.url)), formats: ["iife"], name: "bundle" },
    },
  });
  const { code } = output[0];
  expect(warnings).toEqual([]);
  expect(code.includes("BASELINE_MISMATCH")).toBe(true);
  expect(/Vector3D ?= ?class|class Vector3D/.test(code)).toBe(false);
  expect({ ...runInNewContext(`${code}; bundle.digests()`, { TextEncoder, TextDecoder }) }).toEqual(frozen);
});

it("verifies the frozen baseline, and reads its snapshot", () => {
  const verify = (last) => {
    const { AbsoluteDate, SpacecraftState, KFState } = libraryValues();
    const results = [languageValues(), AbsoluteDate, SpacecraftState, KFState, last];
    return new UnitTestBaseliner({ folder, mode: "verify" }).verify(results, {
      suite: "frozen",
      test: "version 1",
      significantDigits: 12,
    });
  };
  verify(1 / 3);
  expect(failureOf(() => verify(0.5))).toMatch(/\n1 difference, old → new:\n {2}root\[4\]: 0.3333333333333333 → 0.5 /);
});
