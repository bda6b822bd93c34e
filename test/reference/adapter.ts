// Maps each kind of reference case to the default export of the file of that name in kinds/.
import { readdirSync } from "node:fs";

const folder = new URL("./kinds/", import.meta.url);
const kinds = readdirSync(folder).map((file) => [
  file.replace(/\.ts$/, ""),
  async (input, read) => (await import(new URL(file, folder).href)).default(input, read),
]);

export default Object.fromEntries(kinds);
