// The options of a named step. The compiler could refuse a wrong pair only by inferring them on every
// call, which costs it a tenth to a quarter more on a workflow of named steps.
import type { TSESTree } from "@typescript-eslint/utils"
import type { Expression, Type, TypeChecker } from "typescript"
import { has, isKeyword, membersOf } from "./shapes.js"
import { nameOf, plain, type TypeOf } from "./syntax.js"

const OPTION = /^(undo|cancel|final|settle)$/

/** The value of each option that is written in this object, if it is the options of a step. */
export function stepOptionsIn(
  checker: TypeChecker,
  object: TSESTree.ObjectExpression,
  tsObject: Expression,
): Map<string, TSESTree.Node> {
  const options = new Map<string, TSESTree.Node>()
  for (const property of object.properties.map(plain)) {
    if (property.type !== "Property" || property.computed) continue
    const name = nameOf(property.key) ?? ""
    if (OPTION.test(name)) options.set(name, property.value)
  }
  const expected = options.size > 0 ? checker.getContextualType(tsObject) : undefined
  const isStepOptions = (type: Type): boolean => has(type, "undo", "cancel", "final")
  if (!expected || !membersOf(checker, expected).some(isStepOptions)) options.clear()
  return options
}

/** Whether `settle` is sure to be set, and `final` sure not to be. */
export function lacksFinal(
  typeOf: TypeOf,
  object: TSESTree.ObjectExpression,
  options: Map<string, TSESTree.Node>,
): boolean {
  const settle = options.get("settle")
  if (!settle || typeOf(settle).getCallSignatures().length === 0) return false
  const final = options.get("final")
  // A spread or a computed key may set it.
  const isWrittenOut = object.properties
    .map(plain)
    .every((each) => each.type === "Property" && !each.computed)
  return isWrittenOut && (!final || isKeyword(typeOf(final), "false"))
}

/** Whether more than one of `undo`, `cancel` and `final` is sure to be set. */
export function conflicts(typeOf: TypeOf, options: Map<string, TSESTree.Node>): boolean {
  const isSet = (name: string): boolean => {
    const value = options.get(name)
    if (!value) return false
    const type = typeOf(value)
    return name === "final" ? isKeyword(type, "true") : type.getCallSignatures().length > 0
  }
  return ["undo", "cancel", "final"].filter(isSet).length > 1
}
