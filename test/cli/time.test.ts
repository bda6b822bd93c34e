import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LeapSecondTable } from "gnsskit/time";
import { describe, expect, it, onTestFinished } from "vitest";
import { runCli } from "../support/cli.ts";

const time = (line, input) => runCli(["time", ...line.split(" ").filter(Boolean)], { input });

it.each([
  "2020-06-25 12:00",
  "2111 388818",
  "1087:388818 --system Galileo",
  "755:388804 --system beidou",
  "63:388818 --near 2020-01-01",
  ":388818 --near 2020-06-27",
])("converts %s", async (line) => {
  const { json, stderr } = await time(`${line} --json`);
  expect(stderr).toBe("");
  expect(json()).toMatchObject({
    utc: "2020-06-25T12:00:00.000Z",
    gps: { week: 2111, seconds: 388_818 },
    galileo: { week: 1087, seconds: 388_818 },
    beidou: { week: 755, seconds: 388_804 },
  });
});

it("resolves rollover by --near, or not at all", async () => {
  const week = async (line) => (await time(`100:0 --json ${line}`)).json().gps.week;
  expect([await week(""), await week("--near 2001-01-01"), await week("--full-week")]).toEqual([2148, 1124, 100]);
});

it("warns once past the table's expiry, and takes a newer table", async () => {
  const { stderr, exitCode } = await time("", "2090-01-01\n2091-01-01\n");
  expect([stderr, exitCode]).toEqual([expect.stringMatching(/^warning: .*expires.*--leap-seconds\n$/), 0]);

  const folder = mkdtempSync(join(tmpdir(), "gnsskit-time-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const known = LeapSecondTable.BUILT_IN.entries.map(({ day, taiMinusUtc }) => [
    day.mjd,
    day.day,
    day.month,
    day.year,
    taiMinusUtc,
  ]);
  const rows = [...known, [62_502, 1, 1, 2030, 38]].map(([mjd, ...rest]) => `    ${mjd}.0    ${rest.join("  ")}\n`);
  writeFileSync(
    join(folder, "simulated"),
    `#  File expires on 28 June 2030\n#  MJD  Date  TAI-UTC (s)\n${rows.join("")}`,
  );
  const newer = await runCli(["time", "2029-12-31T23:59:60Z", "--json", "--leap-seconds", join(folder, "simulated")]);
  expect([newer.stderr, newer.json().tai]).toEqual(["", "2030-01-01T00:00:37.000 TAI"]);
});

it.each([
  ["44007.5", /spreadsheet.*15018/],
  ["2020:177", /2020-177/],
  ["21114", /day of week.*2111:345600/],
])("says how it took %s", async (line, message) => {
  expect(await time(line)).toMatchObject({ stderr: expect.stringMatching(message), exitCode: 0 });
});

describe("standard input", () => {
  const text = "2016-12-31T23:59:60Z\n2111 388818\n";
  const utf16 = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");

  it.each([
    ["plain", text],
    ["marked, with no final newline", `\ufeff${text.trim()}`],
    ["old Mac", text.replaceAll("\n", "\r")],
    ["padded", `# log\n\n${text.replaceAll("\n", " ;; # note\n")};;\n`],
    ["UTF-16, a byte at a time", Array.from(utf16, (byte) => Uint8Array.of(byte))],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
  ])("reads %s", async (_name, input) => {
    const { json, stderr } = await time("--json", input);
    expect(stderr).toBe("");
    expect(json().map((each) => each.gps)).toEqual([
      { week: 1930, seconds: 17 },
      { week: 2111, seconds: 388_818 },
    ]);
  });

  it("names a bad line, keeps its place and carries on", async () => {
    const chunks = ["2111:0\r", "\n03/04/2020\r\n2111:", "1"].map((chunk) => Buffer.from(chunk));
    const { json, stderr, exitCode } = await time("- --json", chunks);
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/^error: line 2: .*ambiguous.*\n$/), 1]);
    expect(json().map((each) => each.gps?.seconds ?? each.error.code)).toEqual([0, "INVALID_DATE", 1]);
  });

  it.each([
    [undefined, /give a date/],
    ["\n", /give a date/],
    ["1".repeat(5000), /must be text/],
  ])("refuses input with no values (%#)", async (input, message) => {
    expect(await time("--json", input)).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(message),
      exitCode: 1,
    });
  });
});
