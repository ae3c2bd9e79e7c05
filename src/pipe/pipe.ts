type Unary = (value: unknown) => unknown

/**
 * Passes a value through functions from left to right.
 *
 * It is typed to 20 functions; nest a `pipe` or a `flow` for more.
 *
 * ```ts
 * pipe(" 42 ", (text) => text.trim(), Number) // => 42
 * ```
 */
export function pipe<A>(value: A): A
export function pipe<A, B>(value: A, f1: (value: A) => B): B
export function pipe<A, B, C>(value: A, f1: (value: A) => B, f2: (value: B) => C): C
// prettier-ignore
export function pipe<A, B, C, D>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D): D
// prettier-ignore
export function pipe<A, B, C, D, E>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E): E
// prettier-ignore
export function pipe<A, B, C, D, E, F>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F): F
// prettier-ignore
export function pipe<A, B, C, D, E, F, G>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G): G
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H): H
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I): I
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J): J
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K): K
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L): L
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M): M
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N): N
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O): O
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P): P
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P, f16: (value: P) => Q): Q
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P, f16: (value: P) => Q, f17: (value: Q) => R): R
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P, f16: (value: P) => Q, f17: (value: Q) => R, f18: (value: R) => S): S
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P, f16: (value: P) => Q, f17: (value: Q) => R, f18: (value: R) => S, f19: (value: S) => T): T
// prettier-ignore
export function pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U>(value: A, f1: (value: A) => B, f2: (value: B) => C, f3: (value: C) => D, f4: (value: D) => E, f5: (value: E) => F, f6: (value: F) => G, f7: (value: G) => H, f8: (value: H) => I, f9: (value: I) => J, f10: (value: J) => K, f11: (value: K) => L, f12: (value: L) => M, f13: (value: M) => N, f14: (value: N) => O, f15: (value: O) => P, f16: (value: P) => Q, f17: (value: Q) => R, f18: (value: R) => S, f19: (value: S) => T, f20: (value: T) => U): U
export function pipe(
  value: unknown,
  a?: Unary,
  b?: Unary,
  c?: Unary,
  d?: Unary,
  e?: Unary,
  f?: Unary,
): unknown {
  // A call site for each position lets the engine inline the steps. They are counted, not tested,
  // so that a step which is `undefined` by mistake throws.
  const count = arguments.length
  let i = 0
  if (++i < count) value = a!(value)
  if (++i < count) value = b!(value)
  if (++i < count) value = c!(value)
  if (++i < count) value = d!(value)
  if (++i < count) value = e!(value)
  if (++i < count) value = f!(value)
  // eslint-disable-next-line prefer-rest-params
  while (++i < count) value = (arguments[i] as Unary)(value)
  return value
}

/**
 * Returns its argument.
 *
 * ```ts
 * pipe(Err("none"), Result.match(identity, identity)) // => "none"
 * ```
 */
export const identity = <T>(value: T): T => value
