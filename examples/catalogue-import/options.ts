import { relative } from "node:path"
import { fileURLToPath } from "node:url"
import { parseArgs } from "node:util"
import { pipe, Result, Try } from "railchain"
import { BadUsage, reasonFor } from "./errors.js"

export const USAGE = `Usage: npm run -s example -- [--json] [--data-dir FOLDER] [FILE_OR_FOLDER...]

Imports XML catalogues into PostgreSQL. With no file or folder, it imports the valid samples.

  --json             print only a JSON array, with one item for each file
  --data-dir FOLDER  keep an embedded database in FOLDER
  --help             print this text

Without --data-dir, rows go to the server at DATABASE_URL if that is set, or else to memory.`

const SAMPLES = fileURLToPath(new URL("samples/valid", import.meta.url))

const flags = {
  json: { type: "boolean" },
  "data-dir": { type: "string" },
  help: { type: "boolean", short: "h" },
} as const

export const parseOptions = (args: string[]) =>
  pipe(
    Try(
      () => parseArgs({ args, options: flags, allowPositionals: true }),
      // Node goes on to advise about "--", which misleads under npm.
      (cause) => new BadUsage({ message: reasonFor(cause).split(". To specify")[0], cause }),
    ),
    Result.ensure(
      ({ values }) => values["data-dir"] !== "",
      () => new BadUsage({ message: "Option '--data-dir' needs a folder" }),
    ),
    Result.map(({ values, positionals }) => ({
      paths: positionals.length > 0 ? positionals : [relative(".", SAMPLES) || "."],
      json: values.json,
      help: values.help,
      dataDir: values["data-dir"],
    })),
  )

export type Options = Result.OkOf<ReturnType<typeof parseOptions>>
