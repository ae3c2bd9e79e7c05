import { type Assigned, checkAssignable } from "../internal/assigned.js"
import { checkFunction, refuse } from "../internal/check.js"
import type { ReturnOk } from "../internal/guards.js"
import { checkBoolean } from "../internal/settings.js"
import type { Option } from "../option/option.js"
import type { Chain, ErrOf, OkOf, Step, StepContext } from "./chain.js"
import { continuing } from "./compose.js"
import type { ErrorIn, Piped, ValueIn } from "./piped.js"
import { type NamedCallback, runNamed, type StepDefinition } from "./runtime/named.js"
import { type Built, node, type Operator, routine } from "./runtime/node.js"

/** The options of a named step that takes an `In` and gives a `T`. Give at most one. */
export interface StepOptions<T, In = unknown> {
  /** Takes back a step that succeeded, given its value. It may return a promise or a step, which is run. */
  readonly undo?: ((value: T, context: StepContext) => unknown) | undefined
  /** An undo that runs even if the step itself failed, given its input. Nothing may have happened. */
  readonly cancel?: ((input: In, context: StepContext) => unknown) | undefined
  /** Makes it the point of no return: once it succeeds, nothing before it is undone. */
  readonly final?: boolean | undefined
}

/**
 * Finds out whether a `final` step that failed with `error` happened all the same.
 *
 * `Some(value)` says that it did. `None` says that it didn't and never will, so it must bar a late request.
 */
export type Settle<T, In = unknown> = (
  input: In,
  context: StepContext,
  error: unknown,
) => Step<Option<T>, unknown>

// `StepOptions` with `settle`, which can't be in it: it only takes a `T`, and must stay so. The members
// are written out, as an intersection costs the compiler 4% more on a workflow of named steps.
type Options<T, In> = {
  /** Takes back a step that succeeded, given its value. It may return a promise or a step, which is run. */
  readonly undo?: ((value: T, context: StepContext) => unknown) | undefined
  /** An undo that runs even if the step itself failed, given its input. Nothing may have happened. */
  readonly cancel?: ((input: In, context: StepContext) => unknown) | undefined
  /** Makes it the point of no return: once it succeeds, nothing before it is undone. */
  readonly final?: boolean | undefined
  /** For a `final` step whose answer can be lost: asks whether it happened, before anything is undone. */
  readonly settle?: Settle<T, In> | undefined
}

type AnyOptions = StepOptions<never, never> & { readonly settle?: unknown }

function declare(
  fn: string,
  name: string,
  f: NamedCallback,
  options: AnyOptions = {},
): StepDefinition {
  if (typeof name !== "string") refuse(fn, fn === "Chain.assign" ? "key" : "name", "a string", name)
  // An undo passed in place of the options would never run.
  if (typeof options !== "object" || !options) refuse(fn, "options", "{ undo }", options)
  const { undo, cancel, final = false, settle } = options as Options<unknown, unknown>
  if (undo !== undefined) checkFunction(fn, "undo", undo)
  if (cancel !== undefined) checkFunction(fn, "cancel", cancel)
  if (settle !== undefined) checkFunction(fn, "settle", settle)
  checkBoolean(fn, "final", final)
  const label = `${fn}(${JSON.stringify(name)})`
  if (undo ? (cancel ?? final) : cancel && final) {
    throw new TypeError(`${label}: options must have at most one of undo, cancel and final`)
  }
  if (settle && !final) throw new TypeError(`${label}: settle needs final: true`)
  checkFunction(label, "f", f)
  return { fn, name, label, f, undo, cancel, final, settle }
}

const started = (definition: StepDefinition, input: unknown): Built =>
  routine(definition.label, (fiber) => runNamed(fiber, definition, input), {
    type: "step",
    definition,
    input,
  })

/**
 * Continues with a named step, whose `undo` runs if anything after it fails, throws or is aborted.
 *
 * A step with an `undo`, or a `final` one, is never signalled or abandoned. For a remote call that may
 * time out, give a `cancel` instead, or give a `final` step a `settle`.
 *
 * ```ts
 * let stock = 5
 * const reserve = (count: number) => {
 *   stock -= count
 *   return Ok(count)
 * }
 * await pipe(
 *   Chain.wrap(2),
 *   Chain.step("reserve", reserve, { undo: (count) => (stock += count) }),
 *   Chain.step("charge", () => Err("declined")),
 *   Chain.run,
 * ) // => Err("declined")
 * stock // => 5
 * ```
 */
