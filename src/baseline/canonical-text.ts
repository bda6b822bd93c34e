import { GnssKitError } from "../errors/error.ts";
import type { Branch, ContentNode } from "./graph.ts";
import type { Settings } from "./options.ts";

// This grammar fixes every digest, so it never changes. All free text is a JSON string, which makes it unambiguous.
//   leaf    Tag("text")
//   list    Tag[part,part]
//   record  Tag{String("name"):part}    and the same for a map, with any part as a key
//   part    a leaf, #"digest of a container", @"label in a cycle", or _ for an excluded place in a sequence

/** Below the longest string of every engine. */
const MAX_LENGTH = 2 ** 28;

export function leafText(tag: string, text: string): string {
  return `${tag}(${JSON.stringify(text)})`;
}

/** The text of a container. `refer` gives the text that stands for a container inside it. */
export function branchText(branch: Branch, settings: Settings, refer: (inner: Branch) => string): string {
  const { shape, tag, keys, keyNodes, children } = branch;
  const partText = (node: ContentNode): string => (node.shape === "leaf" ? leafText(node.tag, node.text) : refer(node));
  const keyText = (index: number): string => {
    if (keyNodes !== undefined) return partText(keyNodes[index] as ContentNode);
    const name = keys?.[index] as string;
    return leafText("String", settings.ignoreStringCase ? name.toLowerCase() : name);
  };
  let parts: string[] = [];
  children.forEach((child, i) => {
    if (child !== undefined) parts.push(keys === undefined ? partText(child) : `${keyText(i)}:${partText(child)}`);
    else if (shape === "sequence") parts.push("_");
  });
  if (parts.reduce((length, part) => length + part.length + 1, 0) > MAX_LENGTH) {
    throw new GnssKitError("LIMIT_EXCEEDED", `the canonical text of one ${tag} is over ${MAX_LENGTH} characters long`);
  }
  if (parts.length > 1 && shape !== "sequence") {
    if (settings.ignoreRepetition && keys === undefined) parts = [...new Set(parts)];
    if (settings.ignoreIterableOrder || shape !== "array") parts.sort();
  }
  // Concatenation shares the inner text, which keeps deep nesting linear when no hash shortens it.
  const body = settings.applyHash ? parts.join(",") : parts.reduce((all, part) => (all ? `${all},${part}` : part), "");
  return keys === undefined ? `${tag}[${body}]` : `${tag}{${body}}`;
}
