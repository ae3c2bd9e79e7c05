import { ParseError } from "../errors/builtin.js"
import { summaryOf } from "../errors/summary.js"
import { checkCount, checkFunction, refuse } from "../internal/check.js"
import { checkBoolean, checkOptions } from "../internal/settings.js"
import { checked, Err, type OkOf, Ok, type Result } from "../result/result.js"
import { END, WAIT } from "./engine/cursor.js"
import { continuesDocument, shapeOf } from "./engine/json-document.js"
import { operator, type Source } from "./engine/pipeline.js"
import { type Line, Splitter } from "./engine/splitter.js"
import { SKIP } from "./engine/steps.js"

/**
 * The encoding of bytes that have no byte-order mark (UTF-8), and the longest line (2^24 characters).
 *
 * `encoding` is any name that `TextDecoder` knows, and `maxLength` counts UTF-16 code units. Nearly
 * every byte is valid in a single-byte encoding, so naming the wrong one gives wrong letters and no
 * error. The runtime's `TextDecoder` judges what is valid: Node's `euc-kr`, for one, misreads the
 * letters that Windows code page 949 adds.
 */
export interface LineOptions {
  readonly encoding?: string | undefined
  readonly maxLength?: number | undefined
}

function canonical(fn: string, encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding
  } catch {
    refuse(fn, "encoding", "one that TextDecoder knows", encoding, RangeError)
  }
}

function checkedChunk(fn: string, chunk: unknown): string | Uint8Array {
  if (typeof chunk === "string") return chunk
  // Not `instanceof`, which fails for a Buffer from another realm, as under Jest.
  if (ArrayBuffer.isView(chunk))
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
  refuse(fn, "each chunk", "a string or a Uint8Array", chunk)
}

// A chunk is taken in pieces, so that a huge one is never decoded or split whole.
const PIECE = 65_536

const part = (chunk: string | Uint8Array, from: number, to?: number): string | Uint8Array =>
  typeof chunk === "string" ? chunk.slice(from, to) : chunk.subarray(from, to)

/** Files that were joined each bring their own byte-order mark. */
const unmarked = (line: Line): Line =>
  typeof line === "string" && line.charCodeAt(0) === 0xfeff ? line.replace(/^\uFEFF+/, "") : line

/** `start` gives the function that turns the lines of one reading into items. */
function byLine<T extends string | object>(
  fn: string,
  options: LineOptions,
  start: () => (line: Line, number: number) => T | typeof SKIP,
): (source: Source<string | Uint8Array>) => AsyncIterable<T> {
  checkOptions(fn, options)
  const { encoding, maxLength = 2 ** 24 } = options
  checkCount(fn, "maxLength", maxLength, 1)
  const name = encoding === undefined ? undefined : canonical(fn, encoding)
  return operator<string | Uint8Array, T>(fn, (input) => {
    const splitter = new Splitter(name, maxLength)
    const convert = start()
    let rest: string | Uint8Array = ""
    let found: Line[] = []
    let at = 0
    let number = 0
    let ended = false
    return () => {
      for (;;) {
        while (at < found.length) {
          const item = convert(unmarked(found[at++]!), ++number)
          if (typeof item !== "symbol") return item
        }
        if (ended || splitter.refused) return END
        const chunk = rest.length > 0 ? rest : input.poll()
        if (chunk === WAIT) return WAIT
        if (chunk === END) {
          ended = true
          found = splitter.end()
        } else {
          const whole = checkedChunk(fn, chunk)
          if (whole.length === 0) continue
          found = splitter.read(part(whole, 0, PIECE))
          rest = part(whole, PIECE)
        }
        at = 0
      }
    }
  })
}

/**
 * Splits chunks of bytes or text into lines, without their LF, CRLF or CR.
 *
 * A byte-order mark wins over `encoding`, and is dropped from the start of any line. Invalid bytes, or a line past `maxLength`, fail the
 * stream with a `ParseError` that has the line.
 *
 * Line endings may be mixed, the last may be missing, and chunks may be cut anywhere. A UTF-8 or
 * UTF-16 mark is removed. A long line fails as soon as it passes the limit. Input that is gzip, zip,
 * UTF-32, or UTF-16 with no mark and no `encoding`, fails with a `ParseError` that says so, when its
 * first four bytes show it. If the source fails, an unfinished last line is dropped.
 *
 * ```ts
 * await pipe(["one\r", "\ntw", "o"], Stream.lines(), Stream.toArray) // => ["one", "two"]
 * ```
 */
export function lines(
  options: LineOptions = {},
): (source: Source<string | Uint8Array>) => AsyncIterable<string> {
  return byLine("Stream.lines", options, () => (line) => {
    if (typeof line !== "string") throw line
    return line
  })
}

/** The options of `Stream.jsonLines` with a check of each value, which gives the Result `R`. */
export interface JsonLineOptions<R> extends LineOptions {
  /** Whether a `ParseError` has its line as `text`. False by default, as errors end up in logs. */
  readonly keepText?: boolean | undefined
  /** Reads a line in place of `JSON.parse`, such as to keep 64-bit numbers. It throws for bad text. */
  readonly parse?: ((text: string) => unknown) | undefined
  /** Checks or converts a line's value. Its error becomes the `cause` of a `ParseError` with the line. */
  readonly validate: (value: unknown, line: number) => R
}

// Nearly every line starts with a brace, and so needs no trimming.
const isBlank = (text: string): boolean => !text.startsWith("{") && text.trim() === ""

