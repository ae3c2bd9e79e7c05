import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { mkdirSync, readdirSync, symlinkSync, truncateSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { Chain, Must } from "railchain"
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest"
import { close, connect, type Database } from "../../examples/catalogue-import/database.js"
import { reasonFor } from "../../examples/catalogue-import/errors.js"
import { filesAt, MAX_BYTES } from "../../examples/catalogue-import/files.js"
import { importFile } from "../../examples/catalogue-import/import.js"
import { parseOptions } from "../../examples/catalogue-import/options.js"
import {
  currencies,
  dropTables,
  itSaves,
  sample,
  samples,
  scratchFile,
  scratchFolder,
  select,
} from "./catalogue-import.fixtures.js"

let db: Database
beforeAll(async () => void (db = Must(await Chain.run(connect({})))))
beforeEach(async () => void (await dropTables(db)))
afterAll(() => close(db))

const load = (path: string) => Chain.run(importFile(db, path))

/** The error for a file, as `--json` shows it, having checked that nothing was saved. */
async function failureOf(path: string) {
  const result = await load(path)
  expect(await select(db, "select * from pg_tables where schemaname = 'public'")).toEqual([])
  return result.ok ? result : result.error.toJSON()
}

const failureIn = (xml: string | Uint8Array, name = "iso_4217.xml") =>
  failureOf(scratchFile(name, xml))
const saying = (text: string) => expect.stringContaining(text)

describe("the valid samples", () => {
  it.for([
    ["iso_3166-1.xml", "countries", 5],
    ["iso_3166-2.xml", "subdivisions", 5],
    ["iso_4217.xml", "currencies", 4],
    ["iso_15924.xml", "scripts", 3],
    ["iso_639-3.xml", "languages", 4],
  ] as const)("%s goes to %s, without withdrawn entries", async ([name, table, rows]) => {
    expect(Must(await load(join(samples, "valid", name)))).toEqual({ table, rows, changed: rows })
    expect(await select(db, `select * from ${table}`)).toHaveLength(rows)
  })

  it("keep leading zeros, resolve entities and store an absent attribute as null", async () => {
    Must(await load(join(samples, "valid/iso_3166-1.xml")))
    const sql = "select * from countries where alpha_2_code in ('BR', 'TT') order by 1"
    expect(await select(db, sql)).toMatchObject([
      { numeric_code: "076", common_name: null },
      { name: "Trinidad & Tobago" },
    ])
  })

  it("give a subdivision the country and type around it", async () => {
    Must(await load(join(samples, "valid/iso_3166-2.xml")))
    expect(await select(db, "select * from subdivisions where code = 'ES-CA'")).toEqual([
      { code: "ES-CA", name: "Cádiz", parent: "AN", country: "ES", type: "Province" },
    ])
  })
})

describe("PGlite", () => itSaves(() => db))

describe("the same rows come from", () => {
  const clean = sample("iso_3166-1.xml")
  const declaring = (encoding: string) => clean.replace("UTF-8", encoding)
  const utf16 = (text: string) => Buffer.from(text, "utf16le")
  const cp1252 = (text: string) => Buffer.from(text.replace("’", "\x92"), "latin1")

  it.for<[string, string | Uint8Array, string?]>([
    ["a BOM", `\uFEFF${clean}`],
    ["a BOM and a stale declaration", `\uFEFF${declaring("ISO-8859-1")}`],
    ["UTF-16LE", utf16(`\uFEFF${declaring("UTF-16")}`)],
    ["UTF-16BE", utf16(`\uFEFF${declaring("UTF-16")}`).swap16()],
    ["UTF-16 that still declares UTF-8", utf16(`\uFEFF${clean}`)],
    ["UTF-16LE with no BOM", utf16(declaring("UTF-16LE"))],
    ["UTF-16BE with no BOM", utf16(declaring("UTF-16BE")).swap16()],
    ["UTF-8 that declares UTF-16", declaring("utf-16")],
    ["windows-1252", cp1252(declaring("windows-1252"))],
    ["ISO-8859-1", cp1252(declaring("ISO-8859-1").replace("’", "&#x2019;"))],
    ["no declaration", clean.slice(clean.indexOf("\n"))],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["padded and blank attributes", clean.replace('"NZL"', '" NZL " common_name=""')],
    ["an unknown attribute", clean.replace('"NZL"', '"NZL" flag="yes"')],
    ["an ampersand in a comment", clean.replace("Withdrawn,", "Old & withdrawn,")],
    ["an upper-case name", clean, "ISO_3166-1.XML"],
  ])("%s", async ([, content, name = "iso_3166-1.xml"]) => {
    Must(await load(join(samples, "valid/iso_3166-1.xml")))
    expect(await load(scratchFile(name, content))).toMatchObject({ value: { rows: 5, changed: 0 } })
  })
})

describe("the broken samples", () => {
  it.for([
    ["iso_15924.xml", { kind: "EmptyFile" }],
    ["iso_3166-2.xml", { kind: "MalformedXml", line: 7, column: 52, message: saying("&amp;") }],
    ["iso_4217.xml", { kind: "WrongRoot", message: saying("<iso_4217_entries>, not <iso_15924") }],
    ["iso_639-3.xml", { kind: "BadEncoding", line: 4 }],
    ["planets.xml", { kind: "UnknownKind", message: saying("iso_4217.xml") }],
  ] as const)("%s", async ([name, error]) => {
    expect(await failureOf(join(samples, "broken", name))).toMatchObject(error)
  })

  it("iso_3166-1.xml lists every issue with its path", async () => {
    const at = (index: number, attribute: string) => ["iso_3166_entry", index, attribute]
    expect(await failureOf(join(samples, "broken/iso_3166-1.xml"))).toMatchObject({
      kind: "ValidationError",
      issues: [
        { path: at(1, "alpha_2_code"), message: 'must be 2 capital letters, not "be" (line 5)' },
        { path: at(1, "numeric_code"), message: 'must be 3 digits, not "56" (line 5)' },
        { path: at(2, "name"), message: "is required (line 6)" },
        { path: ["iso_3166_entyr"], message: "is not expected in <iso_3166_entries> (line 8)" },
        { path: at(3, "alpha_2_code"), message: 'duplicates the key "PE" of line 4 (line 7)' },
      ],
    })
  })
})

describe("files", () => {
  it("says that one is missing", async () => {
    expect(await failureOf(join(scratchFolder(), "x.xml"))).toMatchObject({ kind: "MissingFile" })
  })

  it("says that one can't be read", async () => {
    const loop = join(scratchFolder(), "iso_4217.xml")
    symlinkSync(loop, loop)
    expect(await failureOf(loop)).toMatchObject({ kind: "UnreadableFile" })
  })

  it("says that one with only a BOM and blank lines is empty", async () => {
    expect(await failureIn("\uFEFF\r\n")).toMatchObject({ kind: "EmptyFile" })
  })

  it("takes one at the size limit, and states the limit for a larger one", async () => {
    const path = scratchFile("iso_4217.xml", currencies(1).padEnd(MAX_BYTES))
    expect(await load(path)).toMatchObject({ ok: true })
    await dropTables(db)
    truncateSync(path, MAX_BYTES + 1)
    expect(await failureOf(path)).toMatchObject({
      kind: "OversizedFile",
      message: saying("16 MiB"),
    })
  })

  it("knows no kind by the name of an inherited property", async () => {
    expect(await failureIn("<a/>", "constructor")).toMatchObject({ kind: "UnknownKind" })
  })

  it("finds the XML files and links directly in a folder", () => {
    const folder = scratchFolder()
    for (const name of ["b.XML", "._b.xml", "notes.txt"]) writeFileSync(join(folder, name), "")
    symlinkSync("b.XML", join(folder, "a.xml"))
    mkdirSync(join(folder, "old.xml"))
    expect(filesAt(folder)).toEqual([join(folder, "a.xml"), join(folder, "b.XML")])
  })

  it("fails a folder that has none", async () => {
    const [path] = filesAt(scratchFolder())
    expect(await failureOf(path!)).toMatchObject({ message: saying("no .xml files") })
  })
})

describe("wrong characters are never imported", () => {
  const file = (encoding: string, name: string) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n${currencies(1, () => name)}`
  const bytes = (encoding: string, name: string) => Buffer.from(file(encoding, name), "latin1")

  it.for<[string, string | Uint8Array, number, string]>([
    ["invalid UTF-8", bytes("UTF-8", "\xE9"), 3, "not valid UTF-8"],
    ["a high byte in ASCII", bytes("US-ASCII", "\xE9"), 3, "not valid"],
    ["an unassigned byte", bytes("windows-1252", "\x81"), 3, "not valid windows-1252"],
    ["invalid Shift_JIS", bytes("Shift_JIS", "\x81 "), 3, "not valid Shift_JIS"],
    ["a lone surrogate", Buffer.from(file("UTF-16", "\uD800"), "utf16le"), 3, "UTF-16LE"],
    ["damage from an earlier conversion", file("UTF-8", "C\uFFFDte"), 3, "damaged"],
    ["UTF-8 declared as a code page", file("ISO-8859-1", "é"), 1, "holds UTF-8"],
    ["an unknown encoding", file("EBCDIC", "a"), 1, "EBCDIC is not supported"],
    ["UTF-32", Buffer.from("fffe00003c000000", "hex"), 1, "UTF-32 is not supported"],
  ])("%s", async ([, content, line, text]) => {
    const error = { kind: "BadEncoding", line, message: saying(text) }
    expect(await failureIn(content)).toMatchObject(error)
  })

  it("an escaped replacement character", async () => {
    expect(await failureIn(file("UTF-8", "&#xFFFD;"))).toMatchObject({ kind: "ValidationError" })
  })
})

describe("malformed XML", () => {
  it.for([
    ["a wrong closing tag", "<a>\r\n<b></a>", 2, 7],
    ["a file cut short", '<a>\n<b c="', 2, 6],
    ["a bare ampersand long before a semicolon", '<a b="R&D">\n\n&amp;</a>', 1, 8],
    ["a bare ampersand after one in a comment", "<a><!-- & -->&</a>", 1, 14],
  ] as const)("names the line and column of %s", async ([, xml, line, column]) => {
    const message = saying(`line ${line}, column ${column}`)
    expect(await failureIn(xml)).toMatchObject({ kind: "MalformedXml", line, column, message })
  })

  it("never fetches an external DTD or entity", async () => {
    let requests = 0
    const server = createServer((_, response) => response.end(`${++requests}`))
    await once(server.listen(0, "127.0.0.1"), "listening")
    onTestFinished(() => void server.close())
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`

    for (const source of [url, `file://${scratchFile("name.txt", "Coin")}`]) {
      const dtd = `<!DOCTYPE iso_4217_entries [<!ENTITY name SYSTEM "${source}">]>`
      expect(await failureIn(dtd + currencies(1, () => "&name;"))).toMatchObject({
        kind: "MalformedXml",
        message: saying("never expanded or fetched"),
      })
    }
    const xml = `<!DOCTYPE iso_4217_entries SYSTEM "${url}">${currencies(1)}`
    expect(await load(scratchFile("iso_4217.xml", xml))).toMatchObject({ ok: true })
    expect(requests).toBe(0)
  })
})

