import { existsSync, readdirSync, readFileSync } from "node:fs";

const root = new URL("../../", import.meta.url);

export interface Block {
  readonly page: string;
  /** Of the opening fence. */
  readonly line: number;
  readonly language: string;
  readonly code: string;
}

/** The fenced blocks of the README and of every page under docs/. */
export function manualBlocks(): Block[] {
  const pages = ["README.md", ...readdirSync(new URL("docs", root)).map((name) => `docs/${name}`)];
  return pages
    .filter((page) => page.endsWith(".md") && existsSync(new URL(page, root)))
    .flatMap((page) => {
      const text = readFileSync(new URL(page, root), "utf8").replaceAll("\r\n", "\n");
      return Array.from(text.matchAll(/^ *```(\w*).*\n([\s\S]*?)^ *```$/gm), (match) => ({
        page,
        line: text.slice(0, match.index).split("\n").length,
        language: match[1] === "typescript" ? "ts" : match[1],
        code: match[2],
      }));
    });
}
