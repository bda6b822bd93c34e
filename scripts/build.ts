// Builds dist/ as tsdown.config.ts says. It prints only faults, as `npm pack --json` shares its standard output.
import { existsSync } from "node:fs";

// `npx gnsskit` in the checkout runs `prepare`, and must not rebuild the files that another run is using.
if (process.env.npm_command !== "exec" || process.env.npm_lifecycle_event !== "prepare" || !existsSync("dist/cli.js")) {
  const { build } = await import("tsdown");
  await build({ logLevel: "error" });
}
