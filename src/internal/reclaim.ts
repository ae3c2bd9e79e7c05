// What a Stream can ask of our own channels, beyond the iterator protocol.

/** A method of a source that holds something from birth, called if it is never read. */
export const RELEASE: unique symbol = /* @__PURE__ */ Symbol.for("railchain.release")

/** A method of an iterator that takes back the item of its last `next()`, which nobody has seen. */
export const TAKE_BACK: unique symbol = /* @__PURE__ */ Symbol.for("railchain.takeBack")

export const askOf = (target: unknown, method: typeof RELEASE | typeof TAKE_BACK): void =>
  (target as Partial<Record<symbol, () => void>>)[method]?.()
