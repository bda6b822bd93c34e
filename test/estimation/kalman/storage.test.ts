import {
  appendFileSync,
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { GnssKitError } from "gnsskit/errors";
import { KFState, smoothStoredRecords } from "gnsskit/estimation";
import { FileSmootherStore } from "gnsskit/node";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";
import { at, filterWith, key, numbersOf, runBusy, update } from "./support.ts";

const fixture = (name) => new URL(`./fixtures/${name}`, import.meta.url);
const all = (epochs) => Array.from(epochs, numbersOf);
const flat = (epochs) => [...epochs].flatMap((epoch) => [...epoch.x, ...epoch.P.to1DArray()]);
const inMemory = (count, options = {}) => runBusy(new KFState({ rtsBasename: "run", ...options }), 0, count);

describe("a saved filter", () => {
  it.each([{}, { rtsLag: 5 }, { rtsInterval: 7, josephStabilisation: true, keyTypes: ["MINE"] }])(
    "continues bit for bit with %o",
    (options) => {
      const filter = inMemory(5, { chiSquareTest: { enable: true }, ...options });
      filter.metaDataMap.set("site", "Ålesund");
      filter.stateTransition(at(9));
      filter.removeState(key("vel"));
      filter.addKFState({ type: "MINE" }, { x: -0, P: 2 });
      filter.setKFTrans(key("pos"), KFState.oneKey, 0.1);
      const restored = KFState.deserialize(filter.serialize());
      expect(restored.serialize()).toBe(filter.serialize());
      for (const each of [filter, restored]) runBusy(each, 5, 14);
      expect(restored.serialize()).toBe(filter.serialize());
      expect(all(restored.smooth())).toEqual(all(filter.smooth()));
    },
  );

  it("of version 1 is still read", () => {
    const restored = runBusy(KFState.deserialize(readFileSync(fixture("filter-v1.json"), "utf8")), 3, 8);
    const fresh = inMemory(8);
    expect(restored.keys).toEqual(fresh.keys);
    expectClose(flat(restored.smooth()), flat(fresh.smooth()), 1e-10);
  });

  it("is refused when foreign, newer, cut short or damaged", () => {
    const text = inMemory(2).serialize();
    const edited = (changes) => () => KFState.deserialize(JSON.stringify({ ...JSON.parse(text), ...changes }));
    for (const foreign of ["", "null", "{}", "RINEX"]) expectError(() => KFState.deserialize(foreign), "WRONG_FORMAT");
    expectError(edited({ version: 2 }), "UNSUPPORTED_VERSION", /version 2/);
    expectError(() => KFState.deserialize(text.slice(0, 500)), "CORRUPT_FILE");
    for (const field of Object.keys(JSON.parse(text)).slice(2)) expectError(edited({ [field]: 7 }), "CORRUPT_FILE");
    expectError(edited({ x: [1] }), "CORRUPT_FILE", /x must be/);
  });

  it("gives only the library's errors, whatever is changed", () => {
    const text = inMemory(2).serialize();
    const property = fc.property(fc.nat(text.length - 1), fc.constantFrom(...'0-9"[]{}A'), (place, character) => {
      try {
        const filter = KFState.deserialize(text.slice(0, place) + character + text.slice(place + 1));
        all(runBusy(filter, 2, 3).smooth());
      } catch (error) {
        expect(error).toBeInstanceOf(GnssKitError);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });
});

describe("the file store", () => {
  const store = new FileSmootherStore();
  let folder: string;
  let path: string;
  const onDisk = (options = {}) =>
    new KFState({ rtsBasename: "run", rtsDirectory: folder, rtsStore: store, ...options });
  const stored = () => [...store.read(path, "forward")].length;

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "gnsskit-rts-"));
    path = `${folder}/Filter-run.rts`;
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  it.each([{}, { queueRtsOutputs: true }, { rtsLag: 5 }, { rtsInterval: 50 }])(
    "gives the same bits as memory with %o",
    (options) => {
      const filter = runBusy(onDisk(options), 0, 70);
      expect(all(filter.smooth())).toEqual(all(inMemory(70, options).smooth()));
      expect(readdirSync(folder).sort()).toEqual([
        ...(options.rtsLag ? [] : ["Filter-run.rts"]),
        "Filter-run.rts_smoothed",
      ]);
      expect(filter.serialize().length).toBeLessThan(inMemory(70, options).serialize().length / 5);
    },
  );

  it("names its files from the options, and defers queued writes", () => {
    const filter = runBusy(
      onDisk({ rtsFilename: "<RTS_DIRECTORY>/new/<RECEIVER>.bin", rtsSmoothedSuffix: ".s", queueRtsOutputs: true }),
      0,
      3,
    );
    expect(readdirSync(folder)).toEqual([]);
    filter.flushRtsOutputs();
    path = join(folder, "new", "run.bin");
    expect(stored()).toBe(3);
    filter.smooth();
    expect(readdirSync(join(folder, "new")).sort()).toEqual(["run.bin", "run.bin.s"]);
  });

  it("keeps the earlier records when a write is interrupted at any point", () => {
    const filter = runBusy(onDisk(), 0, 4);
    const before = readFileSync(path);
    runBusy(filter, 4, 5);
    const tail = readFileSync(path).subarray(before.length);
    for (const written of [1, 8, 100, tail.length - 1, tail.length]) {
      writeFileSync(path, before);
      appendFileSync(path, tail.subarray(0, written));
      expect(all(smoothStoredRecords(store, path))).toEqual(all(inMemory(4).smooth()));
    }
  });

  it("lets a saved filter resume, dropping what was written after it", () => {
    const filter = runBusy(onDisk(), 0, 4);
    const text = filter.serialize();
    runBusy(filter, 4, 6);
    expectError(() => KFState.deserialize(text), "MISSING_DATA", /rtsStore/);
    const restored = runBusy(KFState.deserialize(text, { rtsStore: store }), 4, 9);
    expect(all(restored.smooth())).toEqual(all(inMemory(9).smooth()));
    store.truncate(path, 2);
    expectError(() => KFState.deserialize(text, { rtsStore: store }), "TRUNCATED_FILE", /2 records where 4/);
  });

  it("refuses by name a file that is cut short, damaged, newer or missing", () => {
    runBusy(onDisk(), 0, 3);
    const whole = readFileSync(path);
    const smooth = () => smoothStoredRecords(store, path);
    smooth();
    expectError(() => smoothStoredRecords(store, `${path}_smoothed`), "WRONG_FORMAT", /smoothed results/);
    for (const length of [whole.length - 1, 24, 10, 0]) {
      truncateSync(path, length);
      expectError(smooth, "TRUNCATED_FILE", /Filter-run\.rts/);
    }
    for (const place of [24, 28, 40, 900, whole.length - 30, whole.length - 4, whole.length - 1]) {
      writeFileSync(path, whole.with(place, whole[place] ^ 0x41));
      expectError(smooth, "CORRUPT_FILE", /Filter-run\.rts/);
    }
    writeFileSync(path, whole.with(12, 2));
    expectError(smooth, "UNSUPPORTED_VERSION", /Filter-run\.rts has version 2/);
    rmSync(path);
    expectError(smooth, "FILE_ACCESS", /Filter-run\.rts/);
  });

  it("neither reads nor overwrites a foreign file, and the update does not happen", () => {
    writeFileSync(path, "my notes");
    const filter = filterWith({ a: { P: 1 } }, onDisk().options);
    expectError(() => update(filter, [[{ a: 1 }, 2, 1]]), "WRONG_FORMAT", /Filter-run\.rts/);
    expectError(() => smoothStoredRecords(store, path), "WRONG_FORMAT", /Filter-run\.rts/);
    expect([readFileSync(path, "utf8"), filter.x]).toEqual(["my notes", [1, 0]]);
    rmSync(path);
    update(filter, [[{ a: 1 }, 2, 1]]);
    expect([stored(), filter.x]).toEqual([1, [1, 1]]);
  });

  it("still reads version 1", () => {
    copyFileSync(fixture("records-v1.rts"), path);
    const epochs = [...smoothStoredRecords(store, path)];
    expect(epochs.map(({ time }) => time)).toEqual([at(0), at(2), at(4)]);
    expectClose(flat(epochs), flat(inMemory(3).smooth()), 1e-10);
  });
});
