import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import type { Warning } from "../../errors/error.ts";
import { type Content, Html, html } from "./html.ts";
import { pageScript } from "./page-script.ts";
import { STYLE } from "./style.ts";
import { counted } from "./wording.ts";

/** A headline figure. */
export type Fact = readonly [name: string, value: string, detail?: string];

export interface Page {
  readonly title: string;
  /** Phrases, between which the line may break. */
  readonly subtitle: readonly string[];
  readonly facts: readonly Fact[];
  readonly warnings: readonly Warning[];
  readonly body: Content;
  /** Paths of the input files. A page is passed around, so it shows only their last parts. */
  readonly files: readonly string[];
}

const MAX_WARNINGS = 100;

function uplotFile(name: string): string {
  // A browser hashes a script after making its line ends alike.
  return readFileSync(createRequire(import.meta.url).resolve(`uplot/${name}`), "utf8").replaceAll("\r\n", "\n");
}

function warningList(warnings: readonly Warning[], files: readonly string[]): Content {
  const textOf = ({ message, file, line }: Warning): string => {
    const place = file === undefined || message.includes(file) ? "" : `${file}${line ? `, line ${line}` : ""}: `;
    return files.reduce((text, path) => text.replaceAll(path, () => basename(path)), place + message);
  };
  const all = [...new Set(warnings.map(textOf))];
  if (all.length === 0) return undefined;
  const shown =
    all.length > MAX_WARNINGS ? [...all.slice(0, MAX_WARNINGS), `and ${all.length - MAX_WARNINGS} more`] : all;
  return html`<details ${all.length <= 4 && "open"}><summary>${counted(all.length, "warning")}</summary>
<ul>${shown.map((text) => html`<li>${text}</li>`)}</ul></details>`;
}

/** A whole HTML document that needs no other file, and may neither reach the network nor run another script. */
export function renderPage({ title, subtitle, facts, warnings, body, files }: Page): string {
  const library = `/*! uPlot\n\n${uplotFile("LICENSE")}*/\n${uplotFile("dist/uPlot.iife.min.js")}`;
  const script = `${library}\n${pageScript().replaceAll("\r\n", "\n")}`;
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  const tiles = facts.map(
    ([name, value, detail]) => html`<div><dt>${name}</dt><dd>${value}<small>${detail}</small></dd></div>`,
  );
  const sources = files.length > 0 && ` from ${files.map((path) => basename(path)).join(", ")}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(uplotFile("dist/uPlot.min.css") + STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${subtitle.map((phrase) => html`<span class="unbroken">${phrase}</span> `)}</p></header>
<dl>${tiles}</dl>
${warningList(warnings, files)}
<noscript><p>The charts need JavaScript.</p></noscript>
<main>${body}</main>
<footer>Point at a chart for its values, drag to zoom, and double-click to go back. Made by gnsskit${sources}.</footer>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
