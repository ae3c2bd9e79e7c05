// One use of each module, on the built package. It runs unchanged on every runtime.
import * as railchain from "../../dist/esm/index.js"

const { Arr, Chain, Channel, Errors, Fn, Http, Option, Order, Predicate, Query, Rec } = railchain
const { Result, Seq, Str, Stream, Validate, Err, flow, Must, Ok, pipe, TaggedError } = railchain

class Gone extends TaggedError("Gone") {}
const double = (n) => n * 2

// Each gives what it got and what it should have.
const checks = {
  pipe: () => [pipe(1, flow(double, double), String), "4"],
  Option: () => [pipe(Option.fromNullable(2), Option.map(double)), { some: true, value: 4 }],
  Result: () => [Result.collect([Ok(1), Err("a"), Err("b")]), Err(["a", "b"])],
  Errors: () => [
    Errors.causes(Errors.context("loading")(new Gone({ id: 7 }))),
    [
      { kind: "ContextError", message: "loading: Gone" },
      { kind: "Gone", message: "Gone", id: 7 },
    ],
  ],
  async Chain() {
    const undone = []
    const { error } = await pipe(
      Chain.all([Chain.wrap(1), Chain.attempt(async ({ signal }) => signal.aborted)]),
      Chain.step("reserve", Ok, { undo: (value) => undone.push(value.join()) }),
      Chain.bind(() => Chain.sleep(60_000)),
      Chain.timeout(50),
      Chain.retry({ attempts: 2 }),
      Chain.runWith({ signal: new AbortController().signal }),
    )
    return [
      [error.kind, ...undone],
      ["TimeoutError", "1,false", "1,false"],
    ]
  },
  Validate: () => [Validate.fields({ id: Validate.required() })({}).error.issues[0].path, ["id"]],
  async Http() {
    const response = Http.respond({ Gone: () => ({ status: 410 }) })(Err(new Gone()))
    return [
      [response.status, await response.json()],
      [410, { status: 410 }],
    ]
  },
  Seq: () => [[...pipe(Seq.iterate(1, double), Seq.drop(1), Seq.take(2))], [2, 4]],
  Arr: () => [pipe([3, 1, 3], Arr.uniq, Arr.sortBy(double)), [1, 3]],
  Query: () => [Query.from([1, 2]).orderBy(double, "desc").toArray(), [2, 1]],
  Rec: () => [Object.keys(Rec.setPath("__proto__.a", 1)({})), ["__proto__"]],
  Order: () => [["z", "ä", "a"].sort(Order.locale("de")), ["a", "ä", "z"]],
  Str: () => [
    [Str.reverse("a🇫🇷"), Str.kebabCase("étéFin"), Str.random(2, "x")],
    ["🇫🇷a", "été-fin", "xx"],
  ],
  Predicate: () => [[null, "", "a"].filter(Predicate.not(Predicate.isEmpty)), ["a"]],
  async Fn() {
    const calls = []
    const load = Fn.memoize(Fn.limit(async (id) => calls.push(id), 1))
    await Promise.all([load(1), load(1), load(2)])
    return [calls, [1, 2]]
  },
  async Stream() {
    const rows = await pipe(new Response('\uFEFF"é"\r\n2').body, Stream.jsonLines(), Stream.all)
    const legacy = pipe([Uint8Array.of(0x80)], Stream.lines({ encoding: "windows-1252" }))
    return [
      [Must(rows), await Stream.toArray(legacy)],
      [["é", 2], ["€"]],
    ]
  },
  async Channel() {
    const channel = Channel.make(1)
    const received = Stream.toArray(channel)
    for (const item of [1, 2, 3]) Must(await channel.send(item))
    channel.close()
    return [await received, [1, 2, 3]]
  },
}

const isModule = (value) => Object.prototype.toString.call(value) === "[object Module]"

export async function smoke() {
  for (const [name, value] of Object.entries(railchain)) {
    if (isModule(value) && !(name in checks)) throw new Error(`${name} has no check`)
  }
  for (const [name, check] of Object.entries(checks)) {
    const [actual, expected] = (await check()).map((value) => JSON.stringify(value))
    if (actual !== expected) throw new Error(`${name}: expected ${expected}, got ${actual}`)
  }
  return `${Object.keys(checks).length} modules work`
}
