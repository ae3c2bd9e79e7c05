// One line, so that each case is on line 2.
export const prelude = [
  'import { Arr, Chain, Err, Errors, flow, Fn, identity, Must, Ok, Option, pipe, Result, Seq, Some, Stream, Try, TryAsync } from "railchain"',
  'declare function save(): Result<number, "full">',
  'declare function saveAsync(): Promise<Result<number, "full">>',
  'declare function plan(): Chain<number, "full">',
  "declare const store: { save: typeof save; plan: typeof plan } | undefined",
  "declare function use(value: unknown): void",
  "declare const rows: number[]",
  "declare const saved: ReturnType<typeof save>[]",
  "declare const flag: boolean",
  "declare let kept: ReturnType<typeof save> | undefined;",
].join("; ")

const used = [
  // Returned
  "function f() { return save() }",
  "const f = async () => await saveAsync()",
  "const f = () => (use(1), plan())",
  // Assigned
  "const result = save()",
  "kept = save()",
  "kept ??= await saveAsync()",
  "flag && (kept = save())",
  "let pending; await (pending = saveAsync())",
  "for (let r = save(); !r.ok; r = save()) {}",
  "class A { result = save(); chain = plan() }",
  // Passed on or read
  "use(save())",
  "use(plan())",
  "Must(save())",
  "if (!save().ok) use(1)",
  "pipe(save(), Result.match(use, use))",
  "await pipe(plan(), Chain.match(use, use))",
  "kept && use(kept)",
  "kept ?? use(1)",
  "function* f() { yield save() }",
  "function* f() { yield* saved; yield* [plan()] }",
  "declare const own: { ok: true; value: 1 } & Iterable<1>; function* f() { yield* own }",
  "const r = Result.gen(function* ($) { yield* $(save()); return Ok() })",
  "Chain.run(Chain.gen(function* ($) { yield* flag ? $(plan()) : $(save()); return Ok() })).then(use)",
  "const results = [save()]; results.push(save()); results.reverse(); results?.sort()",
  // Given up
  "void save()",
  "void (await saveAsync())",
  "void Chain.run(plan())",
  "flag ? void save() : use(1)",
  "save() as unknown",
  // A Chain that is kept, or may be a promise
  "const chain = await Promise.resolve(plan())",
  "async function f(step: Chain.Step) { return await step }",
]

const somethingElse = [
  'await fetch("/")',
  'JSON.parse("")',
  "declare const f: () => Promise<any>; await f()",
  "declare const f: () => unknown; f()",
  "declare const f: () => never; f()",
  "function f<T>(g: () => T) { g() }",
  "Some(1)",
  "declare const options: Chain.RetryOptions; options.onRetry?.(1, 1, 1)",
  "declare const f: () => { ok: boolean; value: number; error: string }; f()",
  "declare const f: () => { ok: true; data: 1 } | { ok: false; error: string }; f()",
  "declare const f: () => { ok: true }; f()",
  "type Tree = Tree[] | Promise<Tree[]>; declare const f: () => Tree; f()",
  "declare const f: () => Generator<number>; f()",
  "interface Generator { power: number } declare const f: () => Generator; f()",
  "new Map([[1, save()]]).set(2, save())",
  "for (;;) break",
]

const droppedResults = [
  "«save()»",
  "await «saveAsync()»",
  "«saveAsync()»",
  "const pending = saveAsync(); await «pending»",
  'function f() { if (flag) «Err("forgot to return")» }',
  'const f = () => (flag ? Ok() : flag ? Err("a") : Err("b")); «f()»',
  "«Try(() => 1)»; await «TryAsync(() => 1)»",
  "«pipe(save(), Result.map(String))»",
  "await «Chain.run(plan())»",
  "«store?.save()»",
  "«store?.save()!»",
  "declare const f: () => string | Result<1, 2> | Promise<void>; «f()»",
  "declare const f: () => PromiseLike<Result<1, 2> | null>; await «f()»",
  "declare const f: () => Result<1, 2> & { id: 1 }; «f()»",
  "function f<T, E>(g: () => Result<T, E>) { «g()» }",
  "function f<R extends Result<1, 2>>(g: () => Promise<R>) { «g()» }",
  "flag ? «save()» : await «saveAsync()»",
  "flag && «save()»",
  "flag || «save()»",
  "kept ?? «save()»",
  "«store?.save()» ?? «save()»",
  "«save()», «save()»",
  "const n = («save()», 1)",
  "for («save()»; flag; «save()») {}",
  ";«[1, 2].map(save)»",
  "await «Promise.all([saveAsync(), saveAsync()])»",
  "const r = Result.gen(function* ($) { «yield* $(Ok(save()))»; return Ok() })",
]

