// Results of other libraries, which are objects like any other to us. Code that is half migrated
// hands them over by mistake, and a failure among them must not pass for a value.

/** Whether it is a failed Result of neverthrow, true-myth or better-result, which all have `isErr`. */
export function isForeignErr(value: unknown): value is { readonly error: unknown } {
  // Asked first, as a client's proxy may have a remote method of any name.
  if (!("isErr" in Object(value))) return false
  const { isErr } = value as { isErr: unknown }
  return (typeof isErr === "function" ? isErr.call(value) : isErr) === true
}

/** Throws if `value` is another library's Result, with the way to convert it. */
export function checkNotForeign(fn: string, argument: string, value: unknown): void {
  if ("isErr" in Object(value)) {
    throw TypeError(
      `${fn}: ${argument} is another library's Result; for neverthrow, add .match(Ok, Err)`,
    )
  }
}
