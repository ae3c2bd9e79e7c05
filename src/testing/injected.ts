// The errors that faults throw. Each has the codes by which drivers, and users' handlers, know the real one.

/** What a fault throws. It looks like a lost connection, with the `code` "ECONNRESET", or like a write conflict. */
export interface InjectedFault extends Error {
  readonly kind: "InjectedFault"
  readonly code: string
}

/** Ends the message of each, for whoever meets one in a log. */
export const SIGNATURE = " (injected by explore)"

const injected = (message: string, fields: { code: string }): InjectedFault =>
  Object.assign(new Error(message + SIGNATURE), fields, {
    kind: "InjectedFault" as const,
  })

/** The same whether or not the call was made, as in life. */
export const connectionLost = (): InjectedFault =>
  injected("connection lost", { code: "ECONNRESET" })

const CONFLICT = {
  code: "40001",
  errno: 1213,
  errorLabels: ["TransientTransactionError"],
  query: "COMMIT",
}

/** A serialization failure, as PostgreSQL, MySQL, MongoDB and TypeORM each mark one. */
export const conflict = (): InjectedFault => injected("could not serialize access", CONFLICT)

export const causedByFault = (error: Error): Error =>
  Object.assign(error, { cause: connectionLost() })

/** Whether an error is a fault's, or was caused by one. The kind outlasts a durable run's saved form. */
export function isInjected(error: unknown): boolean {
  // The loop sees what it adds, and a cycle adds nothing.
  const errors = new Set([error])
  for (const each of errors) {
    const { kind, cause, errors: members } = Object(each) as Record<string, unknown>
    if (kind === "InjectedFault") return true
    errors.add(cause)
    if (Array.isArray(members)) for (const member of members) errors.add(member)
  }
  return false
}
