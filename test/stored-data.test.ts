// Users keep these values in queues, caches and logs. The JSON text here stands for what an earlier
// version wrote: add to it, and never change it.
import {
  AbortError,
  CircuitOpenError,
  ClosedError,
  Err,
  Errors,
  InDoubtError,
  Must,
  MustError,
  None,
  Ok,
  Option,
  OverloadedError,
  ParseError,
  pipe,
  Result,
  RollbackError,
  Some,
  TaggedError,
  TimeoutError,
  TransactionError,
  ValidationError,
} from "railchain"
import { describe, expect, it } from "vitest"

class NotFound extends TaggedError("NotFound")<{ id: string }> {}

describe.for<[string, Result<unknown, unknown>]>([
  ['{"ok":true,"value":{"id":7}}', Ok({ id: 7 })],
  ['{"ok":true,"value":null}', Ok(null)],
  ['{"ok":true}', Ok()],
  ['{"ok":false,"error":"empty"}', Err("empty")],
  ['{"ok":false}', Err(undefined)],
  ['{"ok":true,"value":{"some":false}}', Ok(None)],
])("the Result %s", ([text, result]) => {
  it("is written so", () => expect(JSON.stringify(result)).toBe(text))

  it("opens", () => {
    expect(Result.isResult(JSON.parse(text))).toBe(true)
    expect(pipe(JSON.parse(text) as typeof result, Result.match(Ok, Err))).toStrictEqual(result)
  })
})

describe.for<[string, Option<unknown>]>([
  ['{"some":true,"value":[1]}', Some([1])],
  ['{"some":true,"value":null}', Some(null)],
  ['{"some":true}', Some(undefined)],
  ['{"some":false}', None],
])("the Option %s", ([text, option]) => {
  it("is written so", () => expect(JSON.stringify(option)).toBe(text))

  it("opens", () => {
    expect(Option.isOption(JSON.parse(text))).toBe(true)
    expect(
      pipe(
        JSON.parse(text) as typeof option,
        Option.match(Some, () => None),
      ),
    ).toStrictEqual(option)
  })
})

const cause = new Error("never stored")
const errors: [string, TaggedError][] = [
  [
    '{"kind":"NotFound","message":"No such user","id":"7"}',
    new NotFound({ id: "7", message: "No such user", cause }),
  ],
  [
    '{"kind":"MustError","message":"Must got None"}',
    new MustError({ message: "Must got None", cause }),
  ],
  ['{"kind":"ContextError","message":"loading: empty"}', Errors.context("loading")("empty")],
  [
    '{"kind":"ValidationError","message":"items[0]: is required","issues":[{"path":["items",0],"message":"is required"}]}',
    new ValidationError({ issues: [{ path: ["items", 0], message: "is required" }], cause }),
  ],
  [
    '{"kind":"TimeoutError","message":"Too slow","ms":50}',
    new TimeoutError({ message: "Too slow", ms: 50 }),
  ],
  ['{"kind":"AbortError","message":"AbortError"}', new AbortError({ cause })],
  [
    '{"kind":"RollbackError","message":"Undo failed","failures":[{"step":"reserve","error":{"kind":"ClosedError","message":"ClosedError"}},{"step":"charge","error":{"name":"TypeError","message":"fetch failed"}},{"step":"mail","error":"down"}]}',
    new RollbackError({
      message: "Undo failed",
      failures: [
        { step: "reserve", error: new ClosedError() },
        { step: "charge", error: new TypeError("fetch failed") },
        { step: "mail", error: "down" },
      ],
      cause,
    }),
  ],
  [
    '{"kind":"TransactionError","message":"No commit","phase":"commit"}',
    new TransactionError({ message: "No commit", phase: "commit", cause }),
  ],
  [
    '{"kind":"TransactionError","message":"Refused","phase":"commit","rolledBack":true}',
    new TransactionError({ message: "Refused", phase: "commit", rolledBack: true, cause }),
  ],
  [
    '{"kind":"ParseError","message":"Unexpected comma","line":3}',
    new ParseError({ message: "Unexpected comma", line: 3 }),
  ],
  ['{"kind":"ParseError","message":"Not a number"}', new ParseError({ message: "Not a number" })],
  ['{"kind":"ClosedError","message":"ClosedError"}', new ClosedError()],
  ['{"kind":"OverloadedError","message":"OverloadedError"}', new OverloadedError()],
  [
    '{"kind":"CircuitOpenError","message":"Open","retryAfter":500}',
    new CircuitOpenError({ message: "Open", retryAfter: 500 }),
  ],
  [
    '{"kind":"InDoubtError","message":"Unsure","step":"save","key":"k2","held":[{"step":"charge","key":"k1"}]}',
    new InDoubtError({
      message: "Unsure",
      step: "save",
      key: "k2",
      held: [{ step: "charge", key: "k1" }],
      cause,
    }),
  ],
]

describe.for(errors)("the error %s", ([text, error]) => {
  const stored = JSON.parse(`{"ok":false,"error":${text}}`) as Err<{ kind: string }>

  it("is written so", () => expect(JSON.stringify(error)).toBe(text))

  it("is handled by its kind", () => {
    expect(Errors.is(error.kind)(stored.error)).toBe(true)
    expect(Errors.match({ [error.kind]: () => "handled" })(stored.error)).toBe("handled")
    const recover = Result.catchKind(error.kind, () => Ok("caught"))
    expect(recover(stored)).toEqual(Ok("caught"))
    expect(() => Must(stored)).toThrow(error.message)
  })

  it("can be given to its constructor again", () => {
    const Class = error.constructor as new (init: object) => Error
    expect(JSON.stringify(new Class(stored.error))).toBe(text)
  })
})

it("every error of the library is pinned", () => {
  const classes = Object.values(Errors).filter((value) => value.prototype instanceof Error)
  const pinned = errors.map(([, error]) => error.constructor)
  expect(classes).not.toEqual([])
  expect(pinned).toEqual(expect.arrayContaining(classes))
})
