// `npm start`: the library's three main jobs on simulated data, with the truth beside each estimate.
import {
  AbsoluteDate,
  DateComponents,
  DEGREE,
  GeodeticPoint,
  GNSSDate,
  ionosphereFree,
  KlobucharIonoModel,
  pathDelay,
  signalFrequency,
} from "gnsskit";
import { runWholeDesign } from "./whole-design.ts";

function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  console.log(`\n${title}\n`);
  for (const row of rows) console.log(`  ${row.map(align).join("  ")}`);
}

/** A simulated receiver logs ten bits of the GPS week. The year of the log is enough to undo the rollover. */
function showWeeks(): void {
  const instants = ["2016-12-31T23:59:60.5Z", "2019-04-06T23:59:41.999999999Z", "2019-04-06T23:59:42Z"];
  const rows = instants.map((text) => {
    const truth = AbsoluteDate.parse(text);
    const sent = new GNSSDate(truth, "GPS");
    const [week, seconds] = [sent.getWeekNumber() % 1024, sent.getSplitSecondsInWeek()];
    const read = new GNSSDate(week, seconds, "GPS", new DateComponents(2020, 1, 1));
    return [`${week}:${seconds}`, truth.format("UTC", 9), read.getDate().format("UTC", 9)];
  });
  printTable("1. Week numbers, through a leap second and a rollover", [
    ["Logged", "True UTC", "Recovered UTC"],
    ...rows,
  ]);
}

/** Simulated delays on two frequencies, logged to the millimetre, are split into their two parts. */
function showDelays(): void {
  const site = GeodeticPoint.fromDegrees(48.1, 11.6, 520);
  const date = AbsoluteDate.parse("2024-03-24T12:00:00Z");
  const ionosphere = new KlobucharIonoModel([2.8e-8, 7.5e-9, -1.2e-7, 6e-8], [1.4e5, 0, -2e5, 2e5]);
  const [l1, l2] = [signalFrequency("L1"), signalFrequency("L2")];
  const rows = [5, 15, 30, 90].map((degrees) => {
    const [truth, second] = [l1, l2].map((frequency) =>
      pathDelay(site, date, 180 * DEGREE, degrees * DEGREE, frequency, { ionosphere }),
    );
    const [logged1, logged2] = [truth, second].map(({ total }) => Math.round(1000 * total) / 1000);
    const neutral = ionosphereFree(logged1, l1, logged2, l2);
    const metres = [truth.troposphere, neutral, truth.ionosphere ?? 0, logged1 - neutral];
    return [`${degrees}°`, ...metres.map((value) => value.toFixed(4))];
  });
  const header = ["Elevation", "True troposphere", "Estimate", "True ionosphere", "Estimate"];
  printTable("2. Path delays on L1 (m), separated with two frequencies", [header, ...rows]);
}

function showOrbit(): void {
  const { quantities, measurements, iterations, reducedChiSquare } = runWholeDesign();
  const rows = quantities.map(({ name, unit, truth, guess, estimate, sigma }) => {
    const decimals = Math.max(0, 1 - Math.floor(Math.log10(sigma)));
    const show = (value: number): string => (decimals > 8 ? value.toExponential(3) : value.toFixed(decimals));
    return [
      `${name} (${unit})`,
      show(guess),
      show(truth),
      show(estimate),
      sigma.toExponential(1),
      ((estimate - truth) / sigma).toFixed(1),
    ];
  });
  const title =
    "3. An orbit under Earth radiation, an empirical acceleration and a burn, tracked through the atmosphere";
  printTable(title, [["Quantity", "Guess", "Truth", "Estimate", "Sigma", "Error/sigma"], ...rows]);
  console.log(
    `\n  ${measurements} measurements, ${iterations} iterations, reduced chi-square ${reducedChiSquare.toFixed(2)}`,
  );
}

console.log("gnsskit on simulated data");
showWeeks();
showDelays();
showOrbit();
