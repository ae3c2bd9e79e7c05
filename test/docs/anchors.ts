import { readFileSync } from "node:fs"

export const prose = (markdown: string): string => markdown.replace(/^ *```.*?^ *```/gms, "")

/** The anchor that GitHub makes for a heading. */
export const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-")

/** Every place in a page that a link can name: its headings, and each `<a id="…">`. */
export const anchorsIn = (markdown: string): string[] =>
  Array.from(
    prose(markdown).matchAll(/^#+ (.*)|<a id="([^"]+)">/gm),
    ([, heading, id]) => id ?? anchorOf(heading!),
  )

/** The headings of each released page, which other people's links may point to. */
export const releasedHeadings = JSON.parse(
  readFileSync("test/docs/released-headings.json", "utf8"),
) as Record<string, string[]>
