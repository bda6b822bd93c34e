import type { Settings } from "./options.ts";

/** What counts of a value: one text, or named parts. */
export type Content = string | Readonly<Record<string, unknown>>;

/** How a class of the library is hashed, apart from its name, its fields, its caches and its observers. */
export interface ValueType {
  readonly prototype: unknown;
  readonly tag: string;
  content(value: object, settings: Settings): Content;
}

export function valueType<V extends object>(
  type: { readonly prototype: V },
  tag: string,
  content: (value: V, settings: Settings) => Content,
): ValueType {
  return { prototype: type.prototype, tag, content };
}
