import type { TSESLint, TSESTree } from "@typescript-eslint/utils"
import { isChainAndNoPromise, type Loss, lossOf } from "./shapes.js"

// Node types as plain strings: the enum that has them exists only in a package we don't import.
type Plain<N> = N extends { type: infer Type extends string }
  ? Omit<N, "type"> & { type: `${Type}` }
  : never
const plain = (node: TSESTree.Node): Plain<TSESTree.Node> => node

// These return the array they changed, which their caller still has.
const IN_PLACE = /^(sort|reverse|fill|copyWithin)$/

function returnsItsReceiver(expression: TSESTree.Node): boolean {
  const node = plain(expression)
  const callee = node.type === "CallExpression" ? plain(node.callee) : undefined
  const method = callee?.type === "MemberExpression" ? plain(callee.property) : undefined
  return method?.type === "Identifier" && IN_PLACE.test(method.name)
}

/** The parts of an unused expression whose values go nowhere. */
function outcomesOf(expression: TSESTree.Node): TSESTree.Node[] {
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

export const mustUse: TSESLint.RuleModule<Loss | "awaitedChain"> = {
  meta: {
    type: "problem",
    docs: { description: "Report a Result that is dropped and a Chain that is never run" },
    schema: [],
    messages: {
      result:
        "This Result is dropped, and any error with it. Handle it, return it, or write `void` before it.",
      chain: "This Chain is never run. Return it, or pass it to `Chain.run` or `Chain.match`.",
      awaitedChain: "Awaiting a Chain doesn't run it. Await `Chain.run(chain)`.",
      step: "This step does nothing without `yield*` before it.",
    },
  },

  create(context) {
    const services = context.sourceCode.parserServices
    if (!services?.program) {
      throw new Error(
        `railchain/must-use needs type information, and has none for ${context.filename}. ` +
          "Use typescript-eslint's parser with `languageOptions: { parserOptions: { projectService: true } }`, " +
          "or turn the rule off for this file.",
      )
    }
    const checker = services.program.getTypeChecker()
    const typeOf = services.getTypeAtLocation!

    const reported = new Set<TSESTree.Node>()

    function drop(expression: TSESTree.Node | null, excused?: Loss): void {
      for (const node of expression ? outcomesOf(expression) : []) {
        if (reported.has(node) || returnsItsReceiver(node)) continue
        const loss = lossOf(checker, typeOf(node))
        if (loss && loss !== excused) context.report({ node, messageId: loss })
      }
    }

    // Each check runs on exit, after any `await` inside it, so that one mistake gets one report.
    return {
      "AwaitExpression:exit"(node) {
        if (!isChainAndNoPromise(checker, typeOf(node.argument))) return
        context.report({ node, messageId: "awaitedChain" })
        for (const outcome of outcomesOf(node)) reported.add(outcome)
      },
      "ExpressionStatement:exit": (node) => drop(node.expression),
      "ForStatement:exit"(node) {
        if (node.init && plain(node.init).type !== "VariableDeclaration") drop(node.init)
        drop(node.update)
      },
      "SequenceExpression:exit"(node) {
        for (const expression of node.expressions.slice(0, -1)) drop(expression)
      },
      // `void` gives up a Result, but can't start work that has not begun.
      "UnaryExpression:exit"(node) {
        if (node.operator === "void") drop(node.argument, "result")
      },
    }
  },
}
