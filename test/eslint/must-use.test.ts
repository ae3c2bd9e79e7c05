import { fileURLToPath } from "node:url"
import { RuleTester } from "@typescript-eslint/rule-tester"
import { afterAll, describe, it } from "vitest"
import { mustUse } from "../../src/eslint/must-use.js"

RuleTester.afterAll = afterAll
RuleTester.describe = describe
RuleTester.it = it

const project = fileURLToPath(new URL("project", import.meta.url))
const filename = "case.ts"

// One line, so that each case is on line 2.
const prelude = [
  'import { Chain, Err, Must, Ok, Option, pipe, Result, Some, Try, TryAsync } from "railchain"',
  'declare function save(): Result<number, "full">',
  'declare function saveAsync(): Promise<Result<number, "full">>',
  'declare function plan(): Chain<number, "full">',
  "declare const store: { save: typeof save; plan: typeof plan } | undefined",
  "declare function use(value: unknown): void",
  "declare const flag: boolean",
  "declare let kept: ReturnType<typeof save> | undefined;",
].join("; ")

const valid = (code: string) => ({ name: code, code: `${prelude}\n${code}`, filename })

/** A case in which each expected report is marked «so». */
const invalid = (messageId: keyof typeof mustUse.meta.messages) => (marked: string) => ({
  ...valid(marked.replace(/[«»]/g, "")),
  errors: Array.from(marked.matchAll(/«(.*?)»/g), (match, earlier) => {
    const column = match.index - 2 * earlier + 1
    return { messageId, line: 2, column, endColumn: column + match[1]!.length }
  }),
})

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

const tester = new RuleTester({
  languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: project } },
})

tester.run("must-use", mustUse, {
  valid: [...used, ...somethingElse].map(valid),
  invalid: [
    ...droppedResults.map(invalid("result")),
    ...unrunChains.map(invalid("chain")),
    ...awaitedChains.map(invalid("awaitedChain")),
    ...stepsNotYielded.map(invalid("step")),
  ],
})
