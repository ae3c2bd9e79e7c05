// Run by check-package.js in a project that has installed the package.
import assert from "node:assert/strict"
import { createRequire } from "node:module"
import * as esm from "railchain"

const cjs = createRequire(import.meta.url)("railchain")
assert.notEqual(esm.Ok, cjs.Ok, "these are two copies")

for (const [a, b] of [
  [esm, cjs],
  [cjs, esm],
]) {
  const undone = []
  const result = await a.pipe(
    b.Chain.all([a.Chain.wrap(1), b.Chain.wrap(2)]),
    b.Chain.step("reserve", a.Ok, { undo: (value) => a.Chain.attempt(() => undone.push(value)) }),
    a.Chain.bind(() => b.Chain.sleep(60_000)),
    b.Chain.timeout(1),
    a.Chain.retry({ attempts: 2 }),
    b.Chain.context("ordering"),
    a.Chain.run,
  )
  assert.deepEqual(undone, [
    [1, 2],
    [1, 2],
  ])
  assert.ok(result.error instanceof a.ContextError)
  assert.ok(a.Errors.is("ContextError")(result.error))
  assert.equal(a.Must(a.Errors.find(a.TimeoutError)(result.error)).ms, 1)

  const doubled = b.pipe(
    a.Seq.range(0, 3),
    b.Seq.map((n) => n * 2),
  )
  assert.deepEqual(a.Seq.toArray(doubled), [0, 2, 4])
  assert.deepEqual(await a.Stream.toArray(b.Stream.take(2)(a.Stream.from(doubled))), [0, 2])
}
