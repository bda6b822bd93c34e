import { checkChoice, invalidArgument } from "../errors/checks.ts";

/** Refuses anything but an object with these names: a misspelt option would leave its default in force, unseen. */
export function checkOptions<O extends object>(options: O, names: readonly (keyof O & string)[]): O {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument("options", `an object with any of ${names.join(", ")}`, options);
  }
  for (const name of Object.keys(options)) checkChoice<string>("an option's name", name, names);
  return options;
}
