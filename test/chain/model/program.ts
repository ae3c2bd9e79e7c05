import fc from "fast-check"

/** A piece of user code. It does the first of `acts` on its first call, the next on its second, and so on. */
export interface Action {
  id: string
  /** "lost" takes effect, and then fails as if it hadn't. */
  readonly acts: readonly ("ok" | "err" | "throw" | "abort" | "lost")[]
  /** "later" ignores its signal; "heeding" rejects when it is aborted. */
  readonly timing: "now" | "later" | "heeding"
  /** Whether it is the effect of the `final` step whose body it is in. */
  readonly decides?: true
}

export type Program = { id: string } & (
  | { op: "leaf"; action: Action }
  | { op: "bind"; first: Program; second: Program }
  | { op: "gen"; steps: Program[]; last: Program | undefined }
  | { op: "map"; body: Program; async: boolean; via: "map" | "tap" | "ensure" }
  | { op: "rename"; body: Program; via: "context" | "mapErr" }
  | {
      op: "step"
      via: "step" | "task" | "assign"
      option: "undo" | "cancel" | "final" | "none"
      body: Program
      /** What the step does to the outside world, once its body has succeeded. */
      effect: Action
      undo: Action
      /** For a `final` step. If it succeeds, it tells the truth. */
      settle?: Action | undefined
      /** Whether the effect that counts is the one in its body that `decides`. */
      decidedInBody?: true
    }
  | { op: "using"; acquire: Action; body: Program; release: Action }
  | { op: "transaction"; begin: Action; body: Program; commit: Action }
  | { op: "retry"; body: Program; attempts: number; vetted: boolean }
  | { op: "timeout"; body: Program; fires: boolean }
  | { op: "all"; branches: Program[]; concurrency: number; via: "all" | "forEach" | "stream" }
  | { op: "race" | "firstOk"; branches: Program[] }
  | { op: "orElse"; body: Program; handler: Program }
)

const weighted = <const T extends string>(weights: Record<T, number>) =>
  fc.constantFrom(
    ...Object.entries<number>(weights).flatMap(([key, n]) => Array<T>(n).fill(key as T)),
  )

const action = (
  act: fc.Arbitrary<Action["acts"][number]>,
  ...timings: Action["timing"][]
): fc.Arbitrary<Action> =>
  fc.record({
    id: fc.constant(""),
    acts: fc.array(act, { minLength: 1, maxLength: 3 }),
    timing: fc.constantFrom(...timings),
  })

const work = action(weighted({ ok: 24, err: 9, throw: 2, abort: 1 }), "now", "later", "heeding")
const cleanup = action(weighted({ ok: 24, err: 1, throw: 1 }), "now", "later")
const driver = action(weighted({ ok: 6, throw: 1 }), "later")
const commit = action(weighted({ ok: 6, throw: 1, lost: 2 }), "later")
const asking = action(weighted({ ok: 8, err: 1, throw: 1 }), "now", "later")

const node = (
  op: Program["op"],
  parts: Record<string, fc.Arbitrary<unknown>>,
): fc.Arbitrary<Program> =>
  fc.record({ id: fc.constant(""), op: fc.constant(op), ...parts }) as fc.Arbitrary<never>

const pause: Program = { id: "", op: "leaf", action: { id: "", acts: ["ok"], timing: "later" } }
const nothing: Program = { id: "", op: "leaf", action: { id: "", acts: ["ok"], timing: "now" } }

const mapping = (body: fc.Arbitrary<Program>) =>
  node("map", {
    body,
    async: weighted({ yes: 1, no: 3 }).map((async) => async === "yes"),
    via: weighted({ map: 2, tap: 1, ensure: 1 }),
  })

const renaming = (body: fc.Arbitrary<Program>) =>
  node("rename", { body, via: fc.constantFrom("context", "mapErr") })

/** What people put around a save. None of it says that a save which happened didn't. */
function guarded(save: fc.Arbitrary<Program>, depth: number): fc.Arbitrary<Program> {
  if (depth <= 1) return save
  const body = guarded(save, depth - 1)
  const after = node("leaf", { action: action(weighted({ ok: 4, throw: 1 }), "now", "later") })
  const slow = node("bind", { first: body, second: after })
  return fc.oneof(
    save,
    mapping(body),
    renaming(body),
    slow,
    node("timeout", { body: slow, fires: fc.constant(true) }),
    node("bind", {
      first: body,
      second: node("timeout", { body: after, fires: fc.constant(true) }),
    }),
    node("retry", { body, attempts: fc.integer({ min: 1, max: 3 }), vetted: fc.boolean() }),
    node("timeout", { body, fires: fc.boolean() }),
  )
}