export function step<C extends Chain<unknown, unknown> = never, S extends Step | ReturnOk = never>(
  this: Piped<C>,
  name: string,
  f: (value: ValueIn<C>, context: StepContext) => S,
  options?: Options<OkOf<S>, ValueIn<C>>,
): (chain: C) => Chain<OkOf<S>, ErrorIn<C> | ErrOf<S>>
export function step<A, S extends Step | ReturnOk>(
  name: string,
  f: (value: A, context: StepContext) => S,
  options?: Options<OkOf<S>, A>,
): <C extends Chain<A, unknown>>(chain: C) => Chain<OkOf<S>, ErrOf<C> | ErrOf<S>>
export function step(name: string, f: NamedCallback, options?: AnyOptions): Operator {
  const named = declare("Chain.step", name, f, options)
  return continuing("bind", named.label, f, (value) => started(named, value))
}

/**
 * Makes a Chain of a named step that needs no input, for `gen`, `all` and `traverse`.
 *
 * It takes the options of `Chain.step`. As there is no input, its `cancel` gets `undefined` first.
 *
 * ```ts
 * const released: string[] = []
 * const reserve = (sku: string) =>
 *   Chain.task("reserve", () => (sku === "cup" ? Err("sold out") : Ok(sku)), { undo: (held) => released.push(held) })
 * await pipe(["tea", "jam", "cup"], Chain.traverse(reserve), Chain.run) // => Err("sold out")
 * released // => ["jam", "tea"]
 * ```
 */
export function task<S extends Step | ReturnOk>(
  name: string,
  f: (context: StepContext) => S,
  options?: Options<OkOf<S>, undefined>,
): Chain<OkOf<S>, ErrOf<S>>
export function task(
  name: string,
  f: (context: StepContext) => unknown,
  options?: AnyOptions,
): Built {
  const named = declare("Chain.task", name, f as never, options)
  return started({ ...named, f: (_, context) => f(context) }, undefined)
}

/**
 * Runs a step named `key`, and adds its value under that key to a copy of the record in hand.
 *
 * Its `undo` gets that value alone, and its `cancel` the record. A key that is already there is replaced.
 *
 * ```ts
 * await pipe(
 *   Chain.wrap({ sku: "tea" }),
 *   Chain.assign("price", async ({ sku }) => (sku === "tea" ? Ok(3) : Err("unknown sku"))),
 *   Chain.assign("label", ({ sku, price }) => Ok(`${sku}: ${price}`)),
 *   Chain.run,
 * ) // => Ok({ sku: "tea", price: 3, label: "tea: 3" })
 * ```
 */
export function assign<
  C extends Chain<object, unknown> = never,
  Key extends string = never,
  S extends Step | ReturnOk = never,
>(
  this: Piped<C>,
  key: Key,
  f: (record: ValueIn<C>, context: StepContext) => S,
  options?: Options<OkOf<S>, ValueIn<C>>,
): (chain: C) => Chain<Assigned<ValueIn<C>, Key, OkOf<S>>, ErrorIn<C> | ErrOf<S>>
export function assign<A extends object, Key extends string, S extends Step | ReturnOk>(
  key: Key,
  f: (record: A, context: StepContext) => S,
  options?: Options<OkOf<S>, A>,
): <C extends Chain<A, unknown>>(
  chain: C,
) => Chain<Assigned<OkOf<C>, Key, OkOf<S>>, ErrOf<C> | ErrOf<S>>
export function assign(key: string, f: NamedCallback, options?: AnyOptions): Operator {
  const named = declare("Chain.assign", key, f, options)
  const { label } = named
  return continuing("bind", label, f, (record) => {
    checkAssignable(label, record)
    return node("map", label, (value) => ({ ...record, [key]: value }), started(named, record))
  })
}
