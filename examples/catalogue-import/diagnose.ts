// Names the slips that editors, word processors and typing leave in a file.

const INVISIBLE = /(?![ \t\n])[\p{Cc}\p{Cf}\p{Z}]/gu

/** Writes each character that can't be seen, such as a no-break space, as `<U+00A0>`. */
export const visible = (text: string): string =>
  text.replace(INVISIBLE, (character) => {
    const code = character.codePointAt(0)!.toString(16).toUpperCase()
    return `<U+${code.padStart(4, "0")}>`
  })

// One that opens a value, or one that ends it where the tag or the next attribute follows.
const CURLY_QUOTE = /=\s*[“”„‘’«»]$|[“”‘’«»](\s*[/?]?>|\s+[\w-]+\s*=)/

/** Gives the cause of a parser's complaint, from the text up to where it stopped. */
export function diagnose(reason: string, before: string): string {
  if (reason === "empty entity name") return 'a bare "&" must be written "&amp;"'
  if (reason === "undefined entity") return unknownEntity(before.slice(before.lastIndexOf("&")))
  const tag = before.slice(Math.max(0, before.lastIndexOf("<", before.length - 2)))
  if (CURLY_QUOTE.test(tag))
    return 'a curly quote is around a value; retype it as a straight one, "'
  const last = before.slice(-1)
  return visible(last) === last
    ? reason
    : `${reason}: delete or retype the invisible ${visible(last)}`
}

function unknownEntity(entity: string): string {
  const cure = entity === "&nbsp;" ? 'a space or "&#160;"' : "the character itself"
  return `unknown entity ${entity.slice(0, 40)}, as XML lacks those of HTML, and those declared in a DTD are never expanded or fetched; write ${cure}`
}

const letters = (name: string) => name.toLowerCase().replace(/^.*:|[^a-z]/g, "")
const digits = (name: string) => name.replace(/^.*:|\D/g, "")

/** Whether the names differ only in case, punctuation, a namespace prefix and one slip of typing. */
export function isMisspelling(name: string, known: string): boolean {
  // `part3_code` is another attribute than `part1_code`.
  if (digits(name) !== digits(known)) return false
  const [typed, meant] = [letters(name), letters(known)]
  let same = 0
  while (same < meant.length && typed[same] === meant[same]) same++
  const [a, b] = [typed.slice(same), meant.slice(same)]
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2)
  return isSwap || a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1)
}
