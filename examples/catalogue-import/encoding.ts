import { isAscii, isUtf8 } from "node:buffer"
import { TextDecoder } from "node:util"
import { Err, Ok, pipe, Result, Try } from "railchain"
import { BadEncoding } from "./errors.js"

// A byte-order mark, or a "<" padded with zeros. Either outranks the declaration, which editors
// leave as it was when they save a file in another encoding.
const SIGNATURES = [
  [/^(fffe0000|0000feff|3c000000|0000003c)/, "UTF-32"],
  [/^(fffe|3c00)/, "UTF-16LE"],
  [/^(feff|003c)/, "UTF-16BE"],
  [/^efbbbf/, "UTF-8"],
] as const

const DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)["']/

// Invalid bytes decode to U+FFFD, and those that a code page leaves unassigned to C1 controls.
const DAMAGE = /[\uFFFD\u0080-\u009F]/

/** Decodes the bytes of an XML file, and refuses any that would come out as the wrong characters. */
export function toText(bytes: Buffer): Result<string, BadEncoding> {
  const encoding = encodingOf(bytes)
  return pipe(
    Try(
      () => new TextDecoder(encoding),
      () => badEncoding(1, `the encoding ${encoding} is not supported; save the file as UTF-8`),
    ),
    // UTF-8 decodes without error in most code pages, with "é" as "Ã©".
    Result.ensure(
      (decoder) => decoder.encoding.startsWith("utf") || isAscii(bytes) || !isUtf8(bytes),
      () => badEncoding(1, `the file declares ${encoding} but holds UTF-8; declare UTF-8`),
    ),
    // Unless it is streaming, Node 20 reads windows-1252 as Latin-1, and loses "€" and "’".
    Result.map((decoder) => decoder.decode(bytes, { stream: true }) + decoder.decode()),
    Result.check((text) => isIntact(text, encoding)),
  )
}

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4)
  const signature = SIGNATURES.find(([pattern]) => pattern.test(start))
  if (signature) return signature[1]
  const declared = DECLARATION.exec(bytes.toString("latin1", 0, 1024))?.[1] ?? "UTF-8"
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says. And for
  // ASCII, TextDecoder would guess at any other byte.
  return /^(utf-16|(us-)?ascii)/i.test(declared) ? "UTF-8" : declared
}

function isIntact(text: string, encoding: string) {
  const at = text.search(DAMAGE)
  if (at < 0) return Ok()
  const line = text.slice(0, at).split(/\r\n?|\n/).length
  const advice = "declare the file's real encoding, or retype the character"
  return Err(badEncoding(line, `a character is damaged or is not valid ${encoding}; ${advice}`))
}

const badEncoding = (line: number, problem: string) =>
  new BadEncoding({ line, message: `Bad encoding at line ${line}: ${problem}` })
