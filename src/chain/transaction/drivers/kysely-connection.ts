// Kysely hides its driver's client, and shows only a `DatabaseConnection`. To hear of statements,
// railchain replaces that one's two methods, as Kysely's own logging does.
import { type Guard, isCommitOrRollback, type Send } from "../dialects/dialect.js"

export interface Answer {
  readonly rows?: readonly ({ readonly command?: unknown } | undefined)[]
}

export interface Statements {
  executeQuery(query: { readonly sql: string }, ...rest: unknown[]): Promise<Answer>
}

export interface DatabaseConnection extends Statements {
  streamQuery(...args: unknown[]): AsyncIterable<unknown>
}

/** Sends what `CompiledQuery.raw(sql)` would make. */
export function send(db: Statements, sql: string): Promise<unknown> {
  const query = { kind: "RawNode", sqlFragments: [sql], parameters: [] }
  const compiled = { sql, parameters: [], query, queryId: { queryId: "railchain" } }
  return db.executeQuery(compiled)
}

/** Stands between a transaction's statements and its connection. `sendNow` sends one unheard, ahead of those that Kysely has queued. */
export interface Listener {
  execute(sql: string, execute: () => Promise<Answer>, sendNow: Send): Promise<Answer>
  stream(open: () => AsyncIterable<unknown>, sendNow: Send): AsyncIterable<unknown>
}

/** Where a connection keeps the listener of the transaction that has it. With none, statements pass untouched. */
interface Tap {
  listener: Listener | undefined
  /** The `executeQuery` that it put there. */
  executeQuery?: unknown
}

const taps = /* @__PURE__ */ new WeakMap<object, Tap>()

// It stays for good: MikroORM gives a connection back to its pool without a word, so there is no safe time to remove it.
function tapOf(connection: DatabaseConnection): Tap {
  const known = taps.get(connection)
  // Something may have put the method back, as a spy does.
  if (known && known.executeQuery === connection.executeQuery) return known
  const tap: Tap = { listener: undefined }
  const own = { executeQuery: connection.executeQuery.bind(connection) }
  const sendNow: Send = (sql) => send(own, sql)
  const { streamQuery: ownStream } = connection as {
    streamQuery: DatabaseConnection["streamQuery"]
  }
  const executeQuery: Statements["executeQuery"] = (query, ...rest) => {
    const { listener } = tap
    const execute = (): Promise<Answer> => own.executeQuery(query, ...rest)
    if (isCommitOrRollback(query.sql)) tap.listener = undefined
    return listener ? listener.execute(query.sql, execute, sendNow) : execute()
  }
  const streamQuery: DatabaseConnection["streamQuery"] = (...args) => {
    const open = (): AsyncIterable<unknown> => ownStream.apply(connection, args)
    return tap.listener ? tap.listener.stream(open, sendNow) : open()
  }
  Object.assign(connection, { executeQuery, streamQuery })
  tap.executeQuery = executeQuery
  taps.set(connection, tap)
  return tap
}

/** Listens up to the next COMMIT or ROLLBACK, and to that too, or until the function that it returns is called. */
export function listen(connection: DatabaseConnection, listener: Listener): () => void {
  const tap = tapOf(connection)
  tap.listener = listener
  return () => {
    if (tap.listener === listener) tap.listener = undefined
  }
}

/** A guard that listens to one transaction, from after its BEGIN. */
export interface KyselyWatch extends Guard {
  /** Why the COMMIT certainly saved nothing. Kysely may report a success, or the failure of its ROLLBACK. */
  readonly refusal: Error | undefined
  readonly stop: () => void
}
