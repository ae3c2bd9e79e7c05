import type { TSESLint, TSESTree } from "@typescript-eslint/utils"
import type { Type } from "typescript"

export type TypeOf = (node: TSESTree.Node) => Type

// Node types as plain strings: the enum that has them exists only in a package we don't import.
type Plain<N> = N extends { type: infer Type extends string }
  ? Omit<N, "type"> & { type: `${Type}` }
  : never
export const plain = (node: TSESTree.Node): Plain<TSESTree.Node> => node

/** The parts of an unused expression whose values go nowhere. */
export function outcomesOf(expression: TSESTree.Node): TSESTree.Node[] {
  const node = plain(expression)
  switch (node.type) {
    case "AssignmentExpression":
      return []
    case "AwaitExpression":
      return outcomesOf(node.argument)
    case "ChainExpression":
      return outcomesOf(node.expression)
    case "ConditionalExpression":
      return [...outcomesOf(node.consequent), ...outcomesOf(node.alternate)]
    case "SequenceExpression":
      return outcomesOf(node.expressions.at(-1)!)
    case "LogicalExpression": {
      // In `found && use(found)` and `cached ?? load()`, the left side is only a test.
      const left = node.operator === "&&" ? [] : outcomesOf(node.left)
      const made = left.filter((part) => plain(part).type === "CallExpression")
      return [...made, ...outcomesOf(node.right)]
    }
    default:
      return [expression]
  }
}

/** The parts of a condition whose truth decides it. A `&&` or `||` has its left side looked at by itself. */
export function testedIn(expression: TSESTree.Node): TSESTree.Node[] {
  const node = plain(expression)
  if (node.type === "LogicalExpression" && node.operator !== "??") return testedIn(node.right)
  if (node.type === "ConditionalExpression")
    return [node.consequent, node.alternate].flatMap(testedIn)
  return [expression]
}

/** The name that a function is called by: `f` in `f()` and in `a.f()`. */
export function nameOf(expression: TSESTree.Node): string | undefined {
  const node = plain(expression)
  if (node.type === "CallExpression") return nameOf(node.callee)
  if (node.type === "MemberExpression") return node.computed ? undefined : nameOf(node.property)
  return node.type === "Identifier" ? node.name : undefined
}

/** What takes an expression's value, past any `await`, `?.` or `!`. */
export function consumerOf(node: TSESTree.Node): TSESTree.Node {
  const parent = node.parent!
  return /^(Await|Chain|TSNonNull)Expression$/.test(parent.type) ? consumerOf(parent) : parent
}

export function isAwaited({ parent }: TSESTree.Node): boolean {
  const { type } = plain(parent!)
  return (
    type === "AwaitExpression" || (/^(Chain|TSNonNull)Expression$/.test(type) && isAwaited(parent!))
  )
}

/** Whether a value comes from a call, at once or through a variable, and not from a lookup. */
export function comesFromCall(
  source: Readonly<TSESLint.SourceCode>,
  expression: TSESTree.Node,
): boolean {
  const node = plain(expression)
  if (node.type === "AwaitExpression") return comesFromCall(source, node.argument)
  if (node.type !== "Identifier") return node.type === "CallExpression"
  const { references } = source.getScope(expression)
  const variable = references.find(({ identifier }) => identifier === expression)?.resolved
  const definition = variable?.defs[0] && plain(variable.defs[0].node)
  if (definition?.type !== "VariableDeclarator" || plain(definition.id).type !== "Identifier")
    return false
  const init = definition.init && plain(definition.init)
  return (init?.type === "AwaitExpression" ? plain(init.argument) : init)?.type === "CallExpression"
}
