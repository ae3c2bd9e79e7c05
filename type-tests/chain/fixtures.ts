import { Chain, Err, Ok, TaggedError } from "railchain"

export class BadId extends TaggedError("BadId")<{ text: string }> {}
export class Blank extends TaggedError("Blank") {}
export class NotFound extends TaggedError("NotFound")<{ id: number }> {}
export class Offline extends TaggedError("Offline")<{ retryAfter: number }> {}
export class Conflict extends TaggedError("Conflict") {}
export class Full extends TaggedError("Full") {}

export interface User {
  id: number
  name: string
}

declare const users: Map<number, User>
export declare const flag: boolean

// No step here has a return type, so each gives a union such as `Err<A> | Err<B> | Ok<T>`.

/** A step that returns Results. */
export function parse(text: string) {
  if (text === "") return Err(new Blank())
  if (Number.isNaN(Number(text))) return Err(new BadId({ text }))
  return Ok(Number(text))
}

/** A step that returns a promise of Results. */
export async function load(id: number) {
  if (flag) return Err(new Offline({ retryAfter: 5 }))
  const user = users.get(id)
  return user ? Ok(user) : Err(new NotFound({ id }))
}

/** A step that returns Chains. */
export function save(user: User) {
  if (users.has(user.id)) return Chain.fail(new Conflict())
  if (users.size > 9) return Chain.fail(new Full())
  return Chain.wrap(users.size > 0)
}

/** A step that returns every kind of step, each with a value or an error of its own. */
export function mixed(id: number) {
  if (id === 0) return Err(new Blank())
  if (id === 1) return Ok(id)
  if (id === 2) return load(id)
  if (id === 3) return Promise.resolve(Chain.fail(new Full()))
  return Chain.wrap(String(id))
}

export declare const id: Chain<number, BadId | Blank>
export declare const user: Chain<User, NotFound | Offline>

/** Thenable and no more, as a query builder is. */
export declare function lazy<T>(value: T): PromiseLike<T>

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any
export declare function untyped(): Untyped
export declare function crash(): never
