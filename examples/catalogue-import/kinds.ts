import { basename } from "node:path"
import { Err, Ok, Validate } from "railchain"
import { UnknownKind } from "./errors.js"
import type { File } from "./files.js"

export type Rule = Validate.Validator<string | undefined, unknown>

/** All that the importer knows about one kind of catalogue. */
export interface Kind {
  readonly table: string
  readonly root: string
  /** Elements around the entries, outermost first. Each hands one attribute down as a column. */
  readonly groups?: readonly { element: string; attribute: string; column: string; rule: Rule }[]
  /** The element that becomes a row. */
  readonly entry: string
  /** The element for an entry that is no longer in use, which is left out. */
  readonly withdrawn?: string
  /** The attributes of an entry that become columns. */
  readonly attributes: Readonly<Record<string, Rule>>
  readonly key: string
}

const { all, matches, oneOf, optional, required } = Validate

const like = (pattern: RegExp, what: string): Rule =>
  all(required(), matches(pattern, `must be ${what}`))
const capitals = (n: number) => like(new RegExp(`^[A-Z]{${n}}$`), `${n} capital letters`)
const letters = (n: number) => like(new RegExp(`^[a-z]{${n}}$`), `${n} small letters`)
const number = like(/^\d{3}$/, "3 digits")
const text = like(/^[^\p{Cc}\uFFFD]+$/u, "free of control and replacement characters")

/** The kinds, by file name. A new kind needs an entry here and nothing else. */
export const kinds: Readonly<Record<string, Kind>> = {
  "iso_3166-1.xml": {
    table: "countries",
    root: "iso_3166_entries",
    entry: "iso_3166_entry",
    withdrawn: "iso_3166_3_entry",
    key: "alpha_2_code",
    attributes: {
      alpha_2_code: capitals(2),
      alpha_3_code: capitals(3),
      numeric_code: number,
      name: text,
      common_name: optional(text),
      official_name: optional(text),
    },
  },

  "iso_3166-2.xml": {
    table: "subdivisions",
    root: "iso_3166_2_entries",
    groups: [
      { element: "iso_3166_country", attribute: "code", column: "country", rule: capitals(2) },
      { element: "iso_3166_subset", attribute: "type", column: "type", rule: text },
    ],
    entry: "iso_3166_2_entry",
    key: "code",
    attributes: {
      code: like(/^[A-Z]{2}-[A-Z\d]{1,3}$/, "a code such as NZ-AUK"),
      name: text,
      parent: optional(like(/^([A-Z]{2}-)?[A-Z\d]{1,3}$/, "a code such as AUK or NZ-AUK")),
    },
  },

  "iso_4217.xml": {
    table: "currencies",
    root: "iso_4217_entries",
    entry: "iso_4217_entry",
    withdrawn: "historic_iso_4217_entry",
    key: "letter_code",
    attributes: { letter_code: capitals(3), numeric_code: optional(number), currency_name: text },
  },

  "iso_15924.xml": {
    table: "scripts",
    root: "iso_15924_entries",
    entry: "iso_15924_entry",
    key: "alpha_4_code",
    attributes: {
      alpha_4_code: like(/^[A-Z][a-z]{3}$/, "a code such as Latn"),
      numeric_code: number,
      name: text,
    },
  },

  "iso_639-3.xml": {
    table: "languages",
    root: "iso_639_3_entries",
    entry: "iso_639_3_entry",
    key: "id",
    attributes: {
      id: letters(3),
      part1_code: optional(letters(2)),
      part2_code: optional(letters(3)),
      status: oneOf(["Active", "Retired"]),
      scope: oneOf(["I", "M", "S"]),
      type: oneOf(["A", "C", "E", "H", "L", "S"]),
      name: text,
      reference_name: text,
      inverted_name: optional(text),
      common_name: optional(text),
    },
  },
}

export interface KnownFile extends File {
  readonly kind: Kind
}

export function identify(file: File) {
  const name = basename(file.path).toLowerCase()
  if (Object.hasOwn(kinds, name)) return Ok<KnownFile>({ ...file, kind: kinds[name] })
  const known = Object.keys(kinds).join(", ")
  return Err(new UnknownKind({ message: `Unknown catalogue: the name must be one of ${known}` }))
}