describe("invalid data", () => {
  it("has the whole path of a nested attribute, and the line where its tag starts", async () => {
    const xml = sample("iso_3166-2.xml").replace('"ES"', '"Spain"').replace(' code="ES-MA"', "\n")
    const country = ["iso_3166_country", 1]
    expect(await failureIn(xml, "iso_3166-2.xml")).toMatchObject({
      issues: [
        { path: [...country, "code"] },
        {
          path: [...country, "iso_3166_subset", 1, "iso_3166_2_entry", 1, "code"],
          message: "is required (line 15)",
        },
      ],
    })
  })

  it.for([
    ["no entries", currencies(0), "must appear at least once"],
    ["an entry that lost its <", currencies(2).replace("<iso_4217_entry ", ""), "contain text"],
    [
      "elements nested very deep",
      currencies(1).replace("\n", "<a>".repeat(50_000) + "</a>".repeat(50_000)),
      "a: is not expected",
    ],
  ])("includes %s", async ([, xml, text]) => {
    expect(await failureIn(xml!)).toMatchObject({ issues: [{}], message: saying(text!) })
  })
})

describe("settings", () => {
  it.for(["--data-dir", "--data-dir="])("refuses %s with no folder", (flag) => {
    expect(parseOptions([flag])).toMatchObject({ error: { message: saying("--data-dir") } })
  })

  it("leaves alone a data folder that holds other files", async () => {
    const dataDir = dirname(scratchFile("notes.txt", "mine"))
    const error = { kind: "DatabaseUnavailable", message: saying("holds other files") }
    expect(await Chain.run(connect({ dataDir }))).toMatchObject({ error })
    expect(readdirSync(dataDir)).toEqual(["notes.txt"])
  })

  it("refuses a DATABASE_URL that is not for PostgreSQL", async () => {
    const error = { kind: "DatabaseUnavailable", message: saying("postgres://") }
    expect(await Chain.run(connect({ url: "catalogues" }))).toMatchObject({ error })
  })
})

