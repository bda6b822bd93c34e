import fc from "fast-check";
import { AbsoluteDate, TimeSpanMap } from "gnsskit/time";
import { expect, it } from "vitest";
import { expectError } from "../support/expect.ts";
import { SEEDED } from "./arbitraries.ts";

const CELLS = 12;
const { J2000_EPOCH, PAST_INFINITY, FUTURE_INFINITY } = AbsoluteDate;
/** The start of a cell. Cells last one femtosecond, and the outer two last for ever. */
const edge = (i) => (i === 0 ? PAST_INFINITY : i === CELLS ? FUTURE_INFINITY : J2000_EPOCH.shiftedBy(i * 1e-15));
const inner = fc.integer({ min: 1, max: CELLS - 1 });
const pair = fc.uniqueArray(fc.nat(CELLS), { minLength: 2, maxLength: 2 }).map((ends) => ends.sort((a, b) => a - b));
const step = fc.record({ kind: fc.constantFrom("before", "after", "between"), at: inner, erases: fc.boolean(), pair });

/** Applies the steps to a map and to a naive model: a value in each cell, and a set of cuts. */
function build(steps) {
  const map = new TimeSpanMap(-1);
  const cells = Array(CELLS).fill(-1);
  let cuts = [];
  for (const [value, { kind, at, erases, pair }] of steps.entries()) {
    const [from, to] = {
      before: [erases ? 0 : Math.max(0, ...cuts.filter((cut) => cut < at)), at],
      after: [at, erases ? CELLS : Math.min(CELLS, ...cuts.filter((cut) => cut > at))],
      between: pair,
    }[kind];
    const span = {
      before: () => map.addValidBefore(value, edge(at), erases),
      after: () => map.addValidAfter(value, edge(at), erases),
      between: () => map.addValidBetween(value, edge(from), edge(to)),
    }[kind]();
    expect([span.getData(), span.getStart(), span.getEnd()]).toEqual([value, edge(from), edge(to)]);
    cells.fill(value, from, to);
    cuts = [...cuts.filter((cut) => cut < from), from, to, ...cuts.filter((cut) => cut > to)];
    cuts = cuts.filter((cut) => cut > 0 && cut < CELLS);
  }
  return { map, cells, cuts };
}

const describeTransition = (each) => [each.getDate(), each.getBefore(), each.getAfter()];
const walk = (item, direction) => (item === undefined ? [] : [item, ...walk(item[direction](), direction)]);

it("behaves as a naive model does", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 10 }), (steps) => {
      const { map, cells, cuts } = build(steps);
      expect(cells.map((_, i) => map.get(edge(i)))).toEqual(cells);
      expect(map.getSpansNumber()).toBe(cuts.length + 1);
      const transitions = cuts.map((cut) => [edge(cut), cells[cut - 1], cells[cut]]);
      expect(map.getTransitions().map(describeTransition)).toEqual(transitions);
      expect(walk(map.getFirstTransition(), "next").map(describeTransition)).toEqual(transitions);
      expect(walk(map.getLastTransition(), "previous").reverse().map(describeTransition)).toEqual(transitions);
      for (const spans of [[...map], walk(map.getFirstSpan(), "next"), walk(map.getLastSpan(), "previous").reverse()]) {
        expect(spans.map((span) => span.getStart())).toEqual([0, ...cuts].map(edge));
      }
    }),
    SEEDED,
  );
});

it("extracts an independent range, with the transitions at both ends", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 10 }), pair, (steps, [from, to]) => {
      const { map, cells, cuts } = build(steps);
      const range = map.extractRange(edge(from), edge(to));
      map.addValidBetween(99, PAST_INFINITY, FUTURE_INFINITY);
      const kept = cuts.filter((cut) => cut >= from && cut <= to);
      expect(range.getTransitions().map((each) => each.getDate())).toEqual(kept.map(edge));
      for (let i = from; i < to; i++) expect(range.get(edge(i))).toBe(cells[i]);
    }),
    SEEDED,
  );
});

it("refuses an empty or reversed span, and loses nothing", () => {
  const map = new TimeSpanMap("a");
  expectError(() => map.addValidBetween("b", edge(2), edge(2)), "INVALID_ARGUMENT");
  expectError(() => map.extractRange(edge(3), edge(2)), "INVALID_ARGUMENT");
  expectError(() => map.addValidAfter("b", FUTURE_INFINITY), "INVALID_DATE");
  expectError(() => map.get(0), "INVALID_ARGUMENT");
  expect([...map].map((span) => span.getData())).toEqual(["a"]);
});
