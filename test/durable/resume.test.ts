// Runs that need a person, within one process. Those in crashes/ kill real ones.
import { DBOS } from "@dbos-inc/dbos-sdk"
import { getExecutor } from "@dbos-inc/dbos-sdk/internal/dbos"
import {
  Chain,
  Err,
  Errors,
  InDoubtError,
  None,
  Ok,
  pipe,
  RollbackError,
  Some,
  TransactionError,
} from "railchain"
import * as Durable from "railchain/durable"
import { describe, expect, it } from "vitest"
import {
  anyChain,
  checkpointsOf,
  crashPoint,
  sentEarly,
  stateOf,
  statusOf,
  thrownBy,
  useEngine,
} from "./engine.js"
import { type AnyChain, committing, inTurn, logbook } from "./steps.js"

const plain = anyChain("stopping")
const paid = Durable.event<unknown>("paid")
const shipped = Durable.event<unknown>("shipped")

useEngine()

const resumed = (id: string) => Durable.resume(id).then(() => plain.result(id))

describe.concurrent("resume", () => {
  /** A step whose undo fails the first `times` times. */
  function stuck(log: string[], name: string, times = 1) {
    const keys = new Set<string>()
    const undo = (_: unknown, { key }: Chain.StepContext) => {
      log.push(`undo ${name}`)
      keys.add(key)
      return times-- > 0 ? Err("503") : Ok()
    }
    return Object.assign(
      Chain.task(name, () => Ok(name), { undo }),
      { keys },
    )
  }

  async function stopped(make: () => AnyChain) {
    const id = await plain.start(make)
    expect(await thrownBy(plain.result(id))).toBeInstanceOf(RollbackError)
    expect(await stateOf(id)).toBe("stopped")
    return id
  }

  it("repeats only the failed undos, with their keys, and then runs the handlers", async () => {
    const { log, step, undoable } = logbook()
    const [a, c] = [stuck(log, "a"), stuck(log, "c", 2)]
    const id = await stopped(() =>
      pipe(
        inTurn(a, undoable("b"), Chain.sleep(1), c, Chain.fail("no")),
        Chain.orElse((error) => inTurn(step("apologise"), Chain.fail(`mapped ${String(error)}`))),
      ),
    )
    expect(log.splice(0)).toEqual(["b", "undo c", "undo b", "undo a"])

    expect(await thrownBy(resumed(id))).toMatchObject({ failures: [{ step: "c" }], cause: "no" })
    expect(log.splice(0)).toEqual(["undo c", "undo a"])

    expect(await resumed(id)).toEqual(Err("mapped no"))
    expect(log).toEqual(["undo c", "apologise"])
    expect([a.keys.size, c.keys.size, await stateOf(id)]).toEqual([1, 1, "err"])
  })

  it("lets a retry go on if nothing outside it was undone, with the events that the run had", async () => {
    const { log, step } = logbook()
    const a = stuck(log, "a")
    const attempt = inTurn(
      a,
      Chain.task("b", () => (log.length ? Ok() : Err("busy"))),
    )
    const id = await sentEarly(
      plain,
      inTurn(
        shipped.wait(),
        pipe(attempt, Chain.retry({ attempts: 2 })),
        paid.wait(),
        paid.wait(),
        paid.wait(),
        step("c"),
      ),
      async (id) => {
        await paid.send(id, "passed over")
        await shipped.send(id, "received")
        await paid.send(id, "unread", { key: "hook" })
      },
    )
    await thrownBy(plain.result(id))
    await paid.send(id, "again", { key: "hook" })
    await paid.send(id, "while stopped")
    expect(await resumed(id)).toEqual(
      Ok(["received", ["a", undefined], "passed over", "unread", "while stopped", "c"]),
    )
  })

  it.for<[string, (chain: AnyChain) => AnyChain]>([
    ["a retry", Chain.retry({ attempts: 2 })],
    ["an orElse", Chain.orElse(() => Ok())],
  ])("never lets %s go on without a step that the stop undid", async ([, handler]) => {
    const { log, undoable } = logbook()
    const charge = stuck(log, "charge")
    const id = await stopped(() =>
      inTurn(undoable("reserve"), handler(inTurn(charge, Chain.fail("busy")))),
    )
    const thrown = await thrownBy(resumed(id))
    expect(thrown.message).toContain('A handler would have gone on, but "reserve" was undone')
    expect([thrown.cause, await stateOf(id)]).toEqual(["busy", "err"])
    expect(log).toEqual(["reserve", "undo charge", "undo reserve", "undo charge"])
  })

  it("leaves such a run stopped while any undo still fails", async () => {
    const [reserve, charge] = [stuck([], "reserve", 2), stuck([], "charge")]
    const retried = pipe(inTurn(charge, Chain.fail("busy")), Chain.retry({ attempts: 2 }))
    const id = await stopped(() => inTurn(reserve, retried))
    expect(await thrownBy(resumed(id))).toBeInstanceOf(RollbackError)
    expect((await thrownBy(resumed(id))).message).toContain("has finished its rollback")
  })

  it("tries once, however many people ask at once", async () => {
    const log: string[] = []
    const a = stuck(log, "a", 9)
    const id = await stopped(() => inTurn(a, Chain.fail("no")))
    await Promise.all([id, id, id].map(Durable.resume))
    await thrownBy(plain.result(id))
    expect(log).toEqual(["undo a", "undo a"])
  })

  it("carries on once changed code is put back, with the events that came meanwhile", async () => {
    const crash = crashPoint()
    const { log, step } = logbook()
    const original = () => inTurn(step("a"), Chain.task("b", crash.step), paid.wait(), paid.wait())
    const id = await plain.start(original)
    await crash.reached
    await paid.send(id, 1)
    expect((await thrownBy(plain.resume(id, () => step("new")))).message).toContain(
      "Durable.resume",
    )
    expect(await stateOf(id)).toBe("stopped")
    await paid.send(id, 2)

    await plain.start(original, id)
    expect(await resumed(id)).toEqual(Ok(["a", "passed", 1, 2]))
    expect(log).toEqual(["a"])
  })

  it("carries on a run that DBOS cancelled, and leaves a running one alone", async () => {
    const crash = crashPoint()
    const id = await plain.start(() => Chain.task("a", crash.step))
    await crash.reached
    await Durable.resume(id)
    expect(await stateOf(id)).toBe("running")
    await DBOS.cancelWorkflow(id)
    expect(await stateOf(id)).toBe("stopped")
    await expect(plain.result(id)).rejects.toThrow("cancelled")
    expect(await resumed(id)).toEqual(Ok("passed"))
  })
})