it("finds the reason inside an error that has no message", () => {
  expect(reasonFor(new AggregateError([new Error("refused")]))).toBe("refused")
})

describe("slips of typing and of word processors", () => {
  const euro = (attributes: string) =>
    `<iso_4217_entries>\n<iso_4217_entry letter_code="EUR" ${attributes} />\n</iso_4217_entries>`

  it.for([
    "Numeric_Code",
    "numericCode",
    "numeric-code",
    "numeric_cod",
    "numreic_code",
    "numerik_code",
    "numeric_codes",
    "iso:numeric_code",
  ])("%s is an issue, and doesn't erase the saved code", async (name) => {
    expect(await failureIn(euro(`${name}="978" currency_name="Euro"`))).toMatchObject({
      issues: [
        { path: ["iso_4217_entry", 0, name], message: saying("misspelling of numeric_code") },
      ],
    })
  })

  it.for(['note="old"', 'numeric2_code="1"', 'numeric_code="978" Numeric_Code="1"'])(
    "%s is still ignored",
    async (extra) => {
      const path = scratchFile("iso_4217.xml", euro(`currency_name="Euro" ${extra}`))
      expect(await load(path)).toMatchObject({ ok: true })
    },
  )

  it.for([
    ["currency_name=“Euro”", "a curly quote"],
    ["currency_name=‘Euro’", "a curly quote"],
    ['currency_name="Euro”', "a curly quote"],
    ['currency_name="Euro” numeric_code="978"', "a curly quote"],
    ['currency_name="The&nbsp;Euro"', "unknown entity &nbsp;"],
    ['currency_name="P&eacute;so"', "unknown entity &eacute;"],
    ['currency_name="Euro"\u00A0numeric_code="978"', "<U+00A0>"],
    ['currency_name="Euro" numeric_code="978\u200B"', '"978<U+200B>"'],
  ])("the message for %s names the cause", async ([attributes, cause]) => {
    expect(await failureIn(euro(attributes!))).toMatchObject({ message: saying(cause!) })
  })

  it("curly quotes inside a value are text, and are not blamed for another fault", async () => {
    expect(await failureIn(euro('currency_name="The “Euro”" oops'))).toMatchObject({
      message: expect.not.stringContaining("curly"),
    })
  })
})
