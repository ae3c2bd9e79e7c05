import { Chain, pipe, Seq } from "railchain"
import type { Database, Queryable } from "./database.js"
import { reasonFor, SaveFailed } from "./errors.js"
import type { Kind } from "./kinds.js"
import type { Catalogue, Row } from "./validate.js"

export const BATCH_SIZE = 1000

export interface Saved {
  readonly table: string
  readonly rows: number
  /** How many of the rows were new, or differed from those in the table. */
  readonly changed: number
}

/** Saves all the rows in one transaction, which an `Err` from any batch rolls back. */
export const saveTo =
  (db: Database) =>
  ({ kind, rows }: Catalogue) =>
    Chain.transaction(db, (tx) =>
      pipe(
        createTable(tx, kind),
        Chain.map(() => pipe(rows, Seq.chunk(BATCH_SIZE))),
        Chain.bind(Chain.traverse((batch) => upsert(tx, kind, batch))),
        Chain.map(Seq.sum),
        Chain.map((changed): Saved => ({ table: kind.table, rows: rows.length, changed })),
      ),
    )

// The names in these statements come from kinds.ts. What comes from a file is always a parameter.

function createTable(tx: Queryable, kind: Kind) {
  const columns = list(columnsOf(kind), (column) => `"${column}" text`)
  return query(
    tx,
    `create table if not exists "${kind.table}" (${columns}, primary key ("${kind.key}"))`,
  )
}

/** Gives the number of rows written. A row that is already as it should be is not touched. */
function upsert(tx: Queryable, kind: Kind, batch: readonly Row[]) {
  const columns = columnsOf(kind)
  const names = list(columns, (column) => `"${column}"`)
  const stored = list(columns, (column) => `stored."${column}"`)
  const incoming = list(columns, (column) => `excluded."${column}"`)
  const sql = `
    insert into "${kind.table}" as stored (${names})
    select * from unnest(${list(columns, (_, i) => `$${i + 1}::text[]`)})
    on conflict ("${kind.key}") do update set (${names}) = row(${incoming})
    where (${stored}) is distinct from (${incoming})
    returning 1`
  const arrays = columns.map((column) => batch.map((row) => row[column] ?? null))
  return pipe(
    query(tx, sql, arrays),
    Chain.map((written) => written.rows.length),
  )
}

const query = (tx: Queryable, sql: string, parameters?: unknown[]) =>
  Chain.attempt(
    () => tx.query(sql, parameters),
    (cause) => new SaveFailed({ message: `Could not save the rows: ${reasonFor(cause)}`, cause }),
  )

const columnsOf = ({ attributes, groups = [] }: Kind) => [
  ...Object.keys(attributes),
  ...groups.map((group) => group.column),
]

const list = (columns: string[], toSql: (column: string, index: number) => string) =>
  columns.map(toSql).join(", ")