describe.concurrent("a final step in doubt", () => {
  /** Charges, and saves on a database whose commits go as `fates` say. */
  function order(fates: boolean[], settle?: Chain.Settle<unknown, unknown>) {
    const { log, undoable } = logbook()
    const db = committing(log, ...fates)
    const save = () => Chain.transaction(db, () => Ok("saved"))
    const make = () => pipe(undoable("charge"), Chain.step("save", save, { final: true, settle }))
    return { log, make }
  }

  it("stops the run with nothing undone, and says what is held", async () => {
    const { log, make } = order([false])
    const id = await plain.start(make)
    const thrown = await thrownBy(plain.result(id))
    expect(thrown).toBeInstanceOf(InDoubtError)
    expect(thrown).toMatchObject({
      step: "save",
      held: [{ step: "charge" }],
      cause: { rolledBack: false },
    })
    expect(await statusOf(id)).toMatchObject({
      state: "stopped",
      steps: [{}, { outcome: "inDoubt" }],
    })
    expect(log).toEqual(["charge", "commit"])
  })

  it.for([
    [Some("found"), Ok("found"), []],
    [None, Err(expect.any(TransactionError)), ["undo charge"]],
  ] as const)(
    "is decided by its settle, in the step's own checkpoint (%#)",
    async ([verdict, result, undos]) => {
      const { log, make } = order([false], () => Ok(verdict))
      const id = await plain.start(make)
      expect(await plain.result(id)).toEqual(result)
      expect(log).toEqual(["charge", "commit", ...undos])
      expect(await checkpointsOf(id)).toEqual(["charge", "save", ...undos])
    },
  )

  it("says why its settle failed, and is settled when it is resumed", async () => {
    const verdicts = [Err(new Error("still down")), Ok(None)]
    const { log, make } = order([false, false], () => verdicts.shift()!)
    const id = await plain.start(make)
    expect(Errors.causes(await thrownBy(plain.result(id)))).toContainEqual(new Error("still down"))
    expect(await resumed(id)).toEqual(Err(expect.any(TransactionError)))
    expect(log).toEqual(["charge", "commit", "commit", "undo charge"])
  })

  it("with no settle stays in doubt until it succeeds, and a finally doesn't run twice", async () => {
    const { log, step, undoable } = logbook()
    const tries: AnyChain[] = [
      Chain.transaction(committing(log, false), () => Ok()),
      Chain.fail("can't connect"),
      Chain.wrap("saved"),
    ]
    const save = Chain.task("save", () => tries.shift()!, { final: true })
    const id = await plain.start(() =>
      Chain.gen(function* ($) {
        try {
          yield* $(undoable("charge"))
          return Ok([yield* $(save), yield* $(step("email"))])
        } finally {
          yield* $(step("unlock"))
        }
      }),
    )
    await thrownBy(plain.result(id))
    expect(await thrownBy(resumed(id))).toBeInstanceOf(InDoubtError)
    expect(await resumed(id)).toEqual(Ok(["saved", "email"]))
    expect(log).toEqual(["charge", "commit", "unlock", "email"])
  })

  it("is not repeated once a sibling, which it doesn't protect, has been undone", async () => {
    const { log, undoable } = logbook()
    const commit = () => Chain.transaction(committing(log, false), () => Ok())
    const id = await plain.start(() =>
      inTurn(undoable("charge"), Chain.task("save", commit, { final: true })),
    )
    await thrownBy(plain.result(id))
    expect(await thrownBy(resumed(id))).toBeInstanceOf(InDoubtError)
    expect(log).toEqual(["charge", "commit", "undo charge"])
  })

  it("undoes nothing though its error is too large to save", async () => {
    const { log, undoable } = logbook()
    const options = { final: true, settle: () => Err("down") } as const
    const save = Chain.task("save", () => Err("x".repeat(9_000_000)), options)
    const thrown = await thrownBy(
      plain.run(() =>
        pipe(
          undoable("charge"),
          Chain.bind(() => save),
        ),
      ),
    )
    expect(thrown).toMatchObject({ kind: "InDoubtError", held: [{ step: "charge" }] })
    expect(Errors.explain(thrown)).toContain("is over 8 MiB")
    expect(log).toEqual(["charge"])
  })
})

