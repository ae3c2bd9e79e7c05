/** A callback that must not be called. */
export function unreachable(): never {
  throw new Error("this callback must not run")
}

/** Hides a value from the compiler, as a JavaScript caller would. */
export const wrong = (value: unknown): never => value as never

export const throughJson = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T

export function thrownBy(fn: () => unknown): unknown {
  try {
    fn()
  } catch (thrown) {
    return thrown
  }
  throw new Error("nothing was thrown")
}

/** An iterable that records how far it was read, and whether it was closed. */
export function watched<T>(items: T[]): Iterable<T> & { pulled: number; closed: boolean } {
  return {
    pulled: 0,
    closed: false,
    *[Symbol.iterator]() {
      try {
        for (const item of items) {
          this.pulled++
          yield item
        }
      } finally {
        this.closed = true
      }
    },
  }
}
