import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { manualPages, proseOf, root } from "./markdown.ts";

const targetsOf = (page) =>
  Array.from(proseOf(page).matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => new URL(link, new URL(page, root)));

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) => {
    const words = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "");
    return `#${words.replaceAll(" ", "-")}`;
  });

const resolves = (url) => existsSync(url) && (url.hash === "" || anchorsOf(url.pathname).includes(url.hash));

it.each(manualPages())("%s links only to files and headings that exist", (page) => {
  const broken = targetsOf(page).filter((url) => url.protocol === "file:" && !resolves(url));
  expect(broken.map(({ href }) => href.replace(root.href, ""))).toEqual([]);
});

it("reaches every page from the README", () => {
  const linked = targetsOf("README.md").map(({ href }) => href.replace(root.href, ""));
  expect(manualPages().filter((page) => !linked.includes(page))).toEqual(["README.md"]);
});