const droppedInside = [
  "await «Promise.allSettled(rows.map(saveAsync))»",
  'await «Promise.all([saveAsync(), fetch("/")])»',
  'await «Promise.allSettled([fetch("/"), saveAsync()])»',
  'await «Promise.race([saveAsync(), fetch("/")])»',
  "declare const other: unknown; await «Promise.all([other, saveAsync()])»",
  "await «Chain.run(Chain.wrap(save()))»",
  "const pending = [saveAsync()]; await «pending.pop()»; await «pending?.shift()»",
  'declare const stack: { pop(): Result<1, "empty">; sort(): Result<1, 2> }; «stack.pop()»; «stack.sort()»',
]

const nothingLost = [
  "await Chain.run(Chain.sleep(1))",
  "await pipe(plan(), Chain.orElse(() => Ok(0)), Chain.run)",
  "await Promise.all([Chain.run(Chain.wrap(1)), Chain.run(Chain.wrap(2))])",
  "pipe(save(), Result.orElse(() => Ok(0)))",
  "rows.forEach((row) => Ok(row))",
  'await Promise.allSettled([fetch("/")])',
  "saved.pop(); saved.shift(); saved.splice(0, 1); saved?.pop()",
  "Object.freeze(saved); Object.assign(saved, [save()])",
  "const pending = [saveAsync()], plans = [plan()]; pending.pop(); plans.shift()",
  "class Stack<T> { pop(): T | undefined { return undefined } } new Stack<Result<1, 2>>().pop()",
]

const conditions = [
  "if (!(«await saveAsync()»)) use(1)",
  "if («save()») use(1)",
  "if («saveAsync()») use(1)",
  "if («plan()») use(1)",
  "const result = await saveAsync(); if (!«result») use(1)",
  "while («save()») break; do {} while («save()»); for (; «save()»; ) break",
  "use(«save()» ? 1 : 2)",
  "«save()» && use(1)",
  "«save()» || use(1)",
  "if (flag && «save()» && flag || «save()») use(1)",
  "if (flag ? «save()» : false) use(1)",
  "use(Boolean(«save()»)); use(!!«save()»)",
  "use(rows.filter(«save»)); use(rows.every(«async () => saveAsync()»))",
]

const soundConditions = [
  "if (!(await saveAsync()).ok) use(1)",
  "if (kept) use(1); if (store?.save()) use(1)",
  "if (!saved[0]) use(1); const first = saved[0], [other] = saved; if (first && other) use(1)",
  "const found = new Map([[1, save()]]).get(1); if (!found) use(1)",
  "declare const f: () => Promise<Result<1, 2> | null>; if (await f()) use(1)",
  'if (await fetch("/")) use(1)',
  "declare const f: () => never; if (f()) use(1); use(rows.filter(f))",
  "use(flag && save()); use(kept || save())",
  "use(saved.filter((result) => result.ok))",
  "use([kept].filter((result) => result))",
]

const ignoredCallbacks = [
  "rows.forEach(«save»)",
  "rows.forEach(«async () => saveAsync()»)",
  "rows.forEach(«function () { return plan() }»)",
  "new Set(rows).forEach(«store!.save»)",
  "await pipe(rows, Stream.forEach(«saveAsync»))",
  "pipe(rows, Seq.forEach(«save»)); pipe(rows, Arr.forEach(«flow(save, Result.map(String))»))",
  "Fn.schedule(«saveAsync», 1); setTimeout(«saveAsync», 1); setInterval(«() => plan()»)",
  'queueMicrotask(«save»); addEventListener("load", «() => Chain.run(plan())»)',
  "use(Promise.resolve().finally(«saveAsync»))",
  "use(new Promise(«() => saveAsync()»))",
  "use(Chain.runWith({ onStep: «saveAsync» }))",
]

