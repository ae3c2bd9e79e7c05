import { getEventListeners } from "node:events"
import fc from "fast-check"
import { AbortError, Channel, type Option, type Result } from "railchain"
import { expect, it } from "vitest"
import { turn } from "../function/support.js"

const numRuns = Number(process.env.RUNS ?? 300)

// `who` picks a signal, an iterator or a subscriber; `pause` lets promises settle before the next step.
const scriptsOf = <Name extends string>(weights: Record<Name, number>) =>
  fc.array(
    fc.record({
      name: fc.oneof(
        ...(Object.keys(weights) as Name[]).map((name) => ({
          arbitrary: fc.constant(name),
          weight: weights[name],
        })),
      ),
      who: fc.nat(2),
      pause: fc.boolean(),
    }),
    { maxLength: 60, size: "max" },
  )

const sent = (result: Result<void, { kind: string }>) => (result.ok ? "sent" : result.error.kind)
const received = (item: Option<number>) => (item.some ? item.value : "none")
const aborted = (error: unknown) => (error instanceof AbortError ? "aborted" : error)

/** Three signals, each replaced when it aborts. */
function signals() {
  const all = [0, 1, 2].map(() => new AbortController())
  const live = [...all]
  return {
    of: (who: number) => ({ signal: live[who]!.signal }),
    abort: (who: number) => {
      live[who]!.abort()
      all.push((live[who] = new AbortController()))
    },
    listeners: () => all.flatMap(({ signal }) => getEventListeners(signal, "abort")),
  }
}

it("a channel agrees with a model, step for step", async () => {
  // prettier-ignore
  const scripts = scriptsOf({ send: 14, trySend: 4, receive: 8, tryReceive: 4, next: 6, return: 3, abort: 5, close: 1 })
  await fc.assert(
    fc.asyncProperty(fc.nat(3), scripts, async (capacity, script) => {
      const channel = Channel.make<number>(capacity)
      const iterators = [0, 1, 2].map(() => channel[Symbol.asyncIterator]())
      const stop = signals()
      const actual: Record<number, unknown> = {}

      // The model: three arrays, and each step's outcome under the step's number, which is its item.
      const expected: Record<number, unknown> = {}
      const buffer: number[] = []
      let senders: number[] = []
      let receivers: number[] = []
      let closed = false
      const ending = (outcome: unknown, test: (step: number) => boolean) => (step: number) => {
        if (test(step)) expected[step] = outcome
        return !test(step)
      }

      for (const [i, { name, who, pause }] of [
        ...script,
        { name: "close", who: 0, pause: true },
      ].entries()) {
        const note = (outcome: unknown) => (actual[i] = outcome)
        if (name === "send") void channel.send(i, stop.of(who)).then(sent, aborted).then(note)
        if (name === "trySend") note(channel.trySend(i) ? "sent" : "refused")
        if (name === "receive")
          void channel.receive(stop.of(who)).then(received, aborted).then(note)
        if (name === "tryReceive") note(received(channel.tryReceive()))
        if (name === "next")
          void iterators[who]!.next().then((r) => note(r.done ? "none" : r.value))
        if (name === "return")
          void iterators.splice(who, 1, channel[Symbol.asyncIterator]())[0]!.return!()
        if (name === "abort") stop.abort(who)
        if (name === "close") channel.close()

        const mine = (kind: string) => (step: number) =>
          script[step]!.name === kind && script[step]!.who === who
        if (name === "send" || name === "trySend") senders.push(i)
        if (name === "receive" || name === "tryReceive" || name === "next") receivers.push(i)
        if (name === "return") receivers = receivers.filter(ending("none", mine("next")))
        if (name === "abort") senders = senders.filter(ending("aborted", mine("send")))
        if (name === "abort") receivers = receivers.filter(ending("aborted", mine("receive")))
        closed ||= name === "close"
        while (!closed && senders.length && buffer.length < capacity + receivers.length) {
          expected[senders[0]!] = "sent"
          buffer.push(senders.shift()!)
        }
        while (receivers.length && buffer.length) expected[receivers.shift()!] = buffer.shift()
        senders = senders.filter(ending("refused", (step) => script[step]!.name === "trySend"))
        senders = senders.filter(ending("ClosedError", () => closed))
        receivers = receivers.filter(
          ending("none", (step) => closed || script[step]!.name === "tryReceive"),
        )

        expect(channel.size).toBe(buffer.length)
        if (pause) expect((await turn(), actual)).toEqual(expected)
      }

      // Apart from the model: what was sent is what was received, once each and in order.
      const items = Object.values(actual).filter((outcome) => typeof outcome === "number")
      for await (const item of channel) items.push(item)
      expect(items).toEqual([...script.keys()].filter((step) => actual[step] === "sent"))
      expect(stop.listeners()).toEqual([])
    }),
    { numRuns },
  )
})

