// These functions run in the reader's browser, where they arrive as their own source text. They may use each
// other, the page and uPlot, and nothing else: no import and no constant of this module.
import type UPlot from "uplot";
import type { Chart } from "./chart.ts";

declare const uPlot: typeof UPlot;

function clockAt(seconds: number): string {
  return new Date(Math.round(1000 * seconds)).toISOString().replace("T", " ").slice(0, 23);
}

function clockTick(seconds: number, step: number): string {
  if (seconds % 86_400 === 0) return new Date(1000 * seconds).toUTCString().slice(5, 11).replace(/^0/, "");
  return clockAt(seconds).slice(11, step < 1 ? 21 : step < 60 ? 19 : 16);
}

function numberText(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-/, "−");
}

/** With as many decimals as the step between them has. */
function numberTicks(ticks: readonly number[], step: number): string[] {
  const decimals = step.toFixed(9).replace(/0+$/, "").split(".")[1].length;
  return ticks.map((tick) => numberText(tick, decimals));
}

function axesOf(chart: Chart): UPlot.Axis[] {
  const font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const common: UPlot.Axis = {
    font,
    labelFont: font,
    labelSize: 18,
    stroke: "#4b5563",
    grid: { stroke: "#e8ebef", width: 1 },
    ticks: { show: false },
    incrs: Array.from({ length: 20 }, (_, i) => [1, 2, 5].map((digit) => Number(`${digit}e${i - 8}`))).flat(),
    values: (_, ticks, _axis, _space, step) => numberTicks(ticks, step),
  };
  const minutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
  const days = [1, 2, 4, 7, 14, 28, 91, 364];
  const clock: UPlot.Axis = {
    space: 64,
    incrs: [0.1, 0.5, 1, 2, 5, 10, 15, 30, ...minutes.map((n) => 60 * n), ...days.map((n) => 86_400 * n)],
    values: (_, ticks, _axis, _space, step) => ticks.map((tick) => clockTick(tick, step)),
  };
  const decades: UPlot.Axis = {
    splits: (_, _axis, min, max) =>
      Array.from({ length: 16 }, (_, i) => Number(`1e${i - 6}`)).filter((tick) => tick >= min && tick <= max),
    filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map(String),
  };
  return [
    { ...common, label: chart.xLabel, size: 27, gap: 9, space: 48, ...(chart.clockOrigin === undefined ? {} : clock) },
    {
      ...common,
      label: `${chart.yName} (${chart.yUnit})`,
      space: (_, _axis, _min, _max, height) => Math.max(24, height / 10),
      size: (_, labels) => 12 + 7 * Math.max(4, ...(labels ?? []).map((label) => label.length)),
      ...(chart.logarithmic ? decades : {}),
    },
  ];
}

function drawMarks(plot: UPlot, chart: Chart): void {
  const { ctx, bbox } = plot;
  const pixel = uPlot.pxRatio;
  ctx.save();
  ctx.font = `600 ${12 * pixel}px ${getComputedStyle(document.body).fontFamily}`;
  ctx.textBaseline = "bottom";
  ctx.fillStyle = ctx.strokeStyle = "#7b3fa0";
  ctx.lineWidth = 1.5 * pixel;
  ctx.setLineDash([4 * pixel, 3 * pixel]);
  for (const mark of chart.marks ?? []) {
    const x = plot.valToPos(mark.x + (chart.clockOrigin ?? 0), "x", true);
    if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) continue;
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    const half = ctx.measureText(mark.label).width / 2;
    ctx.textAlign = "center";
    ctx.fillText(mark.label, Math.min(Math.max(x, bbox.left + half), ctx.canvas.width - half), bbox.top - pixel);
  }
  ctx.restore();
}

function showValues(plot: UPlot, chart: Chart, tip: HTMLElement): void {
  const { idx: index, left = 0 } = plot.cursor;
  tip.hidden = index === null || index === undefined;
  if (index === null || index === undefined) return;
  const x = plot.data[0][index];
  const lines = chart.series.flatMap(({ label, values }) => {
    const value = values[index];
    return value === null ? [] : `${label}: ${numberText(value, chart.decimals)} ${chart.yUnit}`;
  });
  const place = chart.clockOrigin === undefined ? x : `${clockAt(x).replace(".000", "")} `;
  tip.textContent = [`${place}${chart.xUnit}`, ...lines].join("\n");
  tip.classList.toggle("right", left < plot.over.clientWidth / 2);
}

