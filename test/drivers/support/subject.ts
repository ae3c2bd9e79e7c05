// The little that the suite needs of a driver, and of a server.

/** Whether the packages are those of newest/, rather than the oldest that are supported. */
export const IS_NEWEST = process.env.DRIVERS === "newest"

export interface Connected {
  readonly db: object
  /** Runs a statement on a `tx`, and gives its rows. */
  query(tx: never, text: string): Promise<unknown[]>
  /** Runs `work` in a transaction that is begun and committed in the driver's own way. */
  natively(work: (tx: object) => Promise<void>): PromiseLike<unknown>
  /** How many connections are out of the pool. */
  leased(): number
  close(): Promise<unknown>
}

export interface Settings {
  readonly max?: number
  /** `pg`'s own limit on the wait for an answer. */
  readonly query_timeout?: number
}

export interface Subject {
  readonly name: string
  /** It has one connection, and no way to get another. */
  readonly single?: true
  /** The size of its pool is out of sight. */
  readonly hidesPool?: true
  /** It gives no way to close a connection that has gone silent, or none before BEGIN has been answered. */
  readonly cannotClose?: "ever" | "at BEGIN" | undefined
  /** It has no `query_timeout`. */
  readonly withoutPg?: true
  /** Its pool never hears of a connection that it could not roll back. */
  readonly losesBrokenConnections?: boolean
  /** It needs a statement of railchain's own even in a transaction in which all goes well. */
  readonly needsStatement?: boolean
  connect(url: string, settings: Settings): Connected | Promise<Connected>
}

/** Reads the tables from outside the driver under test. */
export interface Judge {
  readonly dialect: "postgresql" | "mysql"
  query(text: string): Promise<{ rows: unknown[] }>
  exec(text: string): Promise<unknown>
  /** Leaves no seat, and ten accounts of 100. */
  reset(): Promise<unknown>
  saved(): Promise<number[]>
  openTransactions(): Promise<unknown[]>
  /** A statement that gives its connection's `id`. */
  readonly connectionId: string
  kill(id: number): Promise<unknown>
}

export interface Server {
  readonly url: string
  /** A connection that no driver under test has, from which the outcome is judged. */
  readonly judge: Judge
}

export const ignore = () => {}

export const idsOf = ({ rows }: { rows: unknown[] }): number[] =>
  rows.map((row) => (row as { id: number }).id)

/** For a driver with a `transaction(callback)` method. */
export const withMethod = (db: {
  transaction(work: (tx: object) => Promise<void>): PromiseLike<unknown>
}) => ({
  db,
  natively: (work: (tx: object) => Promise<void>) => db.transaction(work),
})

export async function byHand(
  client: { query(text: string): Promise<unknown> },
  work: () => Promise<void>,
) {
  await client.query("begin")
  await work().then(
    () => client.query("commit"),
    (error) => client.query("rollback").then(() => Promise.reject(error)),
  )
}
