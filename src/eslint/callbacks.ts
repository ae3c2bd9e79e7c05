// A function that is handed over: whether whoever calls it will use what it returns.
import type { TSESTree } from "@typescript-eslint/utils"
import type { Expression, MethodDeclaration, Node, Type, TypeChecker } from "typescript"
import {
  awaitedMembers,
  has,
  isChain,
  isKeyword,
  isVoid,
  type Loss,
  membersOf,
  returnsOf,
  typeAt,
} from "./shapes.js"
import { nameOf, plain, type TypeOf } from "./syntax.js"

// A callback typed `=> unknown` may have its value used, as an undo does. These are known not to.
const IGNORES = /^(forEach|schedule|addEventListener|setTimeout|setInterval)$/
const EVERYTHING: Loss[] = ["result", "chain", "step"]

/** The type that the place of a value asks for. The checker has none for a method, as in `{ get() {} }`. */
export function expectedTypeOf(checker: TypeChecker, value: Node): Type | undefined {
  const { name, parent } = value as MethodDeclaration
  const isMethod = "body" in value && "properties" in parent
  if (!isMethod) return checker.getContextualType(value as Expression)
  const owner = checker.getContextualType(parent)
  return owner && typeAt(checker, checker.getNonNullableType(owner), name.getText())
}

/** Whether a function of this type may return any value at all. */
export const takesAnyReturn = (checker: TypeChecker, expected: Type | undefined): boolean =>
  returnsOf(checker, expected).every((type) => isKeyword(type, "unknown") || isKeyword(type, "any"))

const isServerResponse = (type: Type | undefined): boolean =>
  type !== undefined && has(type, "setHeader", "end")

/** What a web framework does nothing with, if `expected` is its handler. Express types that `=> unknown`. */
function unreadByServer(checker: TypeChecker, expected: Type): Loss[] {
  const parameters = membersOf(checker, expected)
    .flatMap((member) => member.getCallSignatures())
    .flatMap((signature) => signature.getParameters())
    .map((parameter) => checker.getTypeOfSymbol(parameter))
  if (parameters.some(isServerResponse)) return EVERYTHING
  // Fastify sends a returned Result as JSON, and Koa hands it to the middleware before.
  const holdsResponse = (type: Type): boolean =>
    ["raw", "res"].some((key) => isServerResponse(typeAt(checker, type, key)))
  return parameters.some(holdsResponse) ? ["chain"] : []
}

/** What is lost if a function returns it, when it is given as an `expected`, perhaps to `callee`. */
export function unreadBy(checker: TypeChecker, expected: Type | undefined, callee: string): Loss[] {
  if (!takesAnyReturn(checker, expected)) {
    return returnsOf(checker, expected).every((type) => isVoid(checker, type)) ? EVERYTHING : []
  }
  // This includes the DOM's timers, which take a bare `Function`.
  if (IGNORES.test(callee)) return EVERYTHING
  return expected ? unreadByServer(checker, expected) : []
}

// Methods that set a context only while their callback runs, each with a member that tells its owner:
// an AsyncLocalStorage, an AsyncResource, and OpenTelemetry's context and tracer.
const SETS_CONTEXT = new Map([
  ["run", "getStore"],
  ["exit", "getStore"],
  ["runInAsyncScope", "asyncId"],
  ["with", "active"],
  ["startActiveSpan", "startSpan"],
])

/** The callback of a call like `storage.run(tx, f)`, if it only builds a Chain, which runs after it. */
export function chainLeavingContext(
  checker: TypeChecker,
  typeOf: TypeOf,
  call: TSESTree.CallExpression,
): TSESTree.Node | undefined {
  const callee = plain(call.callee)
  const member = SETS_CONTEXT.get(nameOf(call) ?? "")
  if (!member || callee.type !== "MemberExpression") return undefined
  if (!has(checker.getNonNullableType(typeOf(callee.object)), member)) return undefined
  return call.arguments.find((argument) =>
    returnsOf(checker, typeOf(argument)).some((type) =>
      awaitedMembers(checker, type).some(isChain),
    ),
  )
}
