// A Result as the value of an Ok: its failure passes for a success, unless something looks inside.
import type { TSESLint, TSESTree } from "@typescript-eslint/utils"
import type { TypeChecker } from "typescript"
import { isRail, mayBeErr, mayBeForeignErr, returnsOf } from "./shapes.js"
import { consumerOf, nameOf, plain, type TypeOf } from "./syntax.js"

// These put whatever their callback returns in an Ok: at once, or in the function that they make.
const WRAPS = /^(attempt|Try|TryAsync)$/
const MAKES_WRAPPER = /^(map|fromThrowable|fromAsyncThrowable)$/
// These hand the value to their callback.
const READS = /^(bind|flatMap|map|match|check|tap|ensure|step)$/

/** Whose Result this call puts inside an Ok, if its callback returns one. */
export function resultNestedBy(
  checker: TypeChecker,
  typeOf: TypeOf,
  call: TSESTree.CallExpression,
): "ours" | "foreign" | undefined {
  const name = nameOf(call.callee) ?? ""
  const [callback] = call.arguments
  const isDirect = WRAPS.test(name)
  if (!callback || plain(call.callee).type === "CallExpression") return undefined
  if (!isDirect && !MAKES_WRAPPER.test(name)) return undefined
  const made = isDirect ? [typeOf(call)] : returnsOf(checker, typeOf(call))
  const returned = returnsOf(checker, typeOf(callback))
  // Another library's `attempt` may give the callback's value as it is.
  if (!made.some((type) => isRail(checker, type) && !returned.includes(type))) return undefined
  if (returned.some((type) => mayBeErr(checker, type))) return "ours"
  return returned.some((type) => mayBeForeignErr(checker, type)) ? "foreign" : undefined
}

/** Whether this is a `tap` that drops another library's Result. With one of ours, it doesn't compile. */
export function tapsForeignResult(
  checker: TypeChecker,
  typeOf: TypeOf,
  call: TSESTree.CallExpression,
): boolean {
  const [callback] = call.arguments
  if (!callback || !/^tap(Err)?$/.test(nameOf(call) ?? "")) return false
  return (
    returnsOf(checker, typeOf(call)).some((type) => isRail(checker, type)) &&
    returnsOf(checker, typeOf(callback)).some((type) => mayBeForeignErr(checker, type))
  )
}

function readsValue(stage: TSESTree.Node): boolean {
  const node = plain(stage)
  const name = nameOf(stage) ?? ""
  if (name === "flatten") return true
  if (node.type !== "CallExpression" || !READS.test(name)) return false
  const callback = node.arguments[name === "step" ? 1 : 0]
  return callback !== undefined && !("params" in callback && callback.params.length === 0)
}

function asksOnlyIfOk(node: TSESTree.Node): boolean {
  const consumer = plain(consumerOf(node))
  return (
    consumer.type === "MemberExpression" && /^(ok|error)$/.test(nameOf(consumer.property) ?? "")
  )
}

/** Whether the code goes on to look at the inner Result, which it then has on purpose. */
export function isUnwrapped(
  source: Readonly<TSESLint.SourceCode>,
  call: TSESTree.CallExpression,
): boolean {
  const parent = consumerOf(call)
  const consumer = plain(parent)
  // `Try` is also how a run's rejection is caught, so it is wrong only where the value is never read.
  if (nameOf(call)!.startsWith("Try")) {
    if (consumer.type !== "VariableDeclarator" || plain(consumer.id).type !== "Identifier")
      return !asksOnlyIfOk(call)
    const reads = source.getDeclaredVariables(parent)[0]!.references.filter((use) => use.isRead())
    return reads.length === 0 || !reads.every(({ identifier }) => asksOnlyIfOk(identifier))
  }
  if (consumer.type !== "CallExpression") return false
  const name = nameOf(parent)
  if (name === "pipe" || name === "flow") {
    return consumer.arguments.slice(consumer.arguments.indexOf(call) + 1).some(readsValue)
  }
  // In a `gen`, the value of `yield* $(...)` is in hand, and is reported if it is dropped.
  return name === "flatten" || plain(parent.parent!).type === "YieldExpression"
}