it("shows a commit in doubt behind another error, as a run in memory does", async () => {
  const save = pipe(
    Chain.transaction(committing([], false, false), () => Ok()),
    Chain.mapErr(() => new RangeError("not saved")),
  )
  for (const run of [Chain.run, (chain: AnyChain) => plain.run(() => chain)]) {
    const { error } = (await run(Chain.task("save", () => save))) as Err<unknown>
    expect(error).toEqual(new RangeError("not saved"))
    expect(Errors.causes(error)).toContainEqual(expect.objectContaining({ rolledBack: false }))
  }
})

it("refuses to resume on a DBOS whose internals it doesn't know, and leaves the run stopped", async () => {
  const stuck = Chain.task("a", () => Ok(), { undo: () => Err("503") })
  const id = await plain.start(() => inTurn(stuck, Chain.fail("no")))
  await thrownBy(plain.result(id))
  // The same database, but for a name that is no longer a string.
  const database = getExecutor().systemDatabase
  const { schemaName } = database
  Object.assign(database, { schemaName: Object(schemaName) as object })
  try {
    await expect(Durable.resume(id)).rejects.toThrow("doesn't know this version of DBOS")
  } finally {
    Object.assign(database, { schemaName })
  }
  expect(await stateOf(id)).toBe("stopped")
})
