/** Assigns an own property, even one named `__proto__`, where `=` would swap the prototype. */
export function setOwn(target: object, key: PropertyKey, value: unknown): void {
  if (key === "__proto__") {
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    })
  } else {
    ;(target as Record<PropertyKey, unknown>)[key] = value
  }
}
