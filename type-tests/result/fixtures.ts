import { Err, Ok, TaggedError } from "railchain"

export class Empty extends TaggedError("Empty") {}
export class TooLong extends TaggedError("TooLong")<{ max: number }> {}
export class NotFound extends TaggedError("NotFound")<{ id: number }> {}
export class Locked extends TaggedError("Locked") {}

export type ParseFailure = Empty | TooLong
export type FindFailure = NotFound | Locked
export interface User {
  name: string
}

// Unannotated on purpose: each returns `Err<A> | Err<B> | Ok<T>`, which is no `Result<T, E>`.
export function parse(text: string) {
  if (text === "") return Err(new Empty())
  if (text.length > 9) return Err(new TooLong({ max: 9 }))
  return Ok(Number(text))
}

export function find(id: number) {
  if (id < 0) return Err(new NotFound({ id }))
  if (id === 0) return Err(new Locked())
  return Ok<User>({ name: "Ada" })
}

export declare const chain: { "~chain": { value: number } }
export declare const untyped: (value: unknown) => ReturnType<typeof JSON.parse>
export declare const crash: (value?: unknown) => never
export type Any = ReturnType<typeof JSON.parse>