const readCallbacks = [
  "rows.forEach((row) => void save()); rows.forEach(() => use(save())); rows.forEach(() => Must(save()))",
  "use(rows.map(save)); use(Promise.resolve().then(saveAsync))",
  "use(Chain.forEach(saveAsync)(rows)); use(Result.traverse(save)(rows))",
  'use(Chain.step("save", save, { undo: saveAsync }))',
  "use(Chain.using(save, save, saveAsync))",
  'use(pipe({ kind: "A" as const }, Errors.match({ A: () => save() })))',
  "use(save); use({ save })",
  "declare function twice<F extends () => void>(f: F): F; use(twice(save)())",
]

const nested = [
  "use(Chain.attempt(«() => saveAsync()»))",
  "use(Chain.attempt(«save», String))",
  "use(await pipe(Chain.attempt(«saveAsync»), Chain.retry({ attempts: 2 }), Chain.run))",
  "use(pipe(Chain.attempt(«saveAsync»), Chain.bind(() => plan())))",
  "use(pipe(plan(), Chain.map(«saveAsync»))); use(pipe(Ok(1), Result.map(«save»)))",
  "use(Result.fromThrowable(«save»))",
  "const tried = await TryAsync(«saveAsync»); if (tried.ok) use(1); else use(tried.error)",
  "if (Try(«save»).ok) use(1)",
]

const unwrapped = [
  'use(Chain.attempt(() => fetch("/"))); use(Chain.attempt(() => rows.map(save)))',
  "use(Chain.attempt(() => Chain.run(Chain.sleep(1))))",
  "use(pipe(Chain.attempt(saveAsync), Chain.timeout(1), Chain.flatten))",
  "use(Chain.flatten(Chain.attempt(saveAsync)))",
  "use(pipe(Chain.attempt(saveAsync), Chain.bind(identity)))",
  "use(pipe(plan(), Chain.map(save), Chain.map((result) => result.ok)))",
  "use(flow(Result.fromThrowable(save), Result.flatten))",
  "use(Chain.gen(function* ($) { const result = yield* $(Chain.attempt(saveAsync)); return result }))",
  "const tried = await TryAsync(() => Chain.run(plan())); if (tried.ok) use(tried.value)",
  "use(Try(save))",
  "use(pipe(rows, Arr.map(save))); use(pipe(Some(1), Option.map(save))); use(Stream.map(saveAsync))",
  "declare function attempt<T>(f: () => T): T; use(attempt(save))",
]

const express = 'import type { ErrorRequestHandler, Express, RequestHandler } from "express";'
const ignoredByType = [
  "const handler: () => void = «() => { return plan() }»",
  "const handler: () => void = «async () => { await 1; return plan() }»",
  `${express} const a: RequestHandler = «() => { return plan() }», b: RequestHandler = «async () => plan()»`,
  `${express} const onError: ErrorRequestHandler = «() => Chain.run(plan())»`,
  `${express} declare const app: Express; app.get("/", «() => plan()»); app.use([«plan»])`,
  'import type { FastifyInstance } from "fastify"; declare const app: FastifyInstance; app.get("/", «async () => plan()»)',
  "const handler: () => void = «saveAsync»",
  "let handler: (() => void) | undefined; handler = «plan»; handler ??= «() => plan()»",
  "class A { handler: () => void = «() => plan()» }",
  "function make(): () => void { return «() => plan()» }",
  "const make = (): (() => void) => «() => plan()»",
  "function on(handler: () => void = «plan») {}",
  "const handlers: (() => void)[] = [«plan», , () => use(1)]",
  "const routes: { get(): void } = { get«() { return plan() }» }",
  "use(«plan» as () => void)",
]

const readByType = [
  "const step: () => Chain.Step = () => { return plan() }",
  "const undo: () => unknown = () => plan()",
  `${express} const handler: RequestHandler = (_, res) => pipe(plan(), Chain.match(res.json, res.json))`,
  'import type { FastifyInstance } from "fastify"; declare const app: FastifyInstance; app.get("/", () => Chain.run(plan()))',
  "declare function remote(undo: (id: string) => unknown): void; remote(() => plan())",
  "const mocked: (...args: any[]) => any = () => plan()",
  "const handler: () => void = () => void Chain.run(plan())",
  "const routes = { get() { return plan() } }, handlers = [plan], [first = plan] = handlers",
  "const make = () => () => plan(); let later; later = plan",
]

// Only these cases load Node's types, which are slow to check.
const storage =
  'import "node"; import { AsyncLocalStorage, AsyncResource } from "node:async_hooks"; const storage = new AsyncLocalStorage<1>();'

