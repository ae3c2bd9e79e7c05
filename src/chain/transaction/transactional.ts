/** Any database whose `transaction` commits when its callback resolves, and rolls back when it rejects. */
export interface Transactional<Tx> {
  // Inference pairs signatures from the last, so three of them reach a driver's last three overloads.
  transaction(callback: (tx: Tx) => Promise<void>): unknown
  transaction(callback: (tx: Tx) => Promise<void>): unknown
  transaction(callback: (tx: Tx) => Promise<void>): unknown
}

/** The drivers that are not `Transactional`, each by members that are cheap to compare. */
export type KnownDriver = Drivers

// Not exported, so that a user's declaration file spells it out.
type Drivers =
  | { readonly totalCount: number; readonly idleCount: number } // a `pg` Pool
  | { readonly escapeLiteral: unknown; readonly copyFrom: unknown } // a `pg` Client
  | { readonly exec: unknown; readonly rollback: unknown; readonly closed: boolean } // PGlite's `tx`
  | { readonly unsafe: unknown; readonly begin: unknown } // postgres.js
  | { readonly unsafe: unknown; readonly savepoint: unknown } // its `tx`
  | { readonly escapeId: unknown; readonly unprepare: unknown; readonly promise?: never } // mysql2/promise
  | { readonly selectFrom: unknown; readonly isTransaction: boolean } // Kysely
  | { readonly $executeRawUnsafe: unknown } // Prisma
  | { readonly afterCommit: unknown; readonly LOCK: unknown } // Sequelize's `tx`
  | { readonly transactional: unknown; readonly getUnitOfWork: unknown } // MikroORM's manager
  | { readonly em: unknown; readonly getSchemaGenerator: unknown } // MikroORM 6
  | { readonly em: unknown; readonly discoverEntity: unknown } // MikroORM 7
  | { readonly startSession: unknown; readonly withSession: unknown } // a MongoClient

/** The `tx` of a driver. One that is a `tx` itself gives its own type. */
export type TxOf<Db> = TxByShape<Db>

type TxByShape<Db> = 0 extends 1 & Db
  ? unknown
  : Db extends { isTransaction: true; transaction(): never } // Kysely's `tx`, from 0.29
    ? Db
    : Db extends {
          isTransaction: boolean
          transaction(): { execute(f: (tx: infer Tx) => never): unknown }
        }
      ? Tx
      : Db extends Transactional<infer Tx>
        ? Tx
        : Db extends { totalCount: number; connect(): Promise<infer Tx>; connect(f: never): void }
          ? Tx
          : Db extends { savepoint: unknown }
            ? Db
            : Db extends {
                  begin(mode: string, f: (tx: infer Tx) => never): unknown
                  unsafe: unknown
                }
              ? Tx
              : Db extends { $transaction(f: (tx: infer Tx) => never): unknown }
                ? Tx
                : Db extends { em: infer Tx } & (
                      { getSchemaGenerator: unknown } | { discoverEntity: unknown }
                    )
                  ? Tx
                  : Db extends { escapeId: unknown; getConnection(): Promise<infer Tx> }
                    ? Tx
                    : Db extends { startSession(): infer Tx; withSession: unknown }
                      ? Tx
                      : Db
