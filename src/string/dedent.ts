import { checked } from "./graphemes.js"

const isBlank = (line: string): boolean => /^[ \t]*\r?$/.test(line)

function sharedIndent(a: string, b: string): string {
  let length = 0
  while (a[length] === b[length] && (a[length] === " " || a[length] === "\t")) length++
  return a.slice(0, length)
}

/**
 * Removes the indentation that all lines share, and a blank first and last line.
 *
 * Blank lines don't count, and are emptied. A tab never matches spaces.
 *
 * ```ts
 * Str.dedent("\n    select *\n      from users\n  ") // => "select *\n  from users"
 * ```
 */
export function dedent(text: string): string {
  const lines = checked("Str.dedent", text).split("\n")
  if (lines.length > 1 && isBlank(lines.at(-1)!)) {
    lines.pop()
    lines.push(lines.pop()!.replace(/\r$/, ""))
  }
  if (isBlank(lines[0]!)) lines.shift()
  const filled = lines.filter((line) => !isBlank(line))
  const indent = filled.reduce(sharedIndent, filled[0] ?? "").length
  return lines
    .map((line) => (isBlank(line) ? line.replace(/^[ \t]+/, "") : line.slice(indent)))
    .join("\n")
}
