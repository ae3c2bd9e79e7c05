import { runInNewContext } from "node:vm"
import { Hono } from "hono"
import { Chain, Err, Http, Ok, pipe, TaggedError } from "railchain"
import { describe, expect, it } from "vitest"

class NotFound extends TaggedError("NotFound")<{ id: string; query: string }> {}
const error = new NotFound({
  id: "7",
  query: "secret",
  message: "secret",
  cause: new Error("secret"),
})
const mapping = { NotFound: ({ id }: NotFound) => ({ status: 404, detail: `No user ${id}` }) }
const answering = (answer: unknown) =>
  Http.problem({ NotFound: () => answer as Http.Problem })(error)

describe("problem", () => {
  it("holds only what the mapping returns", () => {
    expect(pipe(error, Http.problem(mapping))).toStrictEqual({ status: 404, detail: "No user 7" })
  })

  it("keeps standard and extension members, and drops undefined ones", () => {
    const body = {
      type: "/types/credit",
      title: "No credit",
      status: 403,
      instance: "/1",
      balance: [30],
    }
    expect(answering({ ...body, detail: undefined })).toStrictEqual(body)
  })

  it("leaves out an Error wherever it is put", () => {
    const talkative = Object.assign(new Error("secret"), { toJSON: () => ({ stack: "secret" }) })
    expect(
      answering({ status: 500, error, cause: error.cause, deep: { list: [talkative] } }),
    ).toStrictEqual({ status: 500, deep: { list: [null] } })
  })

  it("refuses an Error as the whole problem", () => {
    expect(() => answering(Object.assign(new Error(), { status: 404 }))).toThrow(
      /plain data, not an Error/,
    )
  })

  it.for([200, 399, 600, 404.5, NaN])("refuses the status %d", (status) => {
    expect(() => answering({ status })).toThrow(
      new RangeError(
        `Http.problem: the status for NotFound must be an integer from 400 to 599, got ${status}`,
      ),
    )
  })

  it.for([undefined, null, Promise.resolve(), {}, { status: "404" }, { status: 404, title: 1 }])(
    "refuses the answer %j",
    (answer) => {
      expect(() => answering(answer)).toThrow(TypeError)
    },
  )

  it.for(["Other", "toString", "__proto__"])("throws on the unknown kind %s", (kind) => {
    expect(() => Http.problem(mapping)({ kind } as never)).toThrow(/kind must be one of NotFound/)
  })

  it("refuses a bad mapping at once", () => {
    expect(() => Http.problem(Http.problem(mapping) as never)).toThrow(
      "Http.problem: mapping must be an object, got [object Function]",
    )
    expect(() => Http.problem({ NotFound: 404 } as never)).toThrow(TypeError)
  })
})

describe("respond", () => {
  const respond = Http.respond(mapping)
  const read = async (response: Response) => [
    response.status,
    response.headers.get("content-type"),
    await response.text(),
  ]

  it("sends a failure as problem+json, with one status in both places", async () => {
    const expected = [404, "application/problem+json", '{"status":404,"detail":"No user 7"}']
    expect(await read(respond(Err(error)))).toEqual(expected)
    expect(await read(respond(JSON.parse(JSON.stringify(Err(error)))))).toEqual(expected)
  })

  it.for([{ status: 500 }, null, 0, "", false])("sends the value %j as JSON", async (value) => {
    expect(await read(respond(Ok(value)))).toEqual([200, "application/json", JSON.stringify(value)])
  })

  it("sends Ok() as an empty 204", async () => {
    expect(await read(respond(Ok()))).toEqual([204, null, ""])
    expect(respond(JSON.parse('{ "ok": true }')).status).toBe(204)
  })

  it("passes a Response on", () => {
    const response = new Response("hello")
    expect(respond(Ok(response))).toBe(response)
  })

  it("leaves a success to onOk", async () => {
    const created = Http.respond(mapping, (id: number) => Response.json({ id }, { status: 201 }))
    expect(await read(created(Ok(7)))).toEqual([201, "application/json", '{"id":7}'])
  })

  it("serves as a Hono handler's answer, and takes more headers", async () => {
    const app = new Hono().get("/", () => {
      const response = respond(Err(error))
      response.headers.set("retry-after", "5")
      return response
    })
    const response = await app.request("/")
    expect([response.status, response.headers.get("retry-after")]).toEqual([404, "5"])
  })

  it("refuses what is not a Result, a function or a Response", () => {
    expect(() => respond(Promise.resolve(Ok()) as never)).toThrow(
      "must be a Result, got [object Promise]",
    )
    expect(() => Http.respond(mapping, 201 as never)).toThrow("onOk must be a function, got 201")
    expect(() => Http.respond(mapping, () => ({ status: 201 }) as never)(Ok())).toThrow(
      "onOk's result must be a Response, got [object Object]",
    )
  })
})

