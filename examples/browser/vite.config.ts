// `npx vite examples/browser` serves the page, and `npx vite build examples/browser` writes it to dist/ beside this file.
import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  // Finds `gnsskit` in this checkout. A project that has installed the package needs no setting at all.
  resolve: { tsconfigPaths: true },
});
