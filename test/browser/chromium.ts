import { existsSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";

/**
 * Starts Chromium for the calling test file, and returns a way to open pages. A test fails if its page logs or throws
 * anything, opens a dialog, or asks for an address that does not start with its own. Such a request is never sent.
 */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    if (!existsSync(executablePath)) throw new Error(`no ${executablePath}: install chromium, or set CHROMIUM`);
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  return async (url, { width = 1280, height = 900, deviceScaleFactor = 1 } = {}) => {
    // A zone far from UTC shows any use of local time.
    const page = await browser.newPage({
      viewport: { width, height },
      deviceScaleFactor,
      timezoneId: "Asia/Kathmandu",
    });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    await page.route(
      (address) => !address.href.startsWith(url),
      (route) => faults.push(`request: ${route.request().url()}`) && route.abort(),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** The text of each cell in a table's body. */
export const rowsOf = (page, table) =>
  page.$$eval(`${table} tbody tr`, (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));

export const scrollsSideways = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
