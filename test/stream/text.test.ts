import { gzipSync } from "node:zlib"
import fc from "fast-check"
import { Ok, ParseError, pipe, Some, Stream, Validate } from "railchain"
import { describe, expect, it } from "vitest"
import { boom, fail, later, never, probe } from "./support.js"

type Chunks = Stream.Source<string | Uint8Array>

const utf8 = (text: string) => Buffer.from(text)
const utf16le = (text: string) => Buffer.from(text, "utf16le")
const utf16be = (text: string) => utf16le(text).swap16()
const raw = (text: string) => Buffer.from(text, "latin1")
const read = (chunks: Chunks, options?: Stream.LineOptions) =>
  pipe(chunks, Stream.lines(options), Stream.toArray)
const readJson = (chunks: Chunks, options?: Stream.LineOptions) =>
  pipe(
    chunks,
    Stream.jsonLines(options),
    Stream.map((r) => (r.ok ? r.value : `line ${r.error.line}`)),
    Stream.toArray,
  )

function cut(whole: string | Uint8Array, sizes: number[]): (string | Uint8Array)[] {
  let at = 0
  return [...sizes.map((size) => whole.slice(at, (at += size))), whole.slice(at)]
}
const sizes = fc.array(fc.nat(5), { maxLength: 60, size: "max" })
const chunkings = (bytes: Uint8Array) => [[bytes], [...bytes].map((byte) => Uint8Array.of(byte))]

describe("lines", () => {
  // U+010A and U+0D0A have the bytes of LF and CR in UTF-16.
  const unit = fc.constantFrom(
    "a",
    " ",
    "\n",
    "\r",
    "\r\n",
    "é",
    "€",
    "😀",
    "\u010A",
    "\u0D0A",
    "\uFFFD",
    "\u2028",
    "x\uFEFF",
  )
  const forms: [string, (text: string) => string | Uint8Array, string?][] = [
    ["text", (text) => text],
    ["text with a BOM", (text) => `\uFEFF${text}`],
    ["UTF-8", utf8],
    ["UTF-8 with a BOM, whatever was named", (text) => utf8(`\uFEFF${text}`), "windows-1252"],
    ["UTF-16LE", (text) => utf16le(`\uFEFF${text}`)],
    ["UTF-16BE", (text) => utf16be(`\uFEFF${text}`)],
    ["UTF-16 by name", utf16le, "UTF-16"],
  ]

  it.for(forms)("gives the same lines for any chunking of %s", async ([, encode, encoding]) => {
    await fc.assert(
      fc.asyncProperty(fc.string({ unit }), sizes, async (text, sizes) => {
        const expected = text.split(/\r\n|\r|\n/)
        if (expected.at(-1) === "") expected.pop()
        expect(await read(cut(encode(text), sizes), { encoding })).toEqual(expected)
      }),
      { numRuns: 300 },
    )
  })

  it.for([
    ["windows-1252", "\x80 \x93caf\xe9\x94", "€ “café”"],
    ["latin1", "\xff\x80", "ÿ€"],
    ["windows-1251", "\xc4\xe0", "Да"],
    ["shift_jis", "\x93\xfa\x96\x7b", "日本"],
    ["gb18030", "\x94\x39\xfc\x36", "😀"],
  ])("decodes %s", async ([encoding, bytes, text]) => {
    for (const chunks of chunkings(raw(`${bytes}\r\n${bytes}`))) {
      expect(await read(chunks, { encoding })).toEqual([text, text])
    }
  })

  it.for([
    ["a legacy byte", raw("ok\r\ncaf\xe9\nmore")],
    ["a character cut off by the end", raw("ok\n\xe2\x82")],
    ["a lone surrogate", utf16le("\uFEFFok\n\uD83D\nmore")],
    ["half a UTF-16 unit", utf16be("\uFEFFok\nx").subarray(0, -1)],
  ] as const)("fails on the line with %s, after the lines before it", async ([, bytes]) => {
    for (const chunks of chunkings(bytes)) {
      const seen: string[] = []
      const error = await pipe(
        chunks,
        Stream.lines(),
        Stream.forEach((line) => seen.push(line)),
      ).catch((e: unknown) => e)
      expect(error).toBeInstanceOf(ParseError)
      expect(error).toMatchObject({
        line: 2,
        message: expect.stringMatching(/^Line 2: .*set encoding/),
      })
      expect(seen).toEqual(["ok"])
    }
  })

  it.for([
    [utf16le("id\n"), 'set encoding to "utf-16le"'],
    [utf16be("id\n"), 'set encoding to "utf-16be"'],
    [raw("\xff\xfe\0\0a\0\0\0"), "UTF-32 is not supported"],
    [gzipSync("1\n"), "a gzip file"],
    [raw("PK\x03\x04\x14\0"), "a zip archive"],
    [raw("\xef\xbb"), "not valid utf-8"],
  ] as const)("names what is wrong with a whole file", async ([bytes, message]) => {
    for (const chunks of chunkings(bytes)) {
      await expect(read(chunks)).rejects.toThrow(message)
      expect(await readJson(chunks)).toEqual(["line 1"])
    }
  })

  it("reads NULs as UTF-8 when told to", async () => {
    expect(await read([utf16le("id")], { encoding: "utf-8" })).toEqual(["i\0d\0"])
  })

  it.for(["\n", "a\r", "\uFEFFa\n"])(
    "gives the line in %j without waiting for more",
    async (text) => {
      const line = await pipe(later([utf8(text)], never), Stream.lines(), Stream.first)
      expect(line).toEqual(Some(text.trim()))
    },
  )

  it("takes text and bytes in one stream, and a buffer that is reused", async () => {
    expect(await read([utf8("a"), "b\r", utf8("\né"), "\n"])).toEqual(["ab", "é"])
    const shared = Buffer.alloc(1)
    const reused = pipe(
      utf16le("\uFEFFé\n😀"),
      Stream.map((byte) => shared.fill(byte)),
    )
    expect(await read(reused)).toEqual(["é", "😀"])
  })

  it("counts maxLength in characters, without the line end", async () => {
    expect(await read([utf8("€€€\r\n")], { maxLength: 3 })).toEqual(["€€€"])
    await expect(read(["abc\nabcd\n"], { maxLength: 3 })).rejects.toThrow(
      "Line 2: longer than maxLength",
    )
  })

  it("refuses an endless line as soon as it passes the default, and closes the source", async () => {
    const [source, megabyte] = [probe(), Buffer.alloc(2 ** 20, "x")]
    await expect(
      read(
        pipe(
          source,
          Stream.map(() => megabyte),
        ),
      ),
    ).rejects.toMatchObject({ line: 1 })
    expect(source).toMatchObject({ pulls: 17, closes: 1 })
  })

  // Scanning the line again for each chunk would take hours.
  it("reads a very long line in small chunks", async () => {
    const [line] = await read(new Array<Uint8Array>(200_000).fill(Buffer.alloc(80, "x")))
    expect(line).toHaveLength(16_000_000)
  })
})

