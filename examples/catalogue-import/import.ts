import { Chain, pipe } from "railchain"
import type { Database } from "./database.js"
import { decode } from "./decode.js"
import { read } from "./files.js"
import { identify } from "./kinds.js"
import { saveTo } from "./save.js"
import { validate } from "./validate.js"

/** Imports a catalogue of any kind. The first step to fail ends it, and then nothing is saved. */
export const importFile = (db: Database, path: string) =>
  pipe(
    Chain.wrap(path),
    Chain.bind(read), //       MissingFile | UnreadableFile | EmptyFile | OversizedFile
    Chain.bind(identify), //   UnknownKind
    Chain.bind(decode), //     BadEncoding | MalformedXml | WrongRoot
    Chain.bind(validate), //   ValidationError
    Chain.bind(saveTo(db)), // SaveFailed | TransactionError
  )

/** The union of the errors above, which the compiler works out. */
export type ImportError = Chain.ErrOf<ReturnType<typeof importFile>>
