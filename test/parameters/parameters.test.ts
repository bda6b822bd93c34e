import { Gradient, gradientField } from "gnsskit/math";
import { ParameterDriver, ParameterDriversList } from "gnsskit/parameters";
import { AbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { SpanDrivers } from "../../src/parameters/span-drivers.ts";
import { expectError } from "../support/expect.ts";

const date = AbsoluteDate.J2000_EPOCH;
const drivers = (...names) => names.map((name, i) => new ParameterDriver(name, i + 1));

describe("ParameterDriver", () => {
  it("normalizes about a non-zero reference value", () => {
    const driver = new ParameterDriver("drag", 2, 0.25);
    expect([driver.getValue(), driver.getNormalizedValue(), driver.isSelected()]).toEqual([2, 0, false]);
    driver.setNormalizedValue(3);
    expect(`${driver}`).toBe("drag = 2.75");
    driver.setReferenceValue(1);
    driver.setScale(0.5);
    expect([driver.getReferenceValue(), driver.getScale(), driver.getNormalizedValue()]).toEqual([1, 0.5, 3.5]);
  });

  it("stays within its bounds, however the value or the bounds change", () => {
    const driver = new ParameterDriver("drag", 9, 1, 0, 5);
    const seen = [driver.getValue()];
    driver.addObserver({ valueChanged: () => seen.push(driver.getValue()) });
    driver.setValue(-1);
    driver.setNormalizedValue(100);
    driver.setMaxValue(3);
    driver.setMinValue(1);
    expect(seen).toEqual([5, 0, 5, 3]);
    expect([driver.getMinValue(), driver.getMaxValue()]).toEqual([1, 3]);
  });

  it("tells each observer once of what it held before, until removed", () => {
    const driver = new ParameterDriver("drag", 2);
    const log = [];
    const record = (previous, source) => log.push(source === driver ? previous : "another driver");
    const observer = {
      valueChanged: record,
      selectionChanged: record,
      nameChanged: record,
      referenceDateChanged: record,
    };
    const once = { valueChanged: () => driver.removeObserver(once) };
    for (const each of [once, observer, observer]) driver.addObserver(each);
    driver.setValue(3);
    driver.setSelected(true);
    driver.setName("lift");
    driver.setReferenceDate(date);
    driver.removeObserver(observer);
    driver.setValue(4);
    expect(log).toEqual([2, false, "drag", undefined]);
    expect([driver.getName(), driver.isSelected(), driver.getReferenceDate()]).toEqual(["lift", true, date]);
  });

  it("refuses bad values and loses nothing", () => {
    const driver = new ParameterDriver("drag", 2, 1, 0, 5);
    const before = JSON.stringify(driver);
    for (const action of [
      () => new ParameterDriver("", 1),
      () => new ParameterDriver("drag", "1"),
      () => driver.setValue(Number.NaN),
      () => driver.setNormalizedValue(Number.POSITIVE_INFINITY),
      () => driver.setScale(0),
      () => driver.setMinValue(6),
      () => driver.setMaxValue(Number.NaN),
      () => driver.setSelected(1),
      () => driver.setReferenceDate("2020-01-01"),
      () => driver.addObserver(() => 0),
    ]) {
      expectError(action, "INVALID_ARGUMENT");
    }
    expect(JSON.stringify(driver)).toBe(before);
  });
});

describe("ParameterDriversList", () => {
  it("holds each object once, in order, and picks the selected", () => {
    const [a, b, c] = drivers("a", "b", "c");
    const list = new ParameterDriversList([b, a, b]);
    a.setSelected(true);
    expect([[...list], [...list.getSelected()], list.indexOf(a), list.indexOf(c)]).toEqual([[b, a], [a], 1, -1]);
  });

  it("names both owners of one name, and accepts the second once either is renamed", () => {
    for (const renamed of [0, 1]) {
      const pair = drivers("bias", "bias");
      const list = new ParameterDriversList();
      list.add(pair[0], "station A");
      expectError(() => list.add(pair[1], "station B"), "DUPLICATE_PARAMETER", /"bias".*station A.*station B/);
      pair[renamed].setName("other bias");
      list.add(pair[1], "station B");
      expect([...list]).toEqual(pair);
    }
  });

  it("has the methods of every provider", () => {
    const [a, b] = drivers("a", "b");
    const list = new ParameterDriversList([a, b]);
    b.setValue(7);
    for (const values of [list.getParameters(), list.getParameters(date), list.getParametersAllValues()]) {
      expect(values).toEqual([1, 7]);
    }
    expect(list.getParametersAllValues(gradientField)).toEqual([new Gradient(1), new Gradient(7)]);
    expect([list.getNbParametersDriversValue(), list.isSupported("b"), list.isSupported("c")]).toEqual([
      2,
      true,
      false,
    ]);
    expect(list.getParameterDriver("b")).toBe(b);
    expectError(() => list.complainIfNotSupported("c"), "UNKNOWN_PARAMETER", /"c".*"a", "b"/);
  });
});

describe("SpanDrivers", () => {
  it("lists drivers in time order, a shared one once, and extracts those of a half-open span", () => {
    const [early, middle, late, shared] = drivers("early", "middle", "late", "shared");
    const spans = new SpanDrivers(new ParameterDriversList([middle, shared]));
    spans.addValidAfter(new ParameterDriversList([shared, late]), date.shiftedBy(10));
    expect(spans.getDrivers()).toEqual([middle, shared, late]);
    spans.addValidBefore(new ParameterDriversList([early]), date);
    expect(spans.getDrivers()).toEqual([early, middle, shared, late]);
    const at = (dt) => spans.extract(["e", "m", "s", "l"], date.shiftedBy(dt)).join("");
    expect([-1e-9, 0, 9.999, 10].map(at)).toEqual(["e", "ms", "ms", "sl"]);
    expectError(() => spans.extract([1, 2], date), "INVALID_ARGUMENT", /array of 4/);
  });
});
