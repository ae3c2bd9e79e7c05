import type { TSESLint, TSESTree } from "@typescript-eslint/utils"
import type { CallExpression, Expression, Type } from "typescript"
import { chainLeavingContext, expectedTypeOf, takesAnyReturn, unreadBy } from "./callbacks.js"
import { type IgnoredFailure, ignoredFailureOf, releaseIn } from "./cleanup.js"
import { isUnwrapped, resultNestedBy, tapsForeignResult } from "./nesting.js"
import { conflicts, lacksFinal, stepOptionsIn } from "./options.js"
import {
  isAlwaysOutcome,
  isBareStep,
  isChainAndNoPromise,
  isKeyword,
  type Loss,
  lossOf,
  returnsOf,
} from "./shapes.js"
import { comesFromCall, isAwaited, nameOf, outcomesOf, plain, testedIn } from "./syntax.js"

// These give back what a collection held, or the collection itself.
const HANDS_BACK = /^(pop|shift|splice|sort|reverse|fill|copyWithin|assign|freeze|seal)$/
// These take any value from their callback, and ask only whether it is truthy.
const TESTS = /^(filter|some|every|find|findLast|findIndex|findLastIndex)$/
const MAY_BE_FUNCTION = /^(Identifier|(Member|Call|Function|ArrowFunction|Conditional)Expression)$/

type Problem =
  | Loss
  | IgnoredFailure
  | "awaitedChain"
  | "bareStep"
  | "condition"
  | "callback"
  | "nested"
  | "foreign"
  | "context"
  | "conflict"
  | "settle"

