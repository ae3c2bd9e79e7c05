import type { Ok } from "railchain"

export declare function a<T>(): T

/** Compiles only if each is the other, and neither is `any`. Deep comparisons of these types take minutes. */
export declare function is<Expected>(): <Actual>(
  actual: Actual,
  ...mismatch: 0 extends 1 & Actual
    ? [never]
    : [Actual, Expected] extends [Expected, Actual]
      ? []
      : [never]
) => Ok<void>
