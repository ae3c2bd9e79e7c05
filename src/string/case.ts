import { checked, graphemes } from "./graphemes.js"

type Kind = "upper" | "lower" | "caseless" | "mark" | "apostrophe" | "gap"

const APOSTROPHES = /['’]/g

function kindOf(grapheme: string): Kind {
  if (/[\p{Lu}\p{Lt}]/u.test(grapheme)) return "upper"
  if (/\p{Ll}/u.test(grapheme)) return "lower"
  if (/[\p{Lo}\p{N}]/u.test(grapheme)) return "caseless"
  // Some vowel signs are graphemes of their own, and still belong to their word.
  if (/^\p{M}|\p{Lm}/u.test(grapheme)) return "mark"
  return grapheme === "'" || grapheme === "’" ? "apostrophe" : "gap"
}

function split(fn: string, text: string): string[] {
  const parts = Array.from(graphemes(checked(fn, text)))
  const kinds = parts.map(kindOf)
  const words: string[] = []
  let word = ""
  let apostrophe = ""
  let previous: Kind | undefined
  const endWord = () => {
    if (word) words.push(word)
    word = apostrophe = ""
    previous = undefined
  }
  kinds.forEach((kind, i) => {
    if (kind === "apostrophe" && word && !apostrophe) {
      apostrophe = parts[i]!
    } else if (kind === "gap" || kind === "apostrophe") {
      endWord()
    } else {
      // A capital starts a word, unless it only continues a run of capitals.
      if (kind === "upper" && previous && (previous !== "upper" || kinds[i + 1] === "lower"))
        endWord()
      word += apostrophe + parts[i]!
      apostrophe = ""
      if (kind !== "mark") previous = kind
    }
  })
  endWord()
  return words
}

const lowerWords = (fn: string, text: string): string[] =>
  split(fn, text).map((word) => word.replace(APOSTROPHES, "").toLowerCase())

/**
 * Splits text into words, at spaces, punctuation and symbols, and where a capital starts one.
 *
 * Digits stay with the letters before them. A script written without spaces is not split further.
 *
 * ```ts
 * Str.words("parseHTTPResponse, utf8_décodé") // => ["parse", "HTTP", "Response", "utf8", "décodé"]
 * ```
 */
export function words(text: string): string[] {
  return split("Str.words", text)
}

/**
 * Makes the first character a capital, and leaves the rest as it is.
 *
 * Like all the case functions, it ignores the locale.
 *
 * ```ts
 * Str.capitalize("élan of NASA") // => "Élan of NASA"
 * ```
 */
export function capitalize(text: string): string {
  const [first = ""] = checked("Str.capitalize", text)
  // Georgian has capitals only for text that is all in them.
  if (/\p{Script=Georgian}/u.test(first)) return text
  // One letter can become several, as "ﬁ" does.
  const [capital = "", ...rest] = first.toUpperCase()
  return capital + rest.join("").toLowerCase() + text.slice(first.length)
}

/**
 * Joins the words of a text as `camelCase`.
 *
 * An acronym is a word like any other.
 *
 * ```ts
 * Str.camelCase("user ID") // => "userId"
 * ```
 */
export function camelCase(text: string): string {
  return lowerWords("Str.camelCase", text)
    .map((word, i) => (i === 0 ? word : capitalize(word)))
    .join("")
}

/**
 * Joins the words of a text as `PascalCase`.
 *
 * ```ts
 * Str.pascalCase("größe_in_cm") // => "GrößeInCm"
 * ```
 */
export function pascalCase(text: string): string {
  return lowerWords("Str.pascalCase", text).map(capitalize).join("")
}

/**
 * Joins the words of a text as `snake_case`.
 *
 * ```ts
 * Str.snakeCase("имяПользователя") // => "имя_пользователя"
 * ```
 */
export function snakeCase(text: string): string {
  return lowerWords("Str.snakeCase", text).join("_")
}

/**
 * Joins the words of a text as `kebab-case`.
 *
 * Accents are kept, and apostrophes are dropped.
 *
 * ```ts
 * Str.kebabCase("Zoë's Café") // => "zoës-café"
 * ```
 */
export function kebabCase(text: string): string {
  return lowerWords("Str.kebabCase", text).join("-")
}
