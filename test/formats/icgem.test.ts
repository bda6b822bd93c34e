import { readIcgem } from "gnsskit/formats";
import { AbsoluteDate } from "gnsskit/time";
import { expect, it } from "vitest";
import { expectClose, expectError } from "../support/expect.ts";
import { hasData, readData } from "../support/shared.ts";

const YEAR = 365.25 * 86_400;
const epoch = AbsoluteDate.parse("2005-01-01T00:00 TT");

/** A simulated field of degree 2. */
const file = (lines, header = "") => `radius is given below
begin_of_head ====
product_type gravity_field
modelname SIMULATED
earth_gravity_constant 0.4D+15
radius 6.4E+06
max_degree 2
tide_system zero_tide
${header}
end_of_head ====
gfc 0 0 1.0 0.0
${lines}
gfc 2 2 2.0e-6 -1.0D-6 0 0
`;

it("reads the header and constant terms", () => {
  const { field, modelName, warnings } = readIcgem(file("gfc 2 0 -5e-4 0"));
  expect([modelName, field.mu, field.radius, field.tideSystem, warnings]).toEqual([
    "SIMULATED",
    4e14,
    6.4e6,
    "zero-tide",
    [],
  ]);
  expect(field.getCoefficients(2, 2)).toEqual({ cosine: 2e-6, sine: -1e-6 });
});

it("normalises an unnormalised field", () => {
  const { field } = readIcgem(file("gfc 2 0 -1e-3 0", "norm unnormalized"));
  expectClose(
    [field.getCoefficients(2, 0).cosine, field.getCoefficients(2, 2).cosine],
    [-1e-3 / Math.sqrt(5), 2e-6 * Math.sqrt(12 / 5)],
    1e-18,
  );
});

it("adds trends and periodic terms from their epoch", () => {
  const { field } = readIcgem(
    file("gfct 2 1 1e-9 0 0 0 20050101\ntrnd 2 1 2e-10 0 0 0\nacos 2 1 3e-11 0 0 0 1.0\nasin 2 1 0 4e-11 0 0 0.5"),
  );
  const { cosine, sine } = field.truncate(2, 1).getCoefficients(2, 1, epoch.shiftedBy(2.1 * YEAR));
  expectClose(
    [cosine, sine],
    [1e-9 + 4.2e-10 + 3e-11 * Math.cos(0.2 * Math.PI), 4e-11 * Math.sin(0.4 * Math.PI)],
    1e-22,
  );
  expectError(() => field.getCoefficients(2, 1), "INVALID_ARGUMENT", /time-variable/);
});

it("takes each piece of a version 2.0 field in its own interval, and refuses other dates", () => {
  const pieces =
    "gfct 2 0 1e-9 0 20050101.0000 20060101.1200\ngfct 2 0 5e-9 0 20060101.1200 20100101\ntrnd 2 0 1e-9 0 20060101.1200 20100101";
  const { field } = readIcgem(file(pieces, "format icgem2.0"));
  const change = AbsoluteDate.parse("2006-01-01T12:00 TT");
  expectClose(
    [-1, 0, YEAR].map((dt) => field.getCoefficients(2, 0, change.shiftedBy(dt)).cosine),
    [1e-9, 5e-9, 6e-9],
    1e-22,
  );
  expectError(() => field.getCoefficients(2, 0, epoch.shiftedBy(-1)), "OUT_OF_RANGE");
});

it("reads past a comment at the end of a line", () => {
  const { field } = readIcgem(file("gfct 2 1 1e-9 0 0 0 20050101 from 2 missions\nacos 2 1 3e-11 0 0 0 1.0 cycle 2"));
  expectClose(field.getCoefficients(2, 1, epoch.shiftedBy(YEAR / 2)).cosine, 1e-9 - 3e-11, 1e-22);
});

it("refuses a repeated coefficient, and a misspelt option", () => {
  expectError(() => readIcgem(file("gfc 2 0 -5e-4 0\ngfc 2 0 -5e-4 0")), "CORRUPT_FILE", /line 13.*given twice/);
  expectError(() => readIcgem(file(""), { maxDegree: 1 }), "INVALID_ARGUMENT", /maxDegree/);
});

it("never takes a cut or corrupt file as whole", () => {
  const whole = file("gfc 2 0 -5e-4 0");
  expectError(() => readIcgem(whole.slice(0, whole.indexOf("gfc 2 0"))), "TRUNCATED_FILE", /degree 0/);
  expect(readIcgem(whole.slice(0, whole.indexOf("gfc 2 2"))).warnings).toMatchObject([{ code: "POSSIBLY_TRUNCATED" }]);
  expectError(() => readIcgem(whole.slice(0, whole.indexOf("D-6"))), "TRUNCATED_FILE");
  expectError(() => readIcgem(file("gfc 2 0 -5x-4 0"), { name: "a.gfc" }), "CORRUPT_FILE", /a\.gfc, line 12: C must/);
  expectError(() => readIcgem(file("trnd 2 0 1e-9 0")), "CORRUPT_FILE", /no epoch/);
  expectError(() => readIcgem(whole, { degree: 3 }), "INVALID_ARGUMENT", /0 to 2/);
});

it.skipIf(!hasData)("reads a real time-variable field as its text has it", () => {
  const bytes = readData("gravity/eigen-6s-20.gfc");
  const rows = new TextDecoder()
    .decode(bytes)
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const { field, warnings } = readIcgem(bytes);
  expect(warnings).toEqual([]);
  for (const [n, m] of [
    [2, 0],
    [7, 3],
    [20, 20],
  ]) {
    // After whole years, each cosine is 1 and each sine 0.
    const weights = { gfct: 1, trnd: 4, acos: 1, asin: 0 };
    const own = rows.filter(([key, degree, order]) => key in weights && Number(degree) === n && Number(order) === m);
    const expected = [3, 4].map((column) => own.reduce((sum, row) => sum + weights[row[0]] * Number(row[column]), 0));
    expectClose(Object.values(field.getCoefficients(n, m, epoch.shiftedBy(4 * YEAR))), expected, 1e-18);
  }
});
