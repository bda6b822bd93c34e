import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const dataFolder = new URL("../../../shared/data/", import.meta.url);

/** Whether the folder of real files lies beside the checkout. Tests that need it use `skipIf(!hasData)`. */
export const hasData = existsSync(dataFolder);

export const dataPath = (name) => fileURLToPath(new URL(name, dataFolder));
export const readData = (name) => new Uint8Array(readFileSync(dataPath(name)));
