// What Prisma is like on every database.
import type { Request } from "../database.js"
import { Doomed, type Send } from "../dialects/dialect.js"
import { hasMethods } from "./driver.js"
import type { Fence } from "./fence.js"

export interface Adapter {
  readonly adapterName?: string
  /** The `pg` Pool that the user gave it. */
  readonly externalPool?: object | null
  readonly config?: { readonly query_timeout?: number; readonly connectionString?: string }
}

export interface Operation {
  /** A raw one has none. */
  readonly model?: string
  readonly args: unknown
  readonly query: (args: unknown) => PromiseLike<unknown>
}

export interface Prisma {
  readonly _activeProvider: string
  readonly _engineConfig: {
    readonly adapter?: Adapter
    readonly transactionOptions: { readonly timeout: number }
  }
  $executeRawUnsafe(sql: string): PromiseLike<unknown>
  $extends(extension: { query: { $allOperations(operation: Operation): unknown } }): Prisma
  $transaction(callback: (tx: Prisma) => Promise<void>, options?: object): Promise<void>
}

const LEVELS = {
  "read committed": "ReadCommitted",
  "repeatable read": "RepeatableRead",
  serializable: "Serializable",
}

// Prisma batches the statements of one tick. Those behind one that fails resolve unsent, with no count.
export const sendIn =
  (tx: Prisma): Send =>
  async (sql) => {
    if ((await tx.$executeRawUnsafe(sql)) === undefined) throw new Doomed()
  }

export const optionsOf = ({ isolation }: Request): object | undefined =>
  isolation && { isolationLevel: LEVELS[isolation] }

const startsStatement = (key: PropertyKey, value: unknown): boolean =>
  /^\$.*Raw/.test(String(key)) || hasMethods(Object(value) as object, "findMany")

export const behind = (fence: Fence, tx: Prisma): Prisma =>
  new Proxy(tx, {
    get(_, key) {
      const value = Reflect.get(tx, key) as unknown
      if (fence.closed && startsStatement(key, value)) fence.check()
      return value
    },
  })

/** Only since then can a `tx` nest. */
export const isPrisma7 = (tx: Prisma): boolean => hasMethods(tx, "$transaction")
