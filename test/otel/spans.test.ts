import { SpanStatusCode } from "@opentelemetry/api"
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-node"
import { Chain, Err, Ok, pipe, TaggedError } from "railchain"
import { spans } from "railchain/otel"
import { afterAll, beforeEach, expect, it } from "vitest"
import { after, failAfter, settle, useFakeTimers } from "../chain/support.js"

useFakeTimers()

const exporter = new InMemorySpanExporter()
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] })
provider.register()
const tracer = provider.getTracer("test")
beforeEach(() => exporter.reset())
afterAll(() => provider.shutdown())

class Declined extends TaggedError("Declined")<{ card: string }> {}

const traced = (chain: Chain<unknown, unknown>, name = "request") =>
  tracer.startActiveSpan(name, (span) =>
    pipe(chain, Chain.runWith({ around: spans(tracer) }))
      .then(
        () => {},
        () => {},
      )
      .finally(() => span.end()),
  )

/** Each finished span with its ancestors, in the order in which they ended. */
function paths(): string[] {
  const all = exporter.getFinishedSpans()
  const pathOf = (id: string | undefined): string[] => {
    const span = all.find((span) => span.spanContext().spanId === id)
    return span ? [...pathOf(span.parentSpanContext?.spanId), span.name] : []
  }
  return all.map((span) => pathOf(span.spanContext().spanId).join(" > "))
}

const query = (name: string, ms: number) =>
  pipe(
    Chain.sleep(ms),
    Chain.tap(() => tracer.startSpan(name).end()),
  )

it("parents nested, concurrent, retried and undone steps, and a step's own span", async () => {
  let attempts = 0
  const checkout = Chain.task("checkout", () =>
    pipe(
      Chain.all([
        Chain.task("reserve", () => query("update", 10), { undo: () => query("restock", 1) }),
        Chain.task("price", () => query("select", 5)),
      ]),
      Chain.bind(() =>
        pipe(
          Chain.task("charge", () => (++attempts < 2 ? Err("busy") : Ok())),
          Chain.retry({ attempts: 2, delay: 5 }),
        ),
      ),
      Chain.bind(() => query("between", 1)),
    ),
  )
  await settle(
    traced(
      pipe(
        checkout,
        Chain.step("save", () => Err("full")),
      ),
    ),
  )
  expect(paths()).toEqual([
    "request > checkout > price > select",
    "request > checkout > price",
    "request > checkout > reserve > update",
    "request > checkout > reserve",
    "request > checkout > charge",
    "request > checkout > charge",
    "request > checkout > between",
    "request > checkout",
    "request > save",
    "request > undo reserve > restock",
    "request > undo reserve",
    "request",
  ])
})

it("keeps apart runs that wait in one limiter", async () => {
  const gated = pipe(
    Chain.task("call", () => after(5, 1)),
    Chain.through(Chain.limiter({ concurrency: 1 })),
  )
  await settle(Promise.all([traced(gated, "a"), traced(gated, "b")]))
  expect(paths()).toEqual(["a > call", "a", "b > call", "b"])
})

it.for<[string | undefined, Chain<unknown, unknown>]>([
  [undefined, Chain.wrap("4242")],
  ["Declined", Chain.fail(new Declined({ card: "4242", message: "4242" }))],
  ["RangeError", Chain.lift(() => Promise.reject(new RangeError("4242")))],
  ["TimeoutError", Chain.sleep(50)],
  ["_OTHER", Chain.fail("4242")],
])("gives the error.type %s, and none of the user's values", async ([type, chain]) => {
  await settle(
    traced(
      pipe(
        Chain.task("charge", () => chain),
        Chain.timeout(10),
      ),
    ),
  )
  const { attributes, status, events } = exporter.getFinishedSpans()[0]!
  expect({ attributes, status, events }).toEqual({
    attributes: { "railchain.step": "charge", "railchain.phase": "step", "error.type": type },
    status: { code: type ? SpanStatusCode.ERROR : SpanStatusCode.UNSET },
    events: [],
  })
})

it("refuses what is not a tracer", () => {
  expect(() => spans(provider as never)).toThrow(
    "spans: tracer.startActiveSpan must be a function, got undefined",
  )
})

it("doesn't mark the steps of a race's loser as errors, unlike those that a failure stops", async () => {
  const slow = Chain.task("primary", () => Chain.task("query", () => after(50, 1)))
  const statuses = async (chain: Chain<unknown, unknown>) => {
    exporter.reset()
    await settle(traced(chain))
    const failed = exporter
      .getFinishedSpans()
      .filter((span) => span.status.code === SpanStatusCode.ERROR)
    return [exporter.getFinishedSpans().length, failed.map((span) => span.name)]
  }
  expect(await statuses(Chain.race([slow, after(1, 2)]))).toEqual([3, []])
  expect(await statuses(Chain.race([slow, failAfter(1, "down")]))).toEqual([
    3,
    ["query", "primary"],
  ])
})
