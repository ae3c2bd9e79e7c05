import { AbortError, Channel, ClosedError, Err, None, Ok, Some } from "railchain"
import { expect, it } from "vitest"

it("drops an item that has no subscriber", async () => {
  const topic = Channel.topic<number>(0)
  expect(await topic.publish(1)).toEqual(Ok())
  expect(topic.subscribe().tryReceive()).toEqual(None)
})

it("gives an aborted item to no one, even a subscriber with room", async () => {
  const topic = Channel.topic<number>(1)
  const [fast, slow] = [topic.subscribe(), topic.subscribe()]
  topic.tryPublish(1)
  fast.tryReceive()
  const controller = new AbortController()
  const publishing = topic.publish(2, controller)
  controller.abort()
  await expect(publishing).rejects.toBeInstanceOf(AbortError)
  expect([fast.tryReceive(), slow.tryReceive(), slow.tryReceive()]).toEqual([None, Some(1), None])
})

it("stops waiting for a subscriber that breaks out of its loop", async () => {
  const topic = Channel.topic<number>(1)
  const feed = topic.subscribe()
  const publishing = Promise.all([1, 2, 3, 4].map((n) => topic.publish(n)))
  for await (const n of feed) if (n === 1) break
  expect(await publishing).toEqual([Ok(), Ok(), Ok(), Ok()])
  expect([feed.closed, topic.closed, feed.tryReceive()]).toEqual([true, false, Some(2)])
})

it("settles a subscriber's pending next() on return()", async () => {
  const iterator = Channel.topic(1).subscribe()[Symbol.asyncIterator]()
  const results = await Promise.all([iterator.next(), iterator.return!()])
  expect(results.map(({ done }) => done)).toEqual([true, true])
})

it("fails a waiting publish on close, and gives a late subscriber nothing", async () => {
  const topic = Channel.topic<number>(0)
  topic.subscribe()
  const publishing = topic.publish(1)
  topic.close()
  expect(await publishing).toEqual(Err(expect.any(ClosedError)))
  expect(await topic.subscribe().receive()).toEqual(None)
})
