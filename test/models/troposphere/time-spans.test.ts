import { GeodeticPoint } from "gnsskit/frames";
import { gradientField } from "gnsskit/math";
import {
  EstimatedModel,
  EstimatedTroposphericModel,
  equalSpanTransitions,
  NiellMappingFunctionModel,
  standardAtmosphere,
  TimeSpanEstimatedModel,
  TimeSpanEstimatedTroposphericModel,
} from "gnsskit/models";
import { ParameterDriver } from "gnsskit/parameters";
import { AbsoluteDate, FieldAbsoluteDate } from "gnsskit/time";
import { describe, expect, it } from "vitest";
import { expectClose, expectError } from "../../support/expect.ts";

const niell = new NiellMappingFunctionModel();
const hour = (h) => AbsoluteDate.parse("2023-04-26T00:15:59Z").shiftedBy(3600 * h);
const site = new GeodeticPoint(1.266258, -1.30393, 1632);
const names = (model) => model.getParametersDrivers().map((driver) => driver.getName());

const generations: [string, { Spans; Span; delay }][] = [
  [
    "TimeSpanEstimatedModel",
    {
      Spans: TimeSpanEstimatedModel,
      Span: EstimatedModel,
      delay: (model, parameters, date) =>
        model.pathDelay({ azimuth: 0, elevation: 1.157, range: 2e7 }, site, standardAtmosphere(1632), parameters, date)
          .delay,
    },
  ],
  [
    "TimeSpanEstimatedTroposphericModel",
    {
      Spans: TimeSpanEstimatedTroposphericModel,
      Span: EstimatedTroposphericModel,
      delay: (model, parameters, date) => model.pathDelay(1.157, site, parameters, date),
    },
  ],
];

describe.each(generations)("%s", (_, { Spans, Span, delay }) => {
  const span = (total) => new Span(niell, total, { hydrostatic: 2.118 });
  function example(scale?) {
    const model = new Spans(span(2.471), scale);
    model.addTroposphericModelValidBefore(span(2.554), hour(7));
    model.addTroposphericModelValidBefore(span(2.337), hour(9));
    model.addTroposphericModelValidBefore(span(2.509), hour(5));
    model.addTroposphericModelValidAfter(span(2.492), hour(11));
    return model;
  }

  it("agrees with Orekit 13.1.7, with half-open spans and drivers in time order", () => {
    const model = example();
    expect(model.getParameters()).toEqual([2.509, 2.554, 2.337, 2.471, 2.492]);
    const delays = [4, 5, 7, 9, 11].map((h) => delay(model, model.getParameters(), hour(h)));
    expectClose(
      delays,
      [2.7397111375928973, 2.788853384337829, 2.551878464187532, 2.6982131667944063, 2.7211461959752232],
      1e-6,
    );
  });

  it("dates default names in its time scale, and leaves other names", () => {
    const model = example("GPS");
    const named = span(2.4);
    named.getParametersDrivers()[0].setName("storm");
    model.addTroposphericModelValidAfter(named, hour(12));
    expect(names(model).slice(2)).toEqual([
      "total zenith delay - Before 2023-04-26T09:16:17.000",
      "total zenith delay",
      "total zenith delay - After 2023-04-26T11:16:17.000",
      "storm",
    ]);
    expect(names(example())[0]).toBe(`total zenith delay${Spans.DATE_BEFORE}2023-04-26T05:15:59.000`);
    expect(model.getParameterDriver("storm").getValue()).toBe(2.4);
  });

  it("gives the span, model and parameters of a date", () => {
    const model = example();
    expect(model.getTroposphericModel(hour(7)).getParameters()).toEqual([2.337]);
    expect(model.getFirstSpan().next().getStart().equals(hour(5))).toBe(true);
    expect(model.extractParameters([1, 2, 3, 4, 5], hour(7).shiftedBy(-1e-12))).toEqual([2]);
    const values = model.getParameters(gradientField);
    expect(model.extractParameters(values, new FieldAbsoluteDate(gradientField, hour(10)))[0]).toBe(values[3]);
    expectError(() => delay(model, [2.4], hour(0)), "INVALID_ARGUMENT", /array of 5/);
  });

  it("replaces the model at an existing transition, and loses nothing on a bad call", () => {
    const model = example();
    model.addTroposphericModelValidAfter(span(2.6), hour(7));
    const refused = span(2.7);
    expectError(() => model.addTroposphericModelValidAfter(refused, AbsoluteDate.FUTURE_INFINITY), "INVALID_DATE");
    expectError(() => model.addTroposphericModelValidAfter(niell, hour(1)), "INVALID_ARGUMENT");
    expect(model.getParameters()).toEqual([2.509, 2.554, 2.6, 2.471, 2.492]);
    expect(names(refused)).toEqual(["total zenith delay"]);
  });
});

it("cuts an interval into equal spans, and lists shared gradients once", () => {
  const gradients = { north: new ParameterDriver("north gradient", 0), east: new ParameterDriver("east gradient", 0) };
  const model = TimeSpanEstimatedModel.withEqualSpans(
    (i) => new EstimatedModel(niell, 2 + i, { gradients }),
    hour(0),
    hour(6),
    3,
  );
  expect(names(model)).toEqual([
    "total zenith delay",
    "north gradient",
    "east gradient",
    "total zenith delay - After 2023-04-26T02:15:59.000",
    "total zenith delay - After 2023-04-26T04:15:59.000",
  ]);
  expect(model.extractParameters([1, 2, 3, 4, 5], hour(99))).toEqual([5, 2, 3]);
  expect(equalSpanTransitions(hour(0), hour(6), 1)).toEqual([]);
  expectError(() => equalSpanTransitions(hour(6), hour(0), 3), "INVALID_ARGUMENT", /before/);
  expectError(() => equalSpanTransitions(hour(0), hour(6), 0), "INVALID_ARGUMENT", /number of spans/);
});