export const mustUse: TSESLint.RuleModule<Problem> = {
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
      bareStep: "A step goes through `$`: write `yield* $(step)`.",
      condition: "This is truthy even when the work fails. Test the Result's `ok`.",
      callback:
        "Nothing reads what this function returns, so its Result is dropped or its Chain never run. Run and handle it inside; for a loop, use `Chain.forEach` or `Result.traverse`.",
      nested:
        "This function returns a Result, and its `Err` would be wrapped in an `Ok`. Call it as a step, with `Chain.bind` or `Result.flatMap`.",
      foreign:
        "This function returns another library's Result, whose failure would pass for a success. Convert it to `Ok` or `Err`, and call it with `Chain.bind` or `Chain.check`.",
      context:
        "This Chain will run later, outside the context that this call sets. Use `Chain.within(storage, value)`, or call `Chain.run` inside.",
      conflict:
        "A step takes only one of `undo`, `cancel` and `final`, and throws if given more. A `final` step is never taken back, and a `cancel` also does an undo's work.",
      settle:
        "Only a `final` step has a `settle`, and any other throws if given one. Add `final: true`.",
      response:
        "`fetch` resolves on a 500, so this cleanup would count as done. Check the response's `ok`, and throw or return an `Err`.",
      settled:
        "`allSettled` never rejects, so this cleanup would count as done. Check each `status`, or return the array of promises.",
    },
  },

  create(context) {
    const services = context.sourceCode.parserServices
    if (!services?.program) {
      throw new Error(
        `railchain/must-use needs type information, and has none for ${context.filename}. ` +
          "Use typescript-eslint's parser with `languageOptions: { parserOptions: { projectService: true } }` " +
          "(`project: true` in typescript-eslint 7), or turn the rule off for this file.",
      )
    }
    const checker = services.program.getTypeChecker()
    const typeOf = services.getTypeAtLocation!

    const tsNodeOf = (node: TSESTree.Node) =>
      services.esTreeNodeToTSNodeMap!.get(node) as Expression
    // Without `strictNullChecks`, a type doesn't say that a value may be missing.
    const seesAbsence = isKeyword(checker.getNonNullableType(checker.getUndefinedType()), "never")

    const reported = new Set<TSESTree.Node>()

    function report(node: TSESTree.Node, messageId: Problem): void {
      context.report({ node, messageId })
      for (const outcome of outcomesOf(node)) reported.add(outcome)
    }

    // `results.pop()` makes no Result, but `await pending.pop()` is the first to see one. A `pop` that
    // is declared to return a Result makes its own.
    function handsBack(node: TSESTree.Node): boolean {
      if (plain(node).type !== "CallExpression" || !HANDS_BACK.test(nameOf(node) ?? ""))
        return false
      if (isAwaited(node)) return false
      const declaration = checker
        .getResolvedSignature(tsNodeOf(node) as CallExpression)
        ?.getDeclaration()
      const declared = declaration && checker.getSignatureFromDeclaration(declaration)
      return declared !== undefined && !lossOf(checker, declared.getReturnType())
    }

    function drop(expression: TSESTree.Node | null, excused?: Loss): void {
      for (const node of expression ? outcomesOf(expression) : []) {
        if (reported.has(node) || handsBack(node)) continue
        const loss = lossOf(checker, typeOf(node))
        if (loss && loss !== excused) report(node, loss)
      }
    }

    // `results[i]` may be missing though its type says not, so only what a call gave is judged.
    function test(condition: TSESTree.Node | null): void {
      for (const node of condition && seesAbsence ? testedIn(condition) : []) {
        if (outcomesOf(node).some((outcome) => reported.has(outcome))) continue
        if (comesFromCall(context.sourceCode, node) && isAlwaysOutcome(checker, typeOf(node)))
          report(node, "condition")
      }
    }

    /** Checks a value that is handed over, in case it is a function whose Result nobody will read. */
    function handOver(node: TSESTree.Node | null, callee = ""): void {
      if (!node || !MAY_BE_FUNCTION.test(node.type)) return
      const expected = expectedTypeOf(checker, tsNodeOf(node))
      const returns = (is: (type: Type) => unknown) => returnsOf(checker, typeOf(node)).some(is)
      if (TESTS.test(callee) && takesAnyReturn(checker, expected)) {
        if (seesAbsence && returns((type) => isAlwaysOutcome(checker, type)))
          report(node, "condition")
        return
      }
      const unread = unreadBy(checker, expected, callee)
      if (unread.length > 0 && returns((type) => unread.includes(lossOf(checker, type)!)))
        report(node, "callback")
    }

    function checkCleanup(node: TSESTree.Node): void {
      const ignored = ignoredFailureOf(checker, tsNodeOf(node), typeOf(node))
      if (ignored) report(node, ignored)
    }

    // Each check runs on exit, after any `await` inside it, so that one mistake gets one report.
    return {
      "AwaitExpression:exit"(node) {
        if (isChainAndNoPromise(checker, typeOf(node.argument))) report(node, "awaitedChain")
      },
      // This doesn't compile, but the compiler only says that there is no `Symbol.iterator`.
      "YieldExpression[delegate=true]:exit"({ argument }: TSESTree.YieldExpression) {
        if (isBareStep(checker, typeOf(argument!))) report(argument!, "bareStep")
      },
      "CallExpression:exit"(node) {
        const name = nameOf(node)
        if (name === "Boolean") test(node.arguments[0] ?? null)
        for (const argument of node.arguments) handOver(argument, name)
        const nested = resultNestedBy(checker, typeOf, node)
        if (nested && !isUnwrapped(context.sourceCode, node))
          report(node.arguments[0]!, nested === "ours" ? "nested" : "foreign")
        if (tapsForeignResult(checker, typeOf, node)) report(node.arguments[0]!, "foreign")
        const escaping = chainLeavingContext(checker, typeOf, node)
        if (escaping) report(escaping, "context")
        const release = releaseIn(typeOf, node)
        if (release) checkCleanup(release)
      },
      "NewExpression:exit": (node) => node.arguments.forEach((argument) => handOver(argument)),
      "ArrayExpression:exit": (node) => node.elements.forEach((element) => handOver(element)),
      "ObjectExpression > Property:exit": (node: TSESTree.Property) => handOver(node.value),
      "ObjectExpression:exit"(node) {
        const options = stepOptionsIn(checker, node, tsNodeOf(node))
        for (const [name, value] of options)
          if (name === "undo" || name === "cancel") checkCleanup(value)
        if (seesAbsence && conflicts(typeOf, options)) report(node, "conflict")
        if (seesAbsence && lacksFinal(typeOf, node, options)) report(node, "settle")
      },
      "JSXExpressionContainer:exit": (node) => handOver(node.expression),
      "VariableDeclarator[id.typeAnnotation]:exit": (node: TSESTree.VariableDeclarator) =>
        handOver(node.init),
      "PropertyDefinition[typeAnnotation]:exit": (node: TSESTree.PropertyDefinition) =>
        handOver(node.value),
      "AssignmentExpression:exit": (node) => handOver(node.right),
      "AssignmentPattern:exit": (node) => handOver(node.right),
      "ReturnStatement:exit": (node) => handOver(node.argument),
      "ArrowFunctionExpression:exit": (node) => handOver(node.body),
      "TSAsExpression:exit": (node) => handOver(node.expression),
      "IfStatement:exit": (node) => test(node.test),
      "WhileStatement:exit": (node) => test(node.test),
      "DoWhileStatement:exit": (node) => test(node.test),
      "ConditionalExpression:exit": (node) => test(node.test),
      "LogicalExpression:exit"(node) {
        if (node.operator !== "??") test(node.left)
      },
      "ExpressionStatement:exit": (node) => drop(node.expression),
      "ForStatement:exit"(node) {
        if (node.init && plain(node.init).type !== "VariableDeclaration") drop(node.init)
        test(node.test)
        drop(node.update)
      },
      "SequenceExpression:exit"(node) {
        for (const expression of node.expressions.slice(0, -1)) drop(expression)
      },
      "UnaryExpression:exit"(node) {
        if (node.operator === "!") test(node.argument)
        // `void` gives up a Result, but can't start work that has not begun.
        if (node.operator === "void") drop(node.argument, "result")
      },
    }
  },
}