/** Names each character that can't be seen, such as a no-break space, where a parser quotes it. */
const visible = (text: string): string =>
  text.replace(/(?! )[\p{Cc}\p{Cf}\p{Z}]/gu, (character) => {
    const code = character.codePointAt(0)!.toString(16).toUpperCase()
    return `<U+${code.padStart(4, "0")}>`
  })

// Before the last bracket, or after it. A parser's own message names neither.
const TRAILING_COMMA = /(,\s*[\]}]+|[\]}],)$/

function lineParser(
  fn: string,
  parse: (text: string) => unknown,
  validate: ((value: unknown, line: number) => Result<unknown, unknown>) | undefined,
  keepText: boolean,
): (text: Line, line: number) => Result<unknown, ParseError> | typeof SKIP {
  let blanks = 0
  /** While the lines are those of one JSON document: where it began, and the latest of them. */
  let document: { readonly line: number; latest: string } | undefined
  const failure = (text: string, line: number, cause: unknown, reason: string): Err<ParseError> =>
    Err(
      new ParseError({
        message: `Line ${line}: ${reason}`,
        line,
        cause,
        ...(keepText && { text }),
      }),
    )

  function unparsed(text: string, line: number, cause: unknown): Err<ParseError> {
    const shape = line === blanks + 1 ? shapeOf(text) : undefined
    if (shape ?? text.trim() === "[") document = { line, latest: text }
    const advice = `this looks like ${shape}, not JSON Lines; read it whole with JSON.parse, or save one value a line`
    if (shape) return failure(text, line, cause, advice)
    const hint = TRAILING_COMMA.test(text.trimEnd()) ? "; remove the trailing comma" : ""
    return failure(text, line, cause, visible(summaryOf(cause)) + hint)
  }

  return (text, line) => {
    if (typeof text !== "string") return Err(text)
    if (isBlank(text)) return (blanks++, SKIP)
    if (document && continuesDocument(document.latest, text)) {
      document.latest = text
      const reason = `this is part of the JSON that begins on line ${document.line}`
      return failure(text, line, undefined, reason)
    }
    document = undefined
    let value: unknown
    try {
      value = parse(text)
    } catch (cause) {
      return unparsed(text, line, cause)
    }
    if (value instanceof Promise) refuse(fn, "parse's result", "the value itself", value)
    if (!validate) return Ok(value)
    const valid = checked(fn, "validate's result", validate(value, line))
    return valid.ok ? valid : failure(text, line, valid.error, summaryOf(valid.error))
  }
}

/**
 * Parses JSON Lines from chunks of bytes or text, and gives a Result for each line that isn't blank.
 *
 * Bad JSON, invalid bytes or a line past `maxLength` is an `Err` for that line, and reading goes on.
 * So is a value that `validate` refuses. An item's index is not its line, as blank ones are skipped.
 * `JSON.parse` rounds integers past 2^53: to keep them, pass a `parse` of your own.
 *
 * ```ts
 * const [values, errors] = await pipe(['{"id":1}\n\n{oops\n'], Stream.jsonLines(), Stream.partition)
 * values // => [{ id: 1 }]
 * errors.map((error) => error.line) // => [3]
 * ```
 */
export function jsonLines<R extends Result<unknown, unknown>>(
  options: JsonLineOptions<R>,
): (source: Source<string | Uint8Array>) => AsyncIterable<Result<OkOf<R>, ParseError>>
export function jsonLines(
  options?: Omit<JsonLineOptions<never>, "validate">,
): (source: Source<string | Uint8Array>) => AsyncIterable<Result<unknown, ParseError>>
export function jsonLines(
  options: Partial<JsonLineOptions<Result<unknown, unknown>>> = {},
): (source: Source<string | Uint8Array>) => AsyncIterable<Result<unknown, ParseError>> {
  const fn = "Stream.jsonLines"
  checkOptions(fn, options)
  const { parse = JSON.parse, validate, keepText = false } = options
  checkFunction(fn, "parse", parse)
  if (validate !== undefined) checkFunction(fn, "validate", validate)
  checkBoolean(fn, "keepText", keepText)
  return byLine(fn, options, () => lineParser(fn, parse, validate, keepText))
}

const stringify = (item: unknown): string => JSON.stringify(item) ?? "null"

/**
 * Writes each item as a line of JSON that ends in LF.
 *
 * As in a JSON array, an `undefined` item is written as `null`.
 *
 * ```ts
 * await pipe([{ id: 1 }, "two"], Stream.toJsonLines, Stream.toArray) // => ['{"id":1}\n', '"two"\n']
 * ```
 */
export function toJsonLines(source: Source<unknown>): AsyncIterable<string> {
  return operator<unknown, string>("Stream.toJsonLines", (input) => () => {
    const item = input.poll()
    return item === WAIT || item === END ? item : `${stringify(item)}\n`
  })(source)
}

/**
 * Writes the items as pieces of text that together make one JSON array.
 *
 * If the source fails, the closing bracket never comes, so the part can't pass for the whole.
 *
 * ```ts
 * const pieces = await pipe([{ id: 1 }, "two"], Stream.toJsonArray, Stream.toArray)
 * pieces.join("") // => '[{"id":1},"two"]'
 * ```
 */
export function toJsonArray(source: Source<unknown>): AsyncIterable<string> {
  return operator<unknown, string>("Stream.toJsonArray", (input) => {
    let count = 0
    let ended = false
    return () => {
      const item = input.poll()
      if (item === WAIT) return WAIT
      if (item !== END) return (count++ === 0 ? "[" : ",") + stringify(item)
      if (ended) return END
      ended = true
      return count === 0 ? "[]" : "]"
    }
  })(source)
}
