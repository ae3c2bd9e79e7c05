import type { Database, Unsupported } from "../database.js"

/** How one family of clients is known, and turned into a `Database`. */
export interface Driver<Client extends object = never> {
  readonly name: string
  /** Whether it bears the family's marks, and has no `transaction` method of the user's. */
  matches(db: object): boolean
  /** It throws if the client lacks something that the driver relies on. */
  adapt(db: Client): Database | Unsupported
}

/** Checks a member that the client's documentation doesn't promise. */
export function need(isThere: unknown, member: string): void {
  if (!isThere) throw new Error(`it has no ${member}`)
}

export function hasMethods(db: object, ...names: string[]): boolean {
  for (const name of names) {
    if (typeof (db as Record<string, unknown>)[name] !== "function") return false
  }
  return true
}

/** Whether the `transaction` method comes from the class that declares `sibling`, and so is not a user's. */
export function declaresTransaction(db: object, sibling: string): boolean {
  let owner: object | null = db
  while (owner && !Object.hasOwn(owner, "transaction")) owner = Reflect.getPrototypeOf(owner)
  if (!owner) return hasMethods(db, sibling) && forwardsTransaction(db, sibling)
  // A copy made by spreading has every method of its own.
  return Object.hasOwn(owner, sibling) && (owner !== db || typeof db === "function")
}

/** Whether it is a Proxy that hands on a client's own method, as one that connects on first use does. */
export function forwardsTransaction(db: object, sibling: string): boolean {
  const { transaction, constructor } = db as { transaction?: unknown; constructor?: unknown }
  if (typeof transaction !== "function") return false
  if (transaction.name === "bound transaction") return true
  const prototype = (constructor as { prototype?: { transaction?: unknown } } | undefined)
    ?.prototype
  return (
    prototype?.transaction === transaction && declaresTransaction({ __proto__: prototype }, sibling)
  )
}
