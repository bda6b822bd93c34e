import { invalidArgument } from "../errors/checks.ts";
import { Baseliner, type Caller, type ComparisonOptions } from "./baseliner.ts";
import { resolveFolder } from "./file-baseline-store.ts";

/** The names of a test. Nested suites are a list, outermost first. */
export interface TestNames {
  readonly suite: string | readonly string[];
  readonly test: string;
}

/** The baseliner for any test runner: each call gives `suite` and `test`. Share one between the tests of a file. */
export class UnitTestBaseliner extends Baseliner<TestNames> {
  private readonly used: Set<string> = new Set();

  /** @internal */
  protected identify({ suite, test, ...rest }: Partial<TestNames>): [Caller, ComparisonOptions] {
    const suites: unknown = typeof suite === "string" ? [suite] : suite;
    if (
      !Array.isArray(suites) ||
      suites.length === 0 ||
      suites.some((name) => typeof name !== "string" || name === "")
    ) {
      throw invalidArgument("the option suite", "the suite's name, or a list of names", suite);
    }
    if (typeof test !== "string" || test === "") throw invalidArgument("the option test", "the test's name", test);
    const claim = (file: string): boolean => !this.used.has(file) && Boolean(this.used.add(file));
    return [{ folder: this.folder ?? resolveFolder("baselines"), suite: suites, test, claim }, rest];
  }
}