const leftContexts = [
  `${storage} use(storage.run(1, «() => plan()»)); use(storage.exit(«plan»))`,
  `${storage} use(Chain.lift(() => storage.run(1, «async () => plan()»)))`,
  `${storage} use(new AsyncResource("job").runInAsyncScope(«plan»))`,
  'import { context, trace } from "@opentelemetry/api"; use(context.with(context.active(), «plan»)); use(trace.getTracer("").startActiveSpan("", «() => plan()»))',
]

const keptContexts = [
  `${storage} use(storage.run(1, () => Chain.run(plan()))); use(storage.run(1, save))`,
  "declare const queue: { run<R>(id: 1, f: () => R): R }; use(queue.run(1, plan))",
  "declare const builder: { with(f: typeof plan): void }; builder.with(plan)",
]

const unreadResponses = [
  'use(Chain.step("pay", save, { undo: «() => fetch("/")» }))',
  'use(Chain.task("pay", save, { cancel: «async () => { const sent = await fetch("/"); return sent }» }))',
  'use(Chain.task("pay", save, { undo«() { return fetch("/", { body: JSON.stringify({ status: 1 }) }) }» }))',
  'use(Chain.task("pay", save, { undo: «() => Promise.all(rows.map(() => fetch("/")))» }))',
  'use(Chain.task("pay", save, { undo: «() => Chain.attempt(() => fetch("/"))» }))',
  'const undo = () => fetch("/"); use(Chain.task("pay", save, { «undo» }))',
  'class Api { refund() { return fetch("/") } } use(Chain.task("pay", save, { undo: «() => new Api().refund()» }))',
  'const options: Chain.StepOptions<1> = { undo: «() => fetch("/")» }',
  'use(Chain.using(save, save, «() => fetch("/")»))',
]

const unreadSettlements = [
  'use(Chain.task("hold", save, { undo: «() => Promise.allSettled(rows.map(async () => 1))» }))',
  "use(Chain.using(save, save, «async () => await Promise.allSettled([1])»))",
]

const checked =
  'async function post() { const sent = await fetch("/"); if (!sent.ok) throw new Error(); return sent }'
const readCleanups = [
  `${checked} use(Chain.task("pay", save, { undo: post })); use(Chain.using(save, save, () => post()))`,
  'const must = (sent: Response) => { const { status } = sent; use(status); return sent }; use(Chain.task("pay", save, { undo: () => fetch("/").then(must) }))',
  'declare const client: { post(): Promise<Response> }; use(Chain.task("pay", save, { undo: () => client.post() }))',
  'use(Chain.task("pay", save, { undo: async () => { await fetch("/") } }))',
  'use(Chain.task("hold", save, { undo: async () => { const all = await Promise.allSettled([1]); use(all[0].status); return all } }))',
  'use({ undo: () => fetch("/") }); const editor: { undo(): unknown } = { undo: () => fetch("/") }',
  'use(Chain.task("pay", save, { undo: undefined })); use(Chain.using(save, () => Chain.attempt(() => fetch("/")), use))',
]

const neverthrow =
  'import * as nt from "neverthrow"; declare const old: () => nt.ResultAsync<1, "full">, oldSync: () => nt.Result<1, "full">;'

const foreignResults = [
  `${neverthrow} use(Chain.attempt(«() => old()»)); use(Chain.attempt(«async () => oldSync()»))`,
  `${neverthrow} use(pipe(plan(), Chain.tap(«old»), Chain.tapErr(«() => old()»), Chain.map(«old»)))`,
  `${neverthrow} use(pipe(save(), Result.tap(«oldSync»))); use(Chain.tap(«(_: number) => old()»))`,
  `${neverthrow} if (Try(«oldSync»).ok) use(1)`,
  'declare const either: () => { _tag: "Left"; left: 1 } | { _tag: "Right"; right: 2 }; use(Chain.attempt(«either»))',
]

const convertedResults = [
  `${neverthrow} use(pipe(Chain.attempt(old), Chain.bind((result) => result.match(Ok, Err))))`,
  `${neverthrow} use(Chain.lift(() => old().match(Ok, Err))); use(Chain.attempt(() => old().unwrapOr(0)))`,
  `${neverthrow} use(Chain.attempt(() => nt.okAsync(1))); use(pipe(plan(), Chain.tap(() => nt.ok(1))))`,
  `${neverthrow} use(nt.ok(1).map(oldSync)); use(rows.map(old)); old()`,
]

