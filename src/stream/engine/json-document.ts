// A file that is one JSON document is often taken for JSON Lines. Some of its lines, such as the last
// item of an array, are valid by themselves, and must not pass for records.

/** What a file seems to be, from a first line that isn't JSON by itself. */
export function shapeOf(first: string): string | undefined {
  const text = first.trim()
  if (/^\{(.*[[{])?$/.test(text)) return "indented JSON"
  return /^\[($|\s*[{["]|.*,$)/.test(text) ? "a JSON array" : undefined
}

/**
 * Whether `line` can come after `previous` in one document. Two records in a row can't, so a file of
 * JSON Lines with a torn line is soon read as usual again.
 */
export const continuesDocument = (previous: string, line: string): boolean =>
  /[,:[]$/.test(previous.trimEnd()) || /^\s*([,:\]}]|".*"\s*:)/.test(line)
