import { defineConfig } from "vitest/config";

// These tests need Chromium, so their names keep them out of `npm test`.
export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    include: ["test/browser/*.browser.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000 } },
  },
});