const unrunChains = [
  "«plan()»",
  "«pipe(plan(), Chain.map(String))»",
  "«store?.plan()»",
  "flag && «plan()»",
  "void «plan()»",
  "await «Promise.resolve(plan())»",
  "await «Promise.all([plan(), plan()])»",
  "function f<C extends Chain<1, 2>>(g: () => C) { «g()» }",
]

const awaitedChains = [
  "«await plan()»",
  "const rows = «await plan()»",
  "async function f() { return «await store?.plan()» }",
  "void («await plan()»)",
  "«await (flag ? plan() : plan())»",
]

const stepsNotYielded = [
  "const r = Result.gen(function* ($) { «$(save())»; return Ok() })",
  "const r = Result.gen(function* (step) { flag && «step(Ok())»; return Ok() })",
  "const o = Option.gen(function* ($) { «$(Some(1))»; return Some(1) })",
  "const c = Chain.gen(function* ($) { «$(saveAsync())»; return Ok() })",
]

const conflictingOptions = [
  'use(Chain.task("pay", save, «{ undo: use, final: true }»))',
  'use(pipe(plan(), Chain.step("pay", save, «{ final: true, cancel() {} }»)))',
  "const options: Chain.StepOptions<1> = «{ undo: () => {}, cancel: () => {} }»",
]

const settleAlone = [
  'use(Chain.task("pay", save, «{ settle: () => pipe(plan(), Chain.map(Some)) }»))',
  'use(Chain.task("pay", save, «{ final: false, settle: () => pipe(plan(), Chain.map(Some)) }»))',
]

const soundOptions = [
  'use(Chain.task("pay", save, { settle: undefined })); use({ settle: use })',
  'use(Chain.task("pay", save, { final: flag, settle: () => pipe(plan(), Chain.map(Some)) }))',
  'const last = { final: true }; use(Chain.task("pay", save, { ...last, settle: () => pipe(plan(), Chain.map(Some)) }))',
  'use(Chain.task("pay", save, { undo: use, final: false })); use(Chain.task("pay", save, { undo: undefined, final: true }))',
  'use(Chain.task("pay", save, { undo: flag ? undefined : use, final: flag }))',
  'use(Chain.task("pay", save, { undo: flag ? use : undefined, cancel: flag ? undefined : use }))',
  'declare const shared: Chain.StepOptions<number>; use(Chain.task("pay", save, { ...shared, final: true }))',
  'use(Chain.task("pay", save, { final: true, settle: () => pipe(plan(), Chain.map(Some)) }))',
  "use({ undo: use, cancel: use, final: true })",
]

const bareSteps = [
  "const r = Result.gen(function* () { return Ok(yield* «save()») })",
  "const c = Chain.gen(function* () { yield* «saveAsync()»; yield* «plan()»; return Ok() })",
]

/** Code that gets no report. */
export const valid = [
  ...used,
  ...somethingElse,
  ...nothingLost,
  ...soundConditions,
  ...readCallbacks,
  ...unwrapped,
  ...readByType,
  ...keptContexts,
  ...readCleanups,
  ...soundOptions,
  ...convertedResults,
]

/** Code in which each expected report is marked «so», by its message. */
const marked = {
  result: [...droppedResults, ...droppedInside],
  chain: unrunChains,
  awaitedChain: awaitedChains,
  step: stepsNotYielded,
  bareStep: bareSteps,
  conflict: conflictingOptions,
  settle: settleAlone,
  condition: conditions,
  callback: [...ignoredCallbacks, ...ignoredByType],
  nested,
  foreign: foreignResults,
  context: leftContexts,
  response: unreadResponses,
  settled: unreadSettlements,
}

export const invalid = Object.entries(marked).flatMap(([messageId, cases]) =>
  cases.map((text) => ({
    code: text.replace(/[«»]/g, ""),
    errors: Array.from(text.matchAll(/«(.*?)»/g), (match, earlier) => {
      const column = match.index - 2 * earlier + 1
      return {
        messageId: messageId as keyof typeof marked,
        line: 2,
        column,
        endColumn: column + match[1]!.length,
      }
    }),
  })),
)
