import { Err, Must, MustErr, MustError, None, Ok, Result, Some, Try, TryAsync } from "railchain"
import { describe, expect, it } from "vitest"
import { throughJson, thrownBy, unreachable, wrong } from "./helpers.js"

const boom = new RangeError("boom")
const throwing = (value: unknown) => (): never => {
  throw value
}

describe("Must", () => {
  it("gives the value of a Result or an Option, also after JSON", () => {
    expect(Must(Ok(0))).toBe(0)
    expect(Must(Some(null))).toBeNull()
    expect(Must(throughJson(Ok()))).toBeUndefined()
    expect(Must(throughJson(Some(undefined)))).toBeUndefined()
  })

  it("throws an Error as it is", () => {
    expect(thrownBy(() => Must(Err(boom)))).toBe(boom)
  })

  it.for<[unknown, string | undefined, string]>([
    ["empty", undefined, "Must got an Err: empty"],
    [{ kind: "Busy" }, undefined, 'Must got an Err: {"kind":"Busy"}'],
    [undefined, undefined, "Must got an Err: undefined"],
    ["empty", "loading", "loading: empty"],
    [boom, "loading", "loading: boom"],
  ])("wraps %o, given the message %o", ([cause, message, expected]) => {
    const thrown = thrownBy(() => Must(Err(cause), message)) as MustError
    expect(thrown).toBeInstanceOf(MustError)
    expect(thrown.message).toBe(expected)
    expect(thrown.cause).toBe(cause)
  })

  it("throws a MustError for None", () => {
    expect(() => Must(None)).toThrow(new MustError({ message: "Must got None" }))
    expect(() => Must(None, "no PORT")).toThrow(new MustError({ message: "no PORT" }))
  })
})

describe.for<[string, (fn: () => unknown, onThrow?: (thrown: unknown) => unknown) => unknown]>([
  ["Try", wrong(Try)],
  ["TryAsync", wrong(TryAsync)],
  ["fromThrowable", (fn, onThrow) => Result.fromThrowable(fn, onThrow!)()],
  ["fromAsyncThrowable", (fn, onThrow) => Result.fromAsyncThrowable(fn, onThrow!)()],
])("%s", ([, attempt]) => {
  it("wraps what is returned, even a Result", async () => {
    expect(await attempt(() => 1, unreachable)).toEqual(Ok(1))
    expect(await attempt(() => Err("inner"))).toEqual(Ok(Err("inner")))
  })

  it("keeps a thrown Error as it is", async () => {
    expect(((await attempt(throwing(boom))) as Err<unknown>).error).toBe(boom)
  })

  it.for(["text", 0, null, undefined, { code: 7 }])(
    "makes %o the cause of an Error",
    async (value) => {
      const { error } = (await attempt(throwing(value))) as Err<Error>
      expect(error).toBeInstanceOf(Error)
      expect(error.cause).toBe(value)
    },
  )

  it("gives onThrow the raw value", async () => {
    expect(await attempt(throwing("raw"), (thrown) => [thrown])).toEqual(Err(["raw"]))
  })

  it("lets a throw in onThrow through", async () => {
    await expect(async () => attempt(throwing("raw"), throwing(boom))).rejects.toBe(boom)
  })
})

describe("Try", () => {
  it("undoes Must", () => {
    expect(Try(() => Must(Ok(1)) + Must(Some(2)))).toEqual(Ok(3))
    expect(Try(() => Must(Err(boom)))).toEqual(Err(boom))
  })

  // The run fails on an unhandled rejection.
  it("refuses a promise, and leaves no rejection unhandled", () => {
    const rejecting = wrong(() => Promise.reject(boom))
    expect(() => Try(rejecting, unreachable)).toThrow(/^Try: .*use TryAsync$/)
    expect(Result.fromThrowable(rejecting)).toThrow(/^Result.fromThrowable: .*use TryAsync$/)
  })

  it("refuses a lazy thenable without starting it", () => {
    expect(() => Try(wrong(() => ({ then: unreachable })))).toThrow(TypeError)
  })
})

