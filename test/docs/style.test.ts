import ts from "typescript"
import { expect, it } from "vitest"
import { allExamples } from "./extract.js"

function commaExpressions(code: string): string[] {
  const found: string[] = []
  const visit = (node: ts.Node): void => {
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken) {
      found.push(node.getText())
    } else ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true))
  return found
}

it("has no comma operator in any example", () => {
  const found = allExamples().flatMap(({ origin, code }) =>
    commaExpressions(code).map((text) => `${origin}: ${text}`),
  )
  expect(found, "Write each as statements in a block").toEqual([])
})

it("tells a comma operator from a list of arguments", () => {
  expect(commaExpressions("const f = (a, b) => (log(a, b), [a, b])")).toEqual(["log(a, b), [a, b]"])
})