it("tasks that race with aborts and a close pass each item once, in order", async () => {
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.nat(3), fc.nat(12), async (s, capacity, patience) => {
      const channel = Channel.make<number>(capacity)
      const stop = signals()
      const accepted: number[] = []
      const delivered: number[] = []
      let next = 0
      const pause = () => s.schedule(Promise.resolve())
      const produce = async (who: number) => {
        while ((await pause(), !channel.closed && next < 40)) {
          const item = next++
          if ((await channel.send(item, stop.of(who)).then(sent, aborted)) === "sent")
            accepted.push(item)
        }
      }
      const consume = async (who: number) => {
        for (let drained = false; !drained; await pause()) {
          await channel.receive(stop.of(who)).then((item) => {
            if (item.some) delivered.push(item.value)
            else drained = true
          }, aborted)
        }
      }
      const disturb = async () => {
        for (let i = 0; i < patience; i++) stop.abort((await pause(), i % 3))
        channel.close()
      }
      await s.waitFor(Promise.all([...[0, 1, 2].map(produce), ...[0, 1].map(consume), disturb()]))
      expect(delivered).toEqual(accepted.sort((a, b) => a - b))
      expect(stop.listeners()).toEqual([])
    }),
    { numRuns },
  )
})

it("each subscriber gets exactly what was published while it was subscribed", async () => {
  // prettier-ignore
  const scripts = scriptsOf({ publish: 12, tryPublish: 3, receive: 18, tryReceive: 6, resubscribe: 3, abort: 4, close: 1 })
  await fc.assert(
    fc.asyncProperty(fc.nat(2), scripts, async (capacity, script) => {
      const topic = Channel.topic<number>(capacity)
      const stop = signals()
      const published: number[] = []
      const join = () => ({
        feed: topic.subscribe(),
        got: [] as unknown[],
        from: published.length,
        to: Infinity,
      })
      const live = [join(), join(), join()]
      const everyone = [...live]
      let waiting = 0

      for (const [i, { name, who }] of [...script, { name: "close", who: 0 }].entries()) {
        const { feed, got } = live[who]!
        if (name === "publish") {
          waiting++
          const outcome = topic.publish(i, stop.of(who)).then(sent, aborted)
          void outcome.then((what) => (waiting--, what === "sent" && published.push(i)))
        }
        if (name === "tryPublish" && topic.tryPublish(i)) published.push(i)
        if (name === "receive")
          void feed.receive(stop.of(who)).then((o) => got.push(received(o)), aborted)
        if (name === "tryReceive") got.push(received(feed.tryReceive()))
        if (name === "abort") stop.abort(who)
        if (name === "close") topic.close()
        if (name === "resubscribe") {
          live[who]!.to = published.length
          feed.close()
          await turn()
          everyone.push((live[who] = join()))
        }
        await turn()
        const sizes = live.map(({ feed }) => feed.size)
        expect(Math.max(...sizes)).toBeLessThanOrEqual(capacity)
        // No publisher waits without cause.
        if (waiting > 0) expect(sizes).toContain(capacity)
      }

      for (const { feed, got, from, to } of everyone) {
        for await (const item of feed) got.push(item)
        expect(got.filter((item) => item !== "none")).toEqual(published.slice(from, to))
      }
      expect(published).toEqual(published.toSorted((a, b) => a - b))
      expect([waiting, stop.listeners()]).toEqual([0, []])
    }),
    { numRuns },
  )
})
