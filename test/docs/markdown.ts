import { readdirSync, readFileSync } from "node:fs";

export const root = new URL("../../", import.meta.url);

export interface Block {
  readonly page: string;
  /** Of the opening fence. */
  readonly line: number;
  readonly language: string;
  readonly code: string;
}

const FENCED = /^ *```(\w*).*\n([\s\S]*?)^ *```$/gm;

/** The README and every page under docs/, by their paths from the root. */
export function manualPages(): string[] {
  const pages = ["README.md", ...readdirSync(new URL("docs", root)).map((name) => `docs/${name}`)];
  return pages.filter((page) => page.endsWith(".md"));
}

function textOf(page: string): string {
  return readFileSync(new URL(page, root), "utf8").replaceAll("\r\n", "\n");
}

/** A page without its fenced blocks. */
export function proseOf(page: string): string {
  return textOf(page).replace(FENCED, "");
}

/** The fenced blocks of every page. */
export function manualBlocks(): Block[] {
  return manualPages().flatMap((page) => {
    const text = textOf(page);
    return Array.from(text.matchAll(FENCED), (match) => ({
      page,
      line: text.slice(0, match.index).split("\n").length,
      language: match[1],
      code: match[2],
    }));
  });
}
