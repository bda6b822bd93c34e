import { GnssKitError } from "../errors/error.ts";
import { Baseliner, type Caller, type ComparisonOptions } from "./baseliner.ts";
import { resolveFolder } from "./file-baseline-store.ts";

/** What the baseliner reads of a Vitest test or suite. It is declared here so that Vitest is not a dependency. */
export interface VitestTask {
  readonly type: string;
  readonly name: string;
  readonly suite?: VitestTask;
  readonly file: { readonly name: string; readonly filepath: string };
  readonly concurrent?: boolean;
  readonly result?: { readonly retryCount?: number; readonly repeatCount?: number };
}

/** A concurrent test passes the `task` of its context. Other tests pass nothing. */
export interface VitestTest {
  readonly task?: VitestTask;
}

/** For each run of a test file, the test and attempt that last used each baseline. */
const uses = new WeakMap<object, Map<string, { readonly task: VitestTask; readonly attempt: string }>>();

function runningTask(): VitestTask | undefined {
  const task = (globalThis as { __vitest_worker__?: { current?: VitestTask } }).__vitest_worker__?.current;
  // Vitest only records the test that started last, which among concurrent tests may be another one.
  return task?.concurrent ? undefined : task;
}

function claim(task: VitestTask, file: string): boolean {
  const byFile = uses.get(task.file) ?? new Map();
  uses.set(task.file, byFile);
  const attempt = `${task.result?.repeatCount ?? 0} ${task.result?.retryCount ?? 0}`;
  const last = byFile.get(file);
  if (last !== undefined && (last.task !== task || last.attempt === attempt)) return false;
  byFile.set(file, { task, attempt });
  return true;
}

/** The baseliner for Vitest. It names a baseline after the running test, its `describe` blocks and its file. */
export class VitestBaseliner extends Baseliner<VitestTest> {
  /** @internal */
  protected identify({ task = runningTask(), ...rest }: VitestTest): [Caller, ComparisonOptions] {
    if (task?.type !== "test") {
      throw new GnssKitError(
        "INVALID_STATE",
        "cannot tell which Vitest test is running: call this inside a test, and in a concurrent one pass { task } " +
          "from its context. With another runner, use UnitTestBaseliner",
      );
    }
    const suite: string[] = [];
    for (let at = task.suite; at !== undefined && !Object.is(at, task.file); at = at.suite) suite.unshift(at.name);
    // In a folder that several test folders may share, the file goes by its path from the project's root.
    const { name, filepath } = task.file;
    suite.unshift(this.folder === undefined ? name.slice(name.lastIndexOf("/") + 1) : name);
    const folder = this.folder ?? resolveFolder(`${filepath}/../baselines`);
    return [{ folder, suite, test: task.name, claim: (file) => claim(task, file) }, rest];
  }
}