describe("TryAsync", () => {
  it("returns a promise when fn throws at once", async () => {
    await expect(TryAsync(throwing(boom))).resolves.toEqual(Err(boom))
  })

  it("waits for a promise or a lazy thenable", async () => {
    const query = { then: (resolve: (rows: number) => void) => resolve(3) }
    expect(await TryAsync(() => query)).toEqual(Ok(3))
    expect(await TryAsync(() => Promise.reject(boom))).toEqual(Err(boom))
  })

  it("rejects on a bad argument, which is a bug and no Err", async () => {
    await expect(TryAsync(wrong(Promise.resolve()))).rejects.toThrow(
      "TryAsync: fn must be a function, got [object Promise]",
    )
  })
})

it("fromThrowable passes on the arguments and this", () => {
  const counter = {
    base: 10,
    add: Result.fromThrowable(function (this: { base: number }, a: number, b: number) {
      return this.base + a + b
    }),
  }
  expect(counter.add(1, 2)).toEqual(Ok(13))
})

describe("fromAsyncThrowable", () => {
  it("passes on the arguments and this", async () => {
    const counter = {
      base: 10,
      add: Result.fromAsyncThrowable(async function (this: { base: number }, a: number, b: number) {
        return this.base + a + b
      }),
    }
    expect(await counter.add(1, 2)).toEqual(Ok(13))
  })

  it("gives a promise of an Err for a rejection, and for a throw", async () => {
    await expect(Result.fromAsyncThrowable(() => Promise.reject(boom))()).resolves.toEqual(
      Err(boom),
    )
    await expect(Result.fromAsyncThrowable(throwing("raw"), String)()).resolves.toEqual(Err("raw"))
  })

  it("starts a lazy thenable once for each call", async () => {
    let starts = 0
    const query = { then: (resolve: (rows: number) => void) => resolve(++starts) }
    const count = Result.fromAsyncThrowable(() => query)
    expect([await count(), await count()]).toEqual([Ok(1), Ok(2)])
  })
})

describe("MustErr", () => {
  it("gives the error, also after JSON", () => {
    expect(MustErr(Err(boom))).toBe(boom)
    expect(MustErr(throughJson(Err(undefined)))).toBeUndefined()
  })

  const cycle: Record<string, unknown> = { id: 7 }
  cycle.self = cycle

  it.for<[unknown, string]>([
    [undefined, "undefined"],
    ["", '""'],
    [{ id: 7, message: "saved" }, '{"id":7,"message":"saved"}'],
    [{ cents: 5n, tags: new Set(["a"]) }, '{"cents":5n,"tags":Set["a"]}'],
    [new Map([[1, NaN]]), "Map[[1,NaN]]"],
    [[boom, new Date(0)], '[RangeError("boom"),"1970-01-01T00:00:00.000Z"]'],
    [cycle, '{"id":7,"self":(circular)}'],
    [[[[[[[1]]]]]], "[[[[[…]]]]]"],
    [new Response(), "[object Response]"],
    [{ toJSON: throwing(boom) }, "(unreadable)"],
    [Array(1e6).fill(1), `[${"1,".repeat(99)}1…`],
  ])("throws a MustError that shows value %#", ([value, shown]) => {
    const thrown = thrownBy(() => MustErr(Ok(value))) as MustError
    expect(thrown).toBeInstanceOf(MustError)
    expect(thrown.message).toBe(`MustErr got an Ok: ${shown}`)
    expect(thrown.cause).toBe(value)
  })

  it("starts with the message that it is given", () => {
    expect(() => MustErr(Ok(7), "a duplicate was saved")).toThrow("a duplicate was saved: 7")
  })

  it.for([None, Promise.resolve(Err(1)), undefined])("refuses %o, which is no Result", (input) => {
    expect(() => MustErr(wrong(input))).toThrow("MustErr: its input must be a Result")
  })
})
