import fc from "fast-check";
import { gzipSync } from "fflate";
import { RtcmDecoder, readIonosphere, readRtcm } from "gnsskit/formats";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectError } from "../../support/expect.ts";
import { hasData, readData } from "../../support/shared.ts";
import { frame, vtecFrame } from "./simulated-frames.ts";

const bytes = (...parts) => Uint8Array.from(parts.flat());
const other = frame([
  [1060, 12],
  [0xd300d3, 40],
]);
const epochs = (messages) => messages.map(({ epoch }) => epoch);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

it.each([1264, 4076])("decodes every field of message %i, by order and then degree", (number) => {
  const input = bytes(
    vtecFrame(number, 604_799, [
      [35, 2, 1, [200, 400, -600, 800, 1000, -32_767, 32_767]],
      [120, 1, 1, [1, 2, 3, 4]],
    ]),
  );
  expect(readRtcm(gzipSync(input)).messages).toEqual([
    {
      messageNumber: number,
      epoch: 604_799,
      updateInterval: 60,
      multipleMessage: false,
      issueOfData: 3,
      providerId: 258,
      solutionId: 2,
      quality: 1.5,
      layers: [
        {
          height: 350e3,
          cnm: [
            [1, 0],
            [2, 4],
            [-3, 5],
          ],
          snm: [
            [0, 0],
            [0, -163.835],
            [0, 163.835],
          ],
        },
        {
          height: 1200e3,
          cnm: [
            [0.005, 0],
            [0.01, 0.015],
          ],
          snm: [
            [0, 0],
            [0, 0.02],
          ],
        },
      ],
    },
  ]);
});

it("finds the same messages whatever the noise between frames and the size of the chunks", () => {
  const noise = fc.array(fc.oneof(fc.constantFrom(0xd3, 0, 3), fc.integer({ min: 0, max: 255 })), { maxLength: 40 });
  const big = vtecFrame(4076, 2, [[45, 16, 16, Array(289).fill(-7)]]);
  const frames = [vtecFrame(1264, 1), other, frame([]), ...Array(20).fill(big), vtecFrame(1264, 3)];
  const sizes = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 20_000 }));
  const property = fc.property(fc.array(noise, { minLength: 24, maxLength: 24 }), sizes, (gaps, size) => {
    const input = bytes(...frames.flatMap((one, i) => [gaps[i], one]));
    const decoder = new RtcmDecoder();
    const found: unknown[] = [];
    for (let i = 0; i < input.length; i += size) found.push(...decoder.push(input.subarray(i, i + size)));
    expect(epochs([...found, ...decoder.finish()])).toEqual([1, ...Array(20).fill(2), 3]);
    expect(decoder.getCounts()).toEqual({ 1060: 1, 1264: 2, "4076_201": 20 });
    expect(decoder.getSkippedBytes()).toBe(gaps.flat().length);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it("loses only the frame that has a flipped bit, and says so", () => {
  const [first, middle, last] = [1, 2, 3].map((epoch) => vtecFrame(1264, epoch));
  for (let bit = 0; bit < 8 * middle.length; bit++) {
    const file = readRtcm(bytes(first, middle.with(bit >> 3, middle[bit >> 3] ^ (1 << (bit & 7))), last));
    expect([epochs(file.messages), codes(file)]).toEqual([[1, 3], ["RTCM_BYTES_SKIPPED"]]);
  }
});

it("reads a stream that starts and ends in a frame, and warns of the end", () => {
  const file = readRtcm(bytes(other.slice(4), vtecFrame(1264, 5), vtecFrame(1264, 6).slice(0, -1)));
  expect([epochs(file.messages), codes(file)]).toEqual([[5], ["TRUNCATED_FILE"]]);
});

it("drops a message that passes the CRC but cannot be right", () => {
  const cases = {
    "not available": vtecFrame(1264, 1, [[45, 1, 1, [1, -32_768, 0, 0]]]),
    "end before": vtecFrame(4076, 1, [[45, 3, 3, [1, 2]]]),
    "above its degree": vtecFrame(1264, 1, [[45, 1, 2, [1, 0, 0, 0]]]),
    "second of week": vtecFrame(1264, 604_800),
  };
  for (const [why, one] of Object.entries(cases)) {
    expect(readRtcm(bytes(one))).toMatchObject({ messages: [], warnings: [{ message: expect.stringContaining(why) }] });
  }
});

it("resolves seconds of week near a date, through the end of a week and a long recording", () => {
  const input = bytes(...[259_200, 518_400, 10, 172_800].map((epoch) => vtecFrame(1264, epoch)));
  const { messages } = readRtcm(input, { near: AbsoluteDate.parse("2024-03-26T00:00Z") });
  expect(messages.map(({ date }) => date?.format("GPS", 0))).toEqual([
    "2024-03-20T00:00:00",
    "2024-03-23T00:00:00",
    "2024-03-24T00:00:10",
    "2024-03-26T00:00:00",
  ]);
});

it("refuses what is not a stream, or has no ionosphere", () => {
  expectError(() => readRtcm(new Uint8Array()), "TRUNCATED_FILE", /empty/);
  expectError(() => readRtcm("<html>Log in</html>"), "WRONG_FORMAT");
  expectError(() => new RtcmDecoder().push("text" as never), "INVALID_ARGUMENT");
  expectError(() => readIonosphere(bytes(other), { near: AbsoluteDate.J2000_EPOCH }), "MISSING_DATA", /1060/);
  expectError(() => readIonosphere(bytes(vtecFrame(1264, 1))), "INVALID_ARGUMENT", /near/);
});

describe.skipIf(!hasData)("real streams", () => {
  it("decodes to the coefficients that BNC printed", () => {
    const rows = new TextDecoder().decode(readData("ssr/IONO00IGS1_BNC.txt")).trim().split("\n").slice(2);
    const printed = rows.map((row) =>
      row
        .trim()
        .split(/\s+/)
        .map((word) => Number(word) + 0),
    );
    const [{ layers }] = readRtcm(readData("ssr/IONO00IGS1_BNC.rtcm3")).messages;
    expect(layers).toEqual([{ height: 450e3, cnm: printed.slice(0, 16), snm: printed.slice(16) }]);
  });

  it("finds IM201 and 1264 among other messages", () => {
    expect(epochs(readRtcm(readData("ssr/igs-ssr-im201.rtcm3")).messages)).toEqual([30_300]);
    const file = readRtcm(readData("ssr/rtcm-1264-stream.rtcm3"));
    expect(file.messages[3].epoch).toBe(171_900);
    expect(file.counts[1264]).toBe(file.messages.length);
    expect(Object.keys(file.counts).length).toBeGreaterThan(5);
  });
});