const works = fc.constant({ id: "", acts: ["ok"], timing: "now" })

/** A step to take back, and a `final` one whose answer can be lost: a commit, or a call that has a `settle`. */
function risky(depth: number): fc.Arbitrary<Program> {
  const deciding = (...timings: Action["timing"][]) =>
    action(weighted({ ok: 3, throw: 1, lost: 3 }), ...timings).map((a) => ({ ...a, decides: true }))
  const step = (save: fc.Arbitrary<Program>, settle: fc.Arbitrary<Action | undefined>) =>
    node("step", {
      via: fc.constantFrom("step", "task", "assign"),
      option: fc.constant("final"),
      body: guarded(save, depth),
      effect: works,
      undo: cleanup,
      settle,
      decidedInBody: fc.constant(true),
    })
  const saving = node("transaction", {
    begin: action(weighted({ ok: 2, throw: 1 }), "later"),
    body: fc.constant(nothing),
    commit: deciding("later"),
  })
  const second = fc.oneof(
    step(saving, fc.option(asking, { nil: undefined, freq: 2 })),
    step(node("leaf", { action: deciding("now", "later", "heeding") }), asking),
  )
  const first = node("step", {
    via: fc.constant("task"),
    option: fc.constantFrom("undo", "cancel"),
    body: fc.constant(nothing),
    effect: works,
    undo: cleanup,
  })
  return node("bind", { first, second })
}

/** Copies a program, naming each part by its path, so that "p.body.undo" lies inside "p". */
function named<T>(part: T, id: string): T {
  if (typeof part !== "object" || part === null) return part
  if (Array.isArray(part)) return part.map((item: unknown, i) => named(item, `${id}.${i}`)) as T
  const copy = Object.entries(part).map(([key, value]) => [key, named(value, `${id}.${key}`)])
  return { ...Object.fromEntries(copy), id } as T
}

/**
 * With `staggered`, each concurrent branch starts by waiting, so that the scheduler alone decides
 * which goes first, and never a count of microtasks.
 */
export function programs(staggered: boolean): fc.Arbitrary<Program> {
  // When an asynchronous source gives its next item is a count of microtasks too.
  const forks = fc.constantFrom("all", "forEach", ...(staggered ? [] : ["stream"]))
  const upTo: (depth: number) => fc.Arbitrary<Program> = fc.memo((depth) => {
    const leaf = node("leaf", { action: work })
    if (depth <= 1) return leaf
    const body = upTo(depth - 1)
    const branch = staggered ? node("bind", { first: fc.constant(pause), second: body }) : body
    const branches = fc.array(branch, { minLength: 1, maxLength: 3 })
    const bind = node("bind", { first: body, second: body })
    const step = node("step", {
      via: fc.constantFrom("step", "task", "assign"),
      option: weighted({ undo: 4, cancel: 3, final: 2, none: 1 }),
      // Mostly a leaf, as so much is refused inside a step with an option.
      body: fc.oneof(body, fc.constant(nothing)),
      effect: work,
      undo: cleanup,
      settle: fc.option(asking, { nil: undefined, freq: 2 }),
    })
    return fc.oneof(
      leaf,
      bind,
      bind,
      bind,
      step,
      step,
      mapping(body),
      renaming(body),
      risky(depth),
      step,
      node("gen", {
        steps: fc.array(body, { maxLength: 3 }),
        last: fc.option(body, { nil: undefined, freq: 2 }),
      }),
      node("using", { acquire: work, body, release: cleanup }),
      node("transaction", { begin: driver, body, commit }),
      node("retry", { body, attempts: fc.integer({ min: 1, max: 3 }), vetted: fc.boolean() }),
      node("timeout", { body, fires: fc.boolean() }),
      node("all", { branches, concurrency: fc.constantFrom(1, 2, Infinity), via: forks }),
      node("firstOk", { branches: fc.array(body, { minLength: 1, maxLength: 2 }) }),
      node("race", { branches }),
      node("orElse", { body, handler: body }),
    )
  })
  return fc
    .integer({ min: 3, max: 6 })
    .chain(upTo)
    .map((program) => named(program, "p"))
}
