// What MongoDB's errors mean. The server and the driver say it in labels, and the server adds a number.
import { type Dialect, errorsIn } from "./dialect.js"

const AUTHENTICATION_FAILED = 18
/** What a server that is not in a replica set answers to any transaction. */
const ILLEGAL_OPERATION = 20
const MAX_TIME_EXPIRED = 50
/** The answer to any operation or commit after the transaction was rolled back, for whatever reason. */
const NO_SUCH_TRANSACTION = 251

interface MongoError {
  readonly code?: unknown
  readonly errorLabels?: unknown
}

const hasLabel = ({ errorLabels }: MongoError, label: string): boolean =>
  Array.isArray(errorLabels) && errorLabels.includes(label)

/** The transaction was not saved, and another may succeed. */
const isTransient = (error: MongoError): boolean => hasLabel(error, "TransientTransactionError")

export const isMongodbConflict = (error: unknown): boolean => errorsIn(error).some(isTransient)

/** A conflict that can't be the echo of a failure that the step swallowed, which would come again. */
export const isFreshConflict = (error: unknown): boolean =>
  errorsIn(error).some((each) => isTransient(each) && each.code !== NO_SUCH_TRANSACTION)

/** Whether sending the commit again may tell how it ended. */
export const isWorthAskingAgain = (error: unknown): boolean =>
  errorsIn(error).some(
    (each) => hasLabel(each, "UnknownTransactionCommitResult") && each.code !== MAX_TIME_EXPIRED,
  )

/** Whether the server turned down that one command, and may take others in a transaction. */
export const isCommandRefused = (error: unknown): boolean =>
  errorsIn(error).some(
    (each) =>
      typeof each.code === "number" &&
      !isTransient(each) &&
      each.code !== AUTHENTICATION_FAILED &&
      each.code !== ILLEGAL_OPERATION,
  )

export const mongodb: Dialect = {
  supportsIsolation: false,
  // Any other failure, such as a write concern that was not met, may follow a commit.
  isRefusal: isMongodbConflict,
  guard: () => undefined,
}