describe("a problem's headers", () => {
  const busy = (headers: Record<string, string> | Headers) => ({
    Busy: () => ({ status: 429, headers }),
  })
  const failure = Err({ kind: "Busy" })

  it.for([
    { "retry-after": "3", "Content-Type": "text/html" },
    new Headers({ "retry-after": "3" }),
  ])("are sent as headers, and not in the body", async (headers) => {
    const response = Http.respond(busy(headers))(failure)
    expect([...response.headers]).toEqual([
      ["content-type", "application/problem+json"],
      ["retry-after", "3"],
    ])
    expect(await response.json()).toEqual({ status: 429 })
    expect(Http.problem(busy(headers))(failure.error)).toStrictEqual({ status: 429 })
  })

  it("can't be split by a line break in a value", () => {
    expect(() => Http.respond(busy({ link: "a\r\nset-cookie: b" }))(failure)).toThrow(TypeError)
  })
})

describe("nothing leaks", () => {
  it("from an Error of another realm", () => {
    const foreign: unknown = runInNewContext("Object.assign(new Error(), { sql: 'secret' })")
    expect(answering({ status: 500, foreign })).toStrictEqual({ status: 500 })
  })

  it("from an Error inside a success", async () => {
    expect(await Http.respond(mapping)(Ok({ saved: 1, error })).text()).toBe('{"saved":1}')
    expect(await Http.respond(mapping)(Ok(error)).text()).toBe("null")
  })

  it("from a Chain or a promise that is sent by mistake", () => {
    for (const value of [Chain.wrap("secret"), Promise.resolve(1)]) {
      expect(() => Http.respond(mapping)(Ok(value))).toThrow(/not a promise or a Chain/)
    }
  })
})

it("keeps the standard members that a class gives by getters", () => {
  class Gone {
    get status() {
      return 410
    }
    get title() {
      return "Gone"
    }
  }
  expect(Http.problem({ Gone: () => new Gone() })({ kind: "Gone" })).toStrictEqual({
    status: 410,
    title: "Gone",
  })
})

describe("headers that came from another response", () => {
  const respond = (status: number, headers: Record<string, string>) =>
    pipe(Err(error), Http.respond({ NotFound: () => ({ status, headers: new Headers(headers) }) }))

  it("lose what described that one's body, and keep the rest", () => {
    const theirs = {
      "content-length": "4",
      "content-encoding": "gzip",
      "content-digest": "sha-256=:AA==:",
      "content-range": "bytes 0-3/9",
      "transfer-encoding": "chunked",
    }
    const kept = { "retry-after": "3", etag: '"v2"', connection: "close" }
    expect(Object.fromEntries(respond(412, { ...theirs, ...kept }).headers)).toEqual({
      ...kept,
      "content-type": "application/problem+json",
    })
  })

  it("keep the content-range of a 416", () => {
    expect(respond(416, { "content-range": "bytes */9" }).headers.get("content-range")).toBe(
      "bytes */9",
    )
  })
})
