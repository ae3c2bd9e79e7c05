// Results have no brand, so they are told by shape. Only the checker's methods are used, and none of
// TypeScript's enums, so that the plugin imports nothing at run time.
import type { Type, TypeChecker, TypeReference } from "typescript"

/** What is lost when a value is dropped. "step" is a `$(...)` that lacks its `yield*`. */
export type Loss = "result" | "chain" | "step"

export function membersOf(checker: TypeChecker, type: Type): Type[] {
  const known = checker.getBaseConstraintOfType(type) ?? type
  return known.isUnion() ? known.types : [known]
}

export const has = (type: Type, ...keys: string[]): boolean =>
  keys.every((key) => type.getProperty(key) !== undefined)

// A type that forbids a Chain names the key too, but as an optional one.
const OPTIONAL = 1 << 24
export const isChain = (type: Type): boolean =>
  !((type.getProperty("~chain")?.flags ?? OPTIONAL) & OPTIONAL)

export function typeAt(checker: TypeChecker, type: Type, key: string): Type | undefined {
  const property = type.getProperty(key)
  return property && checker.getTypeOfSymbol(property)
}

/** Whether a type is the keyword of that name, such as `void` or `true`. */
export const isKeyword = (type: Type | undefined, name: string): boolean =>
  (type as { intrinsicName?: string } | undefined)?.intrinsicName === name

const hasTag = (checker: TypeChecker, type: Type, key: string, literal: boolean): boolean =>
  isKeyword(typeAt(checker, type, key), `${literal}`)

const isOk = (checker: TypeChecker, type: Type): boolean =>
  has(type, "value") && hasTag(checker, type, "ok", true)
const isErr = (checker: TypeChecker, type: Type): boolean =>
  has(type, "error") && hasTag(checker, type, "ok", false)

// Every member with a literal `ok` must fit: `{ ok: true, data } | { ok: false, error }` is something
// else. A `Response`, whose `ok` is any boolean, may stand beside a Result.
function resultsIn(checker: TypeChecker, members: Type[]): Type[] {
  const tagged = members.filter(
    (type) => hasTag(checker, type, "ok", true) || hasTag(checker, type, "ok", false),
  )
  return tagged.every((type) => isOk(checker, type) || isErr(checker, type)) ? tagged : []
}

const canFail = (checker: TypeChecker, type: Type): boolean =>
  isErr(checker, type) && !isKeyword(typeAt(checker, type, "error"), "never")

/** What a value holds that would go with it: a list's items, or what a promise or an Ok has. */
export function contentsOf(checker: TypeChecker, type: Type): readonly (Type | undefined)[] {
  if (checker.isArrayType(type) || checker.isTupleType(type)) {
    return checker.getTypeArguments(type as TypeReference)
  }
  const isSettled = type.getSymbol()?.getName() === "PromiseFulfilledResult"
  if (isSettled || isOk(checker, type)) return [typeAt(checker, type, "value")]
  return has(type, "then") ? [checker.getAwaitedType(type)] : []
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
  // A recursive generic type can unfold into new types for ever.
  if (seen.has(type) || seen.size > 200) return undefined
  seen.add(type)
  const members = membersOf(checker, type)
  if (members.some(isChain)) return "chain"
  if (resultsIn(checker, members).some((member) => canFail(checker, member))) return "result"
  if (members.some((member) => isStep(checker, member))) return "step"
  for (const inner of members.flatMap((member) => contentsOf(checker, member))) {
    const loss = inner && lossOf(checker, inner, seen)
    if (loss) return loss
  }
  return undefined
}

/** Whether a value of this type may be a Chain and is never a promise, so that `await` does nothing. */
export function isChainAndNoPromise(checker: TypeChecker, type: Type): boolean {
  const members = membersOf(checker, type)
  return members.some(isChain) && !members.some((member) => has(member, "then"))
}

export const awaitedMembers = (checker: TypeChecker, type: Type): Type[] =>
  membersOf(checker, checker.getAwaitedType(type) ?? type)

/** Whether every value of this type is a Result, a promise of one or a Chain, and so is truthy. */
export function isAlwaysOutcome(checker: TypeChecker, type: Type): boolean {
  const members = awaitedMembers(checker, type).filter((member) => !isChain(member))
  return resultsIn(checker, members).length === members.length
}

/** Whether a value of this type, once awaited, may itself be an `Err`. */
export const mayBeErr = (checker: TypeChecker, type: Type): boolean =>
  resultsIn(checker, awaitedMembers(checker, type)).some((member) => canFail(checker, member))

// neverthrow, true-myth and ts-results have `isErr`; fp-ts and Effect have a `Left`.
function isForeignErr(checker: TypeChecker, type: Type): boolean {
  const tag = typeAt(checker, type, "_tag")
  const isLeft = tag?.isStringLiteral() && tag.value === "Left"
  if (!isLeft && !has(type, "isOk", "isErr", "error")) return false
  return !isKeyword(typeAt(checker, type, isLeft ? "left" : "error"), "never")
}

/** Whether a value of this type, once awaited, may be the failure of another library's Result. */
export const mayBeForeignErr = (checker: TypeChecker, type: Type): boolean =>
  awaitedMembers(checker, type).some((member) => isForeignErr(checker, member))

/** Whether a value of this type is a Chain or a Result, or a promise of a Result. */
export const isRail = (checker: TypeChecker, type: Type): boolean =>
  awaitedMembers(checker, type).some((member) => isChain(member) || isOk(checker, member))

/** Whether this is a step, and so can't follow `yield*`. Another library's Result may be iterable. */
export const isBareStep = (checker: TypeChecker, type: Type): boolean =>
  isRail(checker, type) &&
  !type.getProperties().some(({ name }) => /^__@(asyncI|i)terator/.test(name))

/** What a function of this type may return; nothing, for any other value. */
export const returnsOf = (checker: TypeChecker, type: Type | undefined): Type[] =>
  (type ? membersOf(checker, type) : [])
    .flatMap((member) => member.getCallSignatures())
    .map((signature) => signature.getReturnType())

/** Whether this is `void`, a promise of it, or either. */
export const isVoid = (checker: TypeChecker, type: Type): boolean =>
  awaitedMembers(checker, type).every((member) => isKeyword(member, "void"))
