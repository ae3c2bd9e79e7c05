// An undo or a release fails only by a throw or an Err, so one that resolves to a failure counts as done.
import type { TSESTree } from "@typescript-eslint/utils"
import type { Identifier, Node, Type, TypeChecker } from "typescript"
import { contentsOf, has, isChain, membersOf, returnsOf, typeAt } from "./shapes.js"
import { nameOf, type TypeOf } from "./syntax.js"

/** A value that holds a failure and isn't one: a fetch Response, or what `allSettled` gives. */
export type IgnoredFailure = "response" | "settled"

/** The release, if this is a call of `Chain.using`. */
export const releaseIn = (
  typeOf: TypeOf,
  call: TSESTree.CallExpression,
): TSESTree.Node | undefined =>
  nameOf(call) === "using" && isChain(typeOf(call)) ? call.arguments[2] : undefined

// Enough for a promise of a Chain of an array of promises, and an end to recursive types.
const MAX_DEPTH = 5

function failureIn(checker: TypeChecker, type: Type, depth = 0): IgnoredFailure | undefined {
  if (depth > MAX_DEPTH) return undefined
  for (const member of membersOf(checker, type)) {
    if (has(member, "ok", "status", "headers")) return "response"
    if (member.getSymbol()?.getName() === "PromiseRejectedResult") return "settled"
    const contents = isChain(member)
      ? [typeAt(checker, typeAt(checker, member, "~chain")!, "value")]
      : contentsOf(checker, member)
    for (const inner of contents) {
      const failure = inner && failureIn(checker, inner, depth + 1)
      if (failure) return failure
    }
  }
  return undefined
}

/** The code of the function that a name refers to, in any file. A declaration file has none. */
function codeOf(checker: TypeChecker, name: Node): Node[] {
  return checker
    .getTypeAtLocation(name)
    .getCallSignatures()
    .flatMap((signature) => (signature.declaration as { body?: Node } | undefined)?.body ?? [])
}

/** Every name in a function, and in the functions that it uses. */
function namesIn(checker: TypeChecker, root: Node): Identifier[] {
  const names: Identifier[] = []
  const bodies = new Set([root])
  function visit(node: Node): void {
    if (!("escapedText" in node)) return node.forEachChild(visit)
    names.push(node as Identifier)
    for (const body of codeOf(checker, node)) bodies.add(body)
  }
  // A Set's iterator also gives what is added meanwhile.
  for (const body of bodies) visit(body)
  return names
}

// `response.ok` or `const { ok } = response`, but not the key in `{ status: "void" }`.
const readsOutcome = ({ text, parent }: Identifier): boolean =>
  /^(ok|status|reason)$/.test(text) && !("properties" in parent.parent)

/**
 * The failure that this cleanup returns unread. Its type can't tell, as a client may check a Response
 * and then return it. So its code must call `fetch` or `allSettled`, and read no `ok` or `status`.
 */
export function ignoredFailureOf(
  checker: TypeChecker,
  cleanup: Node,
  type: Type,
): IgnoredFailure | undefined {
  const [failure] = returnsOf(checker, type).flatMap(
    (returned) => failureIn(checker, returned) ?? [],
  )
  if (!failure) return undefined
  const names = namesIn(checker, cleanup)
  const source = failure === "response" ? "fetch" : "allSettled"
  return names.some(({ text }) => text === source) && !names.some(readsOutcome)
    ? failure
    : undefined
}
