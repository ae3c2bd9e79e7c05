import { readdirSync, type Stats } from "node:fs"
import { readFile, stat } from "node:fs/promises"
import { join } from "node:path"
import { Chain, Err, Ok, pipe, Result, Try } from "railchain"
import { EmptyFile, MissingFile, OversizedFile, reasonFor, UnreadableFile } from "./errors.js"

const MAX_MIB = 16
export const MAX_BYTES = MAX_MIB * 2 ** 20

export interface File {
  readonly path: string
  readonly bytes: Buffer
}

/** The .xml files directly in a folder. Any other path stands for itself, and `read` judges it. */
export function filesAt(path: string): string[] {
  const files = pipe(
    Try(() => readdirSync(path, { withFileTypes: true })),
    Result.unwrapOr([]),
  )
    .filter((entry) => !entry.isDirectory() && /^[^.].*\.xml$/i.test(entry.name))
    .map((entry) => join(path, entry.name))
  return files.length > 0 ? files.sort() : [path]
}

export const read = (path: string) =>
  pipe(
    Chain.attempt(() => stat(path), toFileError),
    Chain.check(isReadable),
    Chain.bind(() => Chain.attempt(() => readFile(path), toFileError)),
    Chain.map((bytes): File => ({ path, bytes })),
  )

function isReadable(stats: Stats) {
  const { size } = stats
  if (stats.isDirectory()) {
    return Err(new MissingFile({ message: "Found no .xml files in this folder" }))
  }
  if (!stats.isFile()) return Err(new UnreadableFile({ message: "This is not a regular file" }))
  if (size === 0) return Err(new EmptyFile({ message: "The file is empty" }))
  if (size > MAX_BYTES) {
    const message = `The file is too large: it has ${size} bytes, and the limit is ${MAX_MIB} MiB`
    return Err(new OversizedFile({ message, bytes: size, limit: MAX_BYTES }))
  }
  return Ok()
}

function toFileError(cause: unknown) {
  const { code } = cause as NodeJS.ErrnoException
  return code === "ENOENT" || code === "ENOTDIR"
    ? new MissingFile({ message: "No such file or folder", cause })
    : new UnreadableFile({ message: `Could not read the file: ${reasonFor(cause)}`, cause })
}
