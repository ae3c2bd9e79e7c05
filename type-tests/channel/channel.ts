import { expectTypeOf } from "expect-type"
import { type Chain, Channel, type ClosedError, type Option, pipe, Result } from "railchain"

declare const signal: AbortSignal | undefined
declare const chain: Chain<number, "failed">
declare const itemOf: <T>(source: AsyncIterable<T>) => T
type Sent = Promise<Result<void, ClosedError>>

// make
const numbers = Channel.make<number>(1)
expectTypeOf(numbers).toEqualTypeOf<Channel.Channel<number>>()
expectTypeOf(numbers.send(1, { signal })).toEqualTypeOf<Sent>()
expectTypeOf(numbers.trySend(1)).toEqualTypeOf<boolean>()
expectTypeOf(numbers.receive({ signal })).toEqualTypeOf<Promise<Option<number>>>()
expectTypeOf(numbers.tryReceive()).toEqualTypeOf<Option<number>>()
expectTypeOf(pipe(numbers, itemOf)).toEqualTypeOf<number>()
expectTypeOf(numbers.send(1).then(Result.mapErr((error) => error.kind))).toEqualTypeOf<
  Promise<Result<void, "ClosedError">>
>()
export const wider: Channel.Receiver<number | string> = numbers
export const narrower: Channel.Sender<1> = numbers
export const buffer = <T>(): Channel.Channel<T> => Channel.make(1)
// @ts-expect-error wrong item
numbers.send("1")
// @ts-expect-error a string could be sent through it
export const unsound: Channel.Channel<number | string> = numbers
// @ts-expect-error the signal goes in an object
numbers.receive(signal!)
// @ts-expect-error there is no default capacity
Channel.make()

// topic
const news = Channel.topic<string>(1)
expectTypeOf(news.publish("a", { signal })).toEqualTypeOf<Sent>()
expectTypeOf(news.tryPublish("a")).toEqualTypeOf<boolean>()
expectTypeOf(news.subscribe()).toEqualTypeOf<Channel.Subscription<string>>()
expectTypeOf(itemOf(news.subscribe())).toEqualTypeOf<string>()
// @ts-expect-error a subscriber can't send
news.subscribe().send("a")

// queue
const jobs = Channel.queue(async (job: { id: number }) => Result.Ok(job.id), {
  capacity: 1,
  onError: (error, job) => {
    expectTypeOf(error).toBeUnknown()
    expectTypeOf(job).toEqualTypeOf<{ id: number }>()
  },
})
expectTypeOf(jobs).toEqualTypeOf<Channel.Queue<{ id: number }>>()
expectTypeOf(jobs.close()).toEqualTypeOf<Promise<void>>()
const options = { capacity: 1, onError: console.error }
expectTypeOf(Channel.queue((id: number) => id, options)).toEqualTypeOf<Channel.Queue<number>>()
expectTypeOf(Channel.queue<number>((id) => id.toFixed(), options).send(1)).toEqualTypeOf<Sent>()
export const worker = <T, R>(f: (item: T) => R): Channel.Queue<T> => Channel.queue(f, options)
// @ts-expect-error failures need somewhere to go
Channel.queue((id: number) => id, { capacity: 1 })
// @ts-expect-error never run
Channel.queue((_: number) => chain, options)
// @ts-expect-error never run, with the item's type written out
Channel.queue<number>(() => chain, options)
// @ts-expect-error never run
Channel.queue((id: number) => id, { capacity: 1, onError: async (_) => chain })
// @ts-expect-error never run, behind a promise
Channel.queue<number>(async () => chain, options)
Channel.queue<number>(async (id) => (id > 0 ? Result.Ok(id) : { skipped: id }), options)
Channel.queue<number>(async () => {}, options)
Channel.queue<number>((id) => new Map([[id, id]]), options)
