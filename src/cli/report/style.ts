/** The style sheet of every report. */
export const STYLE: string = `
* { box-sizing: border-box; }
html { color-scheme: only light; background: #f5f6f8; }
body { max-width: 1440px; margin: 0 auto; padding: 24px; color: #1b2430; overflow-wrap: anywhere;
  font: 14px/1.45 -apple-system, "Segoe UI", Roboto, Lato, "Liberation Sans", sans-serif; }
h1 { margin: 0; font-size: 24px; line-height: 1.25; }
h2 { margin: 0; font-size: 16px; }
p { margin: 4px 0 0; }
a { color: #0b5fa5; }
.note, footer, dt, dd small { color: #566170; }
.note, footer, dt, dd small, .key, .tip { font-size: 12.5px; }
footer { margin-top: 16px; }

.card, dl > div, details { min-width: 0; padding: 12px 16px; border: 1px solid #dfe3e8; border-radius: 8px; background: #fff; }
.stack { display: grid; gap: 12px; min-width: 0; align-content: start; }
.pair { display: grid; gap: 12px 40px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 360px), 1fr)); }
.halves { display: grid; gap: 12px; grid-template-columns: repeat(2, minmax(0, 1fr)); }
.before-table { display: grid; gap: 12px; grid-template-columns: minmax(0, 1fr) auto; }
.unbroken { white-space: nowrap; }
.beside { display: grid; gap: 12px; grid-template-columns: auto minmax(0, 1fr); align-items: start; }
.beside > :first-child { position: sticky; top: 12px; max-height: calc(100vh - 24px); display: flex; flex-direction: column; }
dl { display: flex; flex-wrap: wrap; gap: 12px; margin: 16px 0 12px; }
dl > div { flex: 1 1 150px; }
dd { margin: 0; font-size: 19px; font-weight: 600; }
dd small { display: block; font-weight: 400; }
details { margin-bottom: 12px; border-color: #ecd08f; background: #fff9e9; }
summary { font-weight: 600; cursor: pointer; }
details ul { margin: 4px 0 0; padding-left: 18px; }

.scroll { overflow: auto; margin-top: 6px; }
.beside .scroll { scrollbar-gutter: stable; scrollbar-width: thin; }
table { width: 100%; border-spacing: 0; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 4px 8px; border-bottom: 1px solid #eceff2; text-align: right; }
th { position: sticky; top: 0; border-color: #c9cfd7; background: #fff; font-size: 12.5px; vertical-align: bottom; }
.names :is(th, td):first-child, .words { text-align: left; }
.words { padding-left: 14px; }
tbody tr:hover { background: #f2f6fa; }
th button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }
th button::after { content: " ▾"; color: #b5bcc6; }
th[aria-sort] button::after { color: inherit; }
th[aria-sort="ascending"] button::after { content: " ▴"; }
.tag { padding: 1px 7px; border-radius: 9px; font-size: 12px; font-weight: 600; white-space: nowrap; }
.tag.maneuver { background: #f1e7f8; color: #6a2f90; }
.tag.poor-fit { background: #fdf0cf; color: #7a5200; }
.tag.failed { background: #fde3e1; color: #a3241a; }

.satellite { scroll-margin-top: 12px; break-inside: avoid; }
.satellite:target { border-color: #0b5fa5; }
.satellite header { display: flex; flex-wrap: wrap; gap: 4px 10px; align-items: baseline; }
.satellite header a { display: none; margin-left: auto; }
.satellite .pair { margin-top: 6px; }
figure { min-width: 0; margin: 0; break-inside: avoid; }
figcaption, .key { display: flex; flex-wrap: wrap; gap: 0 12px; align-items: baseline; justify-content: space-between; }
.key i { display: inline-block; width: 14px; margin-right: 4px; vertical-align: middle; }
.chart { display: flex; flex-direction: column; }
.halves .chart { height: 100%; }
.plot { position: relative; flex: 1 0 var(--plot-height, 280px); overflow: hidden; }
.plot > .uplot { position: absolute; font-family: inherit; }
.satellite { --plot-height: 200px; }
.tall { --plot-height: min(400px, 90vw); }
.tip { position: absolute; top: 4px; left: 4px; padding: 4px 8px; border: 1px solid #c9cfd7; border-radius: 4px;
  background: #fffffff0; white-space: pre; pointer-events: none; }
.tip.right { left: auto; right: 4px; }
.sky svg { display: block; width: 100%; max-width: 480px; margin: 0 auto; font-size: 12px; }
.sky text { fill: #374151; text-anchor: middle; dominant-baseline: central; stroke: #fff; stroke-width: 3; paint-order: stroke; }

@media (max-width: 860px) {
  body { padding: 12px; }
  .card, dl > div, details { padding: 10px; }
  dd { font-size: 17px; }
  th, td { padding: 4px; }
  .beside, .halves, .before-table { grid-template-columns: minmax(0, 1fr); }
  .beside > :first-child { position: static; max-height: 70vh; }
  .satellite header a { display: inline; }
}
@media print {
  html { background: none; }
  .beside { display: block; }
  .beside > :first-child { position: static; max-height: none; }
  .uplot, .u-wrap { max-width: 100%; }
}
`;