/** Where no line would show a value, as it has no neighbour. Null lets a short series show them all. */
function lonePoints(plot: UPlot, series: number, showsAll: boolean): number[] | null {
  const values = plot.data[series] as readonly (number | null)[];
  const has = (i: number): boolean => typeof values[i] === "number";
  return showsAll ? null : [...values.keys()].filter((i) => has(i) && !has(i - 1) && !has(i + 1));
}

function drawChart(box: HTMLElement): UPlot {
  const chart: Chart = JSON.parse(box.querySelector("script")?.textContent ?? "");
  const x = chart.x.map((value) => value + (chart.clockOrigin ?? 0));
  const tip = Object.assign(document.createElement("div"), { className: "tip", hidden: true });
  const yRange = (plot: UPlot, min: number, max: number): UPlot.Range.MinMax => {
    // The x scale still holds its last range here, but the x series has the new one.
    const { min: first = x[0], max: last = x[x.length - 1] } = plot.series[0];
    const isZoomed = first > x[0] || last < x[x.length - 1];
    return chart.yRange === undefined || isZoomed ? uPlot.rangeNum(min, max, 0.05, true) : [...chart.yRange];
  };
  const options: UPlot.Options = {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [16, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false },
    scales: {
      x: { time: false, ...(x.length === 1 ? { range: [x[0] - 30, x[0] + 30] } : {}) },
      y: chart.logarithmic
        ? { distr: 3, range: (_, min, max) => uPlot.rangeLog(min, max, 10, true) }
        : { range: yRange },
    },
    axes: axesOf(chart),
    series: [
      {},
      ...chart.series.map(({ color, dashed }) => ({
        stroke: color,
        width: dashed ? 1 : 1.5,
        dash: dashed ? [3, 3] : undefined,
        pxAlign: 0,
        points: { show: x.length < 30 && !dashed, filter: lonePoints, size: 4, fill: color },
      })),
    ],
    hooks: { draw: [(plot) => drawMarks(plot, chart)], setCursor: [(plot) => showValues(plot, chart, tip)] },
  };
  const plot = new uPlot(options, [x, ...chart.series.map(({ values }) => [...values])], box);
  plot.over.append(tip);
  return plot;
}

/** Draws the charts in view first. If all their pixels would strain a phone, those far from view are let go. */
function drawCharts(): void {
  const boxes = [...document.querySelectorAll<HTMLElement>(".plot")];
  const keepsAll = boxes.length * devicePixelRatio ** 2 <= 256;
  const plots = new Map<Element, UPlot>();
  const draw = (box: Element): void => {
    if (!plots.has(box)) plots.set(box, drawChart(box as HTMLElement));
  };
  const sizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      plots.get(target)?.setSize({ width: target.clientWidth, height: target.clientHeight });
    }
  });
  const onSight = (entries: IntersectionObserverEntry[]): void => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) draw(target);
      else if (!keepsAll) {
        plots.get(target)?.destroy();
        plots.delete(target);
      }
    }
  };
  const sight = new IntersectionObserver(onSight, { rootMargin: "100% 0px" });
  for (const box of boxes) {
    sizes.observe(box);
    sight.observe(box);
  }
  const drawFrom = (first: number): void => {
    boxes.slice(first, first + 8).forEach(draw);
    if (first + 8 < boxes.length) setTimeout(drawFrom, 0, first + 8);
  };
  if (keepsAll) drawFrom(0);
  addEventListener("beforeprint", () => boxes.forEach(draw));
}

/** A heading's button sorts by its column: names upwards and numbers downwards, and the other way a second time. */
function enableSorting(): void {
  for (const button of document.querySelectorAll("th > button")) {
    const heading = button.parentElement as HTMLTableCellElement;
    const table = heading.closest("table") as HTMLTableElement;
    button.addEventListener("click", () => {
      const column = heading.cellIndex;
      const isUpwards = heading.ariaSort === null ? column === 0 : heading.ariaSort === "descending";
      for (const other of table.querySelectorAll("th")) other.ariaSort = null;
      heading.ariaSort = isUpwards ? "ascending" : "descending";
      const keyOf = (row: HTMLTableRowElement): number => Number(row.cells[column].dataset.order);
      const rows = [...table.tBodies[0].rows].sort((a, b) => (isUpwards ? 1 : -1) * (keyOf(a) - keyOf(b)));
      table.tBodies[0].append(...rows);
    });
  }
}

/** The script of every report. */
export function pageScript(): string {
  const functions = [clockAt, clockTick, numberText, numberTicks, axesOf, drawMarks, showValues, lonePoints, drawChart];
  const steps = [enableSorting, drawCharts];
  // Run from source through tsx, inner functions are wrapped in calls of esbuild's `__name`.
  return ["const __name = (f) => f;", ...functions, ...steps.map((step) => `(${step})();`)].join("\n");
}