describe("jsonLines", () => {
  it("skips blank lines but counts them, and goes on after each kind of bad line", async () => {
    const bytes = raw(`1\n\n \t\r\n{oops\n"caf\xe9 au"\n"${"x".repeat(30)}"\r\n[2]\n"\xe2`)
    await fc.assert(
      fc.asyncProperty(sizes, async (sizes) => {
        expect(await readJson(cut(bytes, sizes), { maxLength: 20 })).toEqual([
          1,
          "line 4",
          "line 5",
          "line 6",
          [2],
          "line 8",
        ])
      }),
    )
  })

  it("reads any bytes the same in any chunking", async () => {
    const bytes = fc.array(fc.constantFrom(0, 10, 13, 34, 49, 0xbb, 0xbf, 0xd8, 0xef, 0xfe, 0xff))
    await fc.assert(
      fc.asyncProperty(bytes, sizes, async (list, sizes) => {
        const whole = Uint8Array.from(list)
        expect(await readJson(cut(whole, sizes))).toEqual(await readJson([whole]))
      }),
      { numRuns: 1000 },
    )
  })

  it("gives the line of a value that validate refuses, counting blank ones", async () => {
    const validate = Validate.fields({ id: Validate.integer() })
    const file = ['{"id":1}\n\n{"id":"2"}\n{\n']
    const [rows, errors] = await pipe(file, Stream.jsonLines({ validate }), Stream.partition)
    expect(rows).toEqual([{ id: 1 }])
    expect(errors).toMatchObject([
      { line: 3, message: "Line 3: id: must be an integer", cause: { kind: "ValidationError" } },
      { line: 4, cause: expect.any(SyntaxError) },
    ])
    const located = Stream.jsonLines({ validate: (value, line) => Ok([line, value]) })
    expect(await Stream.all(located(["\n7"]))).toEqual(Ok([[2, 7]]))
  })

  it("reads each line with the parse that it is given, before validate", async () => {
    const exact = Stream.jsonLines({ parse: BigInt, validate: (id) => Ok({ id }) })
    const [values, errors] = await pipe(["9007199254740993\n\nx\n"], exact, Stream.partition)
    expect(values).toEqual([{ id: 9007199254740993n }])
    expect(errors).toMatchObject([{ line: 3, cause: expect.any(SyntaxError) }])
  })

  it("refuses a parse that is not a function, or is asynchronous", async () => {
    expect(() => Stream.jsonLines({ parse: JSON as never })).toThrow("parse must be a function")
    const items = pipe(["1"], Stream.jsonLines({ parse: async () => 1 }), Stream.toArray)
    await expect(items).rejects.toThrow("parse's result must be the value itself")
  })

  const errorsOf = async (text: string, keepText?: boolean) =>
    (await pipe([text], Stream.jsonLines({ keepText }), Stream.partition))[1]

  it.for([
    ['[\n{"id":1},\n{"id":2}\n]', "a JSON array"],
    ['\n[{"id":1},\n {"id":2}]', "a JSON array"],
    ['[ {"id":1}\n, {"id":2}\n]', "a JSON array"],
    ["[1,\r\n2]", "a JSON array"],
    [JSON.stringify({ rows: [1] }, null, 2), "indented JSON"],
  ])("says in its first error what %j is", async ([text, shape]) => {
    const [first, ...rest] = await errorsOf(text!)
    expect(first?.message).toContain(`this looks like ${shape}, not JSON Lines`)
    expect(rest.filter(({ message }) => message.includes("looks like"))).toEqual([])
  })

  it.for([
    '[\n{"id":1},\n{"id":2}\n]',
    '[{"id":1},\n{"id":2}\n]',
    '[\n{"id":1}\n,{"id":2}\n,\n3\n]',
    '{"rows": [\n{"id":1}\n]}',
    '```json\n[\n{"id":1}\n]\n```',
    JSON.stringify({ tags: ["a"], rows: [[1], {}] }, null, 2),
  ])("gives no Ok for a piece of the document %j", async (text) => {
    const [values, errors] = await pipe([text], Stream.jsonLines(), Stream.partition)
    expect([values, errors.length]).toEqual([[], text.split("\n").length])
  })

  it("reads on after a document, and after a torn line that looked like one", async () => {
    expect(await readJson(["[\n1\n]\n2\n3"])).toEqual(["line 1", "line 2", "line 3", 2, 3])
    expect(await readJson(['["a", "b\n["c"]\n["d"]'])).toEqual(["line 1", ["c"], ["d"]])
    expect(await readJson(['{"id":1,\n{"id":2}'])).toEqual(["line 1", { id: 2 }])
  })

  it.for([utf8, utf16le, String])(
    "reads joined files that each have a byte-order mark",
    async (as) => {
      const files = ['{"id":1}\n', "", '{"id":2}\r\n'].map((text) => as(`\uFEFF${text}`))
      expect(await readJson(files)).toEqual([{ id: 1 }, { id: 2 }])
      expect(await read(files)).toEqual(['{"id":1}', '{"id":2}'])
    },
  )

  it.for(['{"id":1,}', '{"ids":[1, ]}', '{"id":1},'])(
    "names the trailing comma in %s",
    async (text) => {
      expect((await errorsOf(text))[0]?.message).toContain("remove the trailing comma")
    },
  )

  it("names a character that can't be seen", async () => {
    const [error] = await errorsOf('{"id":\u00A01}')
    expect(error?.message).toContain("<U+00A0>")
  })

  it.for(["[1]\n[\n", "[INFO] started\n"])("doesn't take %j for a JSON array", async (text) => {
    expect(await errorsOf(text)).toMatchObject([{ message: expect.not.stringContaining("looks") }])
  })

  it("keeps a bad line's text only when asked", async () => {
    expect(await errorsOf("1\r\n {oops \r\n", true)).toMatchObject([{ line: 2, text: " {oops " }])
    expect((await errorsOf("{oops"))[0]).not.toHaveProperty("text")
    const strict = Stream.jsonLines({ keepText: true, validate: Validate.integer(), maxLength: 5 })
    const [, errors] = await pipe(['"1"\n123456'], strict, Stream.partition)
    expect(errors.map(({ text }) => text)).toEqual(['"1"', undefined])
  })

  it("numbers lines across the pieces of a large chunk, with a bad byte among them", async () => {
    const good = utf8('"é"\r\n'.repeat(30_000))
    const [values, errors] = await pipe(
      [Buffer.concat([good, raw("\xff\n"), good])],
      Stream.jsonLines(),
      Stream.partition,
    )
    expect([values.length, new Set(values)]).toEqual([60_000, new Set("é")])
    expect(errors).toMatchObject([{ line: 30_001 }])
  })

  it("passes on a throw in validate, which is a bug", async () => {
    await expect(Stream.count(Stream.jsonLines({ validate: fail })(["1"]))).rejects.toBe(boom)
  })

  it("keeps the parser's error as the cause, and a source's failure as a failure", async () => {
    const [, [error]] = await pipe(["{"], Stream.jsonLines(), Stream.partition)
    expect(error).toMatchObject({ kind: "ParseError", line: 1, cause: expect.any(SyntaxError) })
    await expect(readJson(later(["1"], fail))).rejects.toBe(boom)
  })
})

it("toJsonLines and toJsonArray write what JSON reads back", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(fc.jsonValue(), fc.constant(undefined))), async (items) => {
      const json = JSON.stringify(items)
      expect((await Stream.toArray(Stream.toJsonArray(later(items)))).join("")).toBe(json)
      expect(await pipe(later(items), Stream.toJsonLines, Stream.jsonLines(), Stream.all)).toEqual(
        Ok(JSON.parse(json)),
      )
    }),
  )
})
