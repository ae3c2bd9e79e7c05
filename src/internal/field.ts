/** Reads a field, or a class's getter, but not the `constructor` or `__proto__` that all objects inherit. */
export const readField = (source: object, key: PropertyKey): unknown =>
  key in Object.prototype && !Object.hasOwn(source, key)
    ? undefined
    : (source as Record<PropertyKey, unknown>)[key]
