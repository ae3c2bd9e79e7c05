import { type Result, Try } from "railchain"
import { SaxesParser } from "saxes"
import { diagnose } from "./diagnose.js"
import { MalformedXml, reasonFor } from "./errors.js"

export interface Element {
  readonly name: string
  readonly line: number
  /** Trimmed, and without the blank ones. */
  readonly attributes: Readonly<Record<string, string | undefined>>
  readonly children: Element[]
  hasText: boolean
}

const BARE_AMPERSAND = /&(?![^\s&<>"';]+;)/

/** Gives the root element. saxes skips the DTD and does no I/O, so a file can't make it fetch. */
export function parseXml(xml: string): Result<Element, MalformedXml> {
  const parser = new SaxesParser()
  const document: Element = { name: "", line: 1, attributes: {}, children: [], hasText: false }
  const open = [document]
  let line = 1

  const onText = (text: string) => (open.at(-1)!.hasText ||= text.trim() !== "")
  parser.on("text", onText)
  parser.on("cdata", onText)
  // By now the parser is one character past the name, which may have been a line break.
  parser.on("opentagstart", () => (line = parser.column === 0 ? parser.line - 1 : parser.line))
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, line, attributes: tidy(attributes), children: [], hasText: false }
    open.at(-1)!.children.push(element)
    open.push(element)
  })
  parser.on("closetag", () => open.pop())

  return Try(
    () => {
      feed(parser, xml)
      return document.children[0]
    },
    (cause) => malformed(xml, parser, cause),
  )
}

// After a bare "&", saxes reads on to the next ";" and complains there, perhaps thousands of lines
// later. Given "&;" it complains on the spot, and still allows one in a comment.
function feed(parser: SaxesParser, xml: string): void {
  const [first, ...rest] = xml.split(BARE_AMPERSAND)
  parser.write(first)
  for (const piece of rest) {
    parser.column-- // The ";" is not in the file.
    parser.write(`&;${piece}`)
  }
  parser.close()
}

const tidy = (attributes: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(attributes)
      .map(([name, value]) => [name, value.trim()] as const)
      .filter(([, value]) => value !== ""),
  )

function malformed(xml: string, parser: SaxesParser, cause: unknown): MalformedXml {
  const { line } = parser
  const column = Math.max(parser.column, 1)
  const reason = reasonFor(cause).replace(/^\d+:\d+: |\.$/g, "")
  const message = `Malformed XML at line ${line}, column ${column}: ${diagnose(reason, textUpTo(xml, line, column))}`
  return new MalformedXml({ line, column, message, cause })
}

function textUpTo(xml: string, line: number, column: number): string {
  const lines = xml.split(/\r\n?|\n/, line)
  // A column counts characters, of which some take two places in a string.
  const last = [...(lines.pop() ?? "").slice(0, 2 * column)].slice(0, column).join("")
  return [...lines, last].join("\n")
}
