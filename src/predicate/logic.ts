import { checkPredicate } from "../internal/check.js"
import { verdictOf } from "../internal/thenable.js"

// `R` is whatever follows the value, such as an index or a key.
type Test<A, R extends unknown[]> = (value: A, ...rest: R) => boolean
type Guard<A, B extends A, R extends unknown[]> = (value: A, ...rest: R) => value is B
type Loose = (...args: never) => unknown
type Combined = (...args: unknown[]) => boolean

function checked(fn: string, predicates: Loose[]): Combined[] {
  for (let i = 0; i < predicates.length; i++) checkPredicate(fn, "each predicate", predicates[i])
  return predicates as Combined[]
}

/** Gives `answer` as soon as a predicate gives `decisive`, and the opposite if none does. */
function until(fn: string, predicates: Loose[], decisive: boolean, answer: boolean): Combined {
  const tests = checked(fn, predicates)
  if (tests.length === 2) {
    // The usual number. Each has a call of its own, which the engine can inline.
    const first = tests[0]!
    const second = tests[1]!
    return (...args) => (!first(...args) !== decisive || !second(...args) !== decisive) === answer
  }
  return (...args) => {
    for (let i = 0; i < tests.length; i++) {
      const test = tests[i]!
      if (!test(...args) !== decisive) return answer
    }
    return !answer
  }
}

function parity(fn: string, predicates: Loose[], whenEven: boolean): Combined {
  const tests = checked(fn, predicates)
  if (tests.length === 2) {
    const first = tests[0]!
    const second = tests[1]!
    return (...args) => (!first(...args) === !second(...args)) === whenEven
  }
  return (...args) => {
    let answer = whenEven
    for (let i = 0; i < tests.length; i++) {
      const test = tests[i]!
      if (test(...args)) answer = !answer
    }
    return answer
  }
}

/**
 * Makes the opposite of a predicate.
 *
 * The result is not a type guard.
 *
 * ```ts
 * ["a", ""].filter(Predicate.not(Predicate.isEmpty)) // => ["a"]
 * ```
 */
export function not<A, R extends unknown[] = []>(predicate: Test<A, R>): Test<A, R>
export function not(predicate: Loose): Combined {
  checkPredicate("Predicate.not", "predicate", predicate)
  return (...args) => !verdictOf("Predicate.not", "predicate", (predicate as Combined)(...args))
}

/**
 * Makes a predicate that holds when all do, and stops at the first that doesn't.
 *
 * Leading type guards narrow the value for the later predicates and for the caller. After a guard
 * and a plain test, a rejected value may still have the guarded type, whatever the compiler says.
 *
 * ```ts
 * [1, null, 5].filter(Predicate.and(Predicate.isDefined, (n) => n > 2)) // => [5]
 * ```
 */
export function and<A, B extends A, C extends B, D extends C, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<NoInfer<B>, C, R>,
  third: Guard<NoInfer<C>, D, R>,
  ...rest: Test<D, R>[]
): Guard<A, D, R>
export function and<A, B extends A, C extends B, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<NoInfer<B>, C, R>,
  ...rest: Test<C, R>[]
): Guard<A, C, R>
export function and<A, B extends A, C extends A, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<A, C, R>,
  ...rest: Test<B & C, R>[]
): Guard<A, B & C, R>
export function and<A, B extends A, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  ...rest: Test<B, R>[]
): Guard<A, B, R>
export function and<A, B extends A, R extends unknown[] = []>(
  first: Test<A, R>,
  second: Guard<A, B, R>,
  ...rest: Test<B, R>[]
): Guard<A, B, R>
export function and<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function and(...predicates: Loose[]): Combined {
  return until("Predicate.and", predicates, false, false)
}

/**
 * Makes a predicate that holds when any does, and stops at the first that does.
 *
 * Up to four type guards give a guard for the union of their types.
 *
 * ```ts
 * [1, 5, 9].filter(Predicate.or((n) => n < 2, (n) => n > 8)) // => [1, 9]
 * ```
 */
export function or<A, B extends A, C extends A, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<A, C, R>,
): Guard<A, B | C, R>
export function or<A, B extends A, C extends A, D extends A, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<A, C, R>,
  third: Guard<A, D, R>,
): Guard<A, B | C | D, R>
export function or<A, B extends A, C extends A, D extends A, E extends A, R extends unknown[] = []>(
  first: Guard<A, B, R>,
  second: Guard<A, C, R>,
  third: Guard<A, D, R>,
  fourth: Guard<A, E, R>,
): Guard<A, B | C | D | E, R>
export function or<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function or(...predicates: Loose[]): Combined {
  return until("Predicate.or", predicates, true, true)
}

/**
 * Makes a predicate that holds unless all do, and stops at the first that doesn't.
 *
 * ```ts
 * [1, 5, 9].filter(Predicate.nand((n) => n > 2, (n) => n < 8)) // => [1, 9]
 * ```
 */
export function nand<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function nand(...predicates: Loose[]): Combined {
  return until("Predicate.nand", predicates, false, true)
}

/**
 * Makes a predicate that holds when none does, and stops at the first that does.
 *
 * ```ts
 * [1, 5, 9].filter(Predicate.nor((n) => n < 2, (n) => n > 8)) // => [5]
 * ```
 */
export function nor<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function nor(...predicates: Loose[]): Combined {
  return until("Predicate.nor", predicates, true, false)
}

/**
 * Makes a predicate that holds when exactly one of two does, or an odd number of more.
 *
 * ```ts
 * [1, 5, 9].filter(Predicate.xor((n) => n > 2, (n) => n < 8)) // => [1, 9]
 * ```
 */
export function xor<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function xor(...predicates: Loose[]): Combined {
  return parity("Predicate.xor", predicates, false)
}

/**
 * Makes a predicate that holds when two agree, or when an even number of more hold.
 *
 * ```ts
 * [1, 5, 9].filter(Predicate.xnor((n) => n > 2, (n) => n < 8)) // => [5]
 * ```
 */
export function xnor<A, R extends unknown[] = []>(...predicates: Test<A, R>[]): Test<A, R>
export function xnor(...predicates: Loose[]): Combined {
  return parity("Predicate.xnor", predicates, true)
}
