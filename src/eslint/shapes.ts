// Results have no brand, so they are told by shape. Only the checker's methods are used, and none of
// TypeScript's enums, so that the plugin imports nothing at run time.
import type { Type, TypeChecker, TypeReference } from "typescript"

/** What is lost when a value is dropped. "step" is a `$(...)` that lacks its `yield*`. */
export type Loss = "result" | "chain" | "step"

function membersOf(checker: TypeChecker, type: Type): Type[] {
  const known = checker.getBaseConstraintOfType(type) ?? type
  return known.isUnion() ? known.types : [known]
}

const has = (type: Type, key: string): boolean => type.getProperty(key) !== undefined
const isChain = (type: Type): boolean => has(type, "~chain")

function hasTag(checker: TypeChecker, type: Type, key: string, literal: boolean): boolean {
  const tag = type.getProperty(key)
  return tag !== undefined && checker.typeToString(checker.getTypeOfSymbol(tag)) === `${literal}`
}

const isOk = (checker: TypeChecker, type: Type): boolean =>
  has(type, "value") && hasTag(checker, type, "ok", true)
const isErr = (checker: TypeChecker, type: Type): boolean =>
  has(type, "error") && hasTag(checker, type, "ok", false)

// Every member with an `ok` must fit: `{ ok: true, data } | { ok: false, error }` is something else.
function holdsResult(checker: TypeChecker, members: Type[]): boolean {
  const tagged = members.filter((member) => has(member, "ok"))
  return tagged.length > 0 && tagged.every((type) => isOk(checker, type) || isErr(checker, type))
}

// The `$` of each `gen` makes a generator that yields only an Err, a None or a Chain.
function isStep(checker: TypeChecker, type: Type): boolean {
  if (type.getSymbol()?.getName() !== "Generator") return false
  const yielded = (type as TypeReference).typeArguments?.[0]
  return (
    yielded !== undefined &&
    (isErr(checker, yielded) || hasTag(checker, yielded, "some", false) || isChain(yielded))
  )
}

/** What dropping a value of this type would lose, looking through unions, promises and arrays. */
export function lossOf(checker: TypeChecker, type: Type, seen = new Set<Type>()): Loss | undefined {
  if (seen.has(type)) return undefined
  seen.add(type)
  const members = membersOf(checker, type)
  if (members.some(isChain)) return "chain"
  if (holdsResult(checker, members)) return "result"
  if (members.some((member) => isStep(checker, member))) return "step"
  for (const member of members) {
    const isList = checker.isArrayType(member) || checker.isTupleType(member)
    const inner = isList ? member.getNumberIndexType() : checker.getAwaitedType(member)
    const loss = inner && inner !== member && lossOf(checker, inner, seen)
    if (loss) return loss
  }
  return undefined
}

/** Whether a value of this type may be a Chain and is never a promise, so that `await` does nothing. */
export function isChainAndNoPromise(checker: TypeChecker, type: Type): boolean {
  const members = membersOf(checker, type)
  return members.some(isChain) && !members.some((member) => has(member, "then"))
}
