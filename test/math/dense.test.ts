import { readFileSync } from "node:fs";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it, vi } from "vitest";
import loadWabt from "wabt";
import { DENSE_KERNEL_WASM } from "../../src/math/dense-kernel.generated.ts";
import { PlainKernels, simdKernels } from "../../src/math/dense-kernel.ts";
import { DenseLdl } from "../../src/math/dense-ldl.ts";
import { DenseWorkspace } from "../../src/math/dense-workspace.ts";
import { SeededRandom } from "../../src/math/seeded-random.ts";

const load = (space, A) => space.load(Float64Array.from(A.to1DArray()), 0, A.columns, A.rows, A.columns);
const read = (space, { at, rows, columns, stride }) =>
  new Matrix(Array.from({ length: rows }, (_, i) => space.heap.slice(at + i * stride, at + i * stride + columns)));

/** Forms S = A·A′ + I, then solves S·X = A. */
function solveIn(space, A) {
  const block = load(space, A);
  const S = space.identity(A.rows);
  space.addProduct(S, block, load(space, A.transpose()), true);
  return read(space, new DenseLdl(space, S).solve(block));
}

function randomMatrix(seed, rows, columns) {
  const random = new SeededRandom(seed);
  return Matrix.rand(rows, columns, { random: () => random.gaussian() });
}

describe("the dense kernels", () => {
  it("solve correctly, with the same bits in WebAssembly and in plain code", () => {
    const simd = simdKernels();
    expect(simd).toBeDefined();
    const spaces = [new DenseWorkspace(simd), new DenseWorkspace(new PlainKernels())];
    const property = fc.property(
      fc.nat(1e6),
      fc.integer({ min: 1, max: 23 }),
      fc.integer({ min: 1, max: 300 }),
      (seed, rows, columns) => {
        const A = randomMatrix(seed, rows, columns);
        for (const space of spaces) space.reset();
        const [fast, plain] = spaces.map((space) => solveIn(space, A));
        expect(fast.to1DArray()).toEqual(plain.to1DArray());
        expect(A.mmul(A.transpose()).add(Matrix.eye(rows)).mmul(fast).sub(A).norm()).toBeLessThan(1e-12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("carry on in plain code without WebAssembly, or when its memory runs out", () => {
    const A = randomMatrix(1, 60, 90);
    const expected = solveIn(new DenseWorkspace(), A).to1DArray();
    expect(solveIn(new DenseWorkspace({ ...simdKernels(), grow: () => false }), A).to1DArray()).toEqual(expected);
    vi.stubGlobal("WebAssembly", undefined);
    try {
      expect(simdKernels()).toBeUndefined();
      expect(solveIn(new DenseWorkspace(), A).to1DArray()).toEqual(expected);
    } finally {
      vi.unstubAllGlobals();
    }
  });

  it("apply a generalised inverse to a singular matrix", () => {
    const space = new DenseWorkspace();
    const factors = new DenseLdl(
      space,
      load(
        space,
        new Matrix([
          [4, 2, 0],
          [2, 1, 0],
          [0, 0, 9],
        ]),
      ),
    );
    expect([factors.firstSingular, factors.quadraticForm([4, 2, 3])]).toEqual([1, 5]);
  });

  it("are built from the source in the repository", async () => {
    const source = readFileSync(new URL("../../src/math/dense-kernel.wat", import.meta.url), "utf8");
    const { buffer } = (await loadWabt()).parseWat("dense-kernel.wat", source, { simd: true }).toBinary({});
    expect(Buffer.from(buffer).toString("base64")).toBe(DENSE_KERNEL_WASM);
  });
});
