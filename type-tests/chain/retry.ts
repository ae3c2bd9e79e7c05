import { expectTypeOf } from "expect-type"
import { Chain, Errors, flow, pipe, type TimeoutError } from "railchain"
import type { Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { id, load, save, user } from "./fixtures.js"

type LoadError = NotFound | Offline
type Save = (user: User) => Chain<boolean, Conflict | Full>

// retry
expectTypeOf(pipe(user, Chain.retry({ attempts: 3 }))).toEqualTypeOf<typeof user>()
expectTypeOf(
  pipe(
    user,
    Chain.retry({
      attempts: 3,
      when: (error, attempt) => {
        expectTypeOf(error).toEqualTypeOf<LoadError>()
        return attempt < 2
      },
      delay: (attempt, error) => {
        expectTypeOf(attempt).toEqualTypeOf<number>()
        return error.kind === "Offline" ? error.retryAfter : 0
      },
    }),
  ),
).toEqualTypeOf<typeof user>()
expectTypeOf(
  pipe(
    user,
    Chain.timeout(100),
    Chain.retry({
      attempts: 3,
      delay: Chain.backoff({ base: 10, jitter: true }),
      when: (error) => {
        expectTypeOf(error).toEqualTypeOf<LoadError | TimeoutError>()
        return error.kind !== "NotFound"
      },
    }),
  ),
).toEqualTypeOf<Chain<User, LoadError | TimeoutError>>()
// A wider or a narrowing `when` leaves the error as it is.
expectTypeOf(
  pipe(user, Chain.retry({ attempts: 3, when: (error: Error) => error.message === "" })),
).toEqualTypeOf<typeof user>()
expectTypeOf(pipe(user, Chain.retry({ attempts: 3, when: Errors.is("Offline") }))).toEqualTypeOf<
  typeof user
>()
expectTypeOf(
  pipe(
    user,
    Chain.retry({
      attempts: 3,
      when: Errors.match({ NotFound: () => false, Offline: (error) => error.retryAfter < 9 }),
    }),
  ),
).toEqualTypeOf<typeof user>()

const thrice = Chain.retry({ attempts: 3, delay: Chain.backoff({ base: 10 }) })
const whileOffline = Chain.retry({ attempts: 3, when: Errors.is("Offline") })
const unlessMissing = Chain.retry({
  attempts: 3,
  when: (error: LoadError) => error.kind !== "NotFound",
})
const policy: Chain.RetryOptions = { attempts: 3, delay: 10 }
expectTypeOf(pipe(user, thrice, whileOffline, unlessMissing, Chain.retry(policy))).toEqualTypeOf<
  typeof user
>()
expectTypeOf(pipe(id, thrice)).toEqualTypeOf<typeof id>()
expectTypeOf(
  flow(save, thrice, Chain.retry({ attempts: 2, when: (error) => error.kind === "Full" })),
).toEqualTypeOf<Save>()
const retryAny = <T, E>(chain: Chain<T, E>, when: (error: E) => boolean): Chain<T, E> =>
  pipe(chain, Chain.retry({ attempts: 3, when }))
const retryWith = <T, E>(chain: Chain<T, E>, options: Chain.RetryOptions<E>): Chain<T, E> =>
  pipe(chain, Chain.retry(options))

// @ts-expect-error attempts is required
pipe(user, Chain.retry({ delay: 10 }))
// @ts-expect-error it takes options
pipe(user, Chain.retry(3))
// @ts-expect-error no error here has this kind
pipe(user, Chain.retry({ attempts: 3, when: (error) => error.kind === "Busy" }))
// @ts-expect-error a promise would always be true
pipe(user, Chain.retry({ attempts: 3, when: async () => false }))
// @ts-expect-error `when` doesn't take these errors
pipe(id, unlessMissing)
// @ts-expect-error a promise can't be run again
pipe(load(1), thrice)

// backoff
expectTypeOf(Chain.backoff({ base: 10, factor: 3, max: 500, jitter: 0.5 })).toEqualTypeOf<
  (attempt: number) => number
>()
expectTypeOf(Chain.backoff).parameter(0).toEqualTypeOf<Chain.BackoffOptions>()
// @ts-expect-error base is required
Chain.backoff({ max: 500 })
// @ts-expect-error backoff must be called
pipe(user, Chain.retry({ attempts: 3, delay: Chain.backoff }))

// poll
type Job = { state: "running" } | { state: "done"; url: string }
type Done = Extract<Job, { state: "done" }>
declare const job: Chain<Job, LoadError>
const isDone = (status: Job): status is Done => status.state === "done"
expectTypeOf(
  pipe(
    job,
    Chain.poll((status) => status.state.length > 4, { interval: 1 }),
  ),
).toEqualTypeOf<typeof job>()
expectTypeOf(pipe(job, Chain.poll(isDone, { interval: 1 }))).toEqualTypeOf<Chain<Done, LoadError>>()
expectTypeOf(
  pipe(
    job,
    Chain.poll((status): status is Done => status.state === "done", { interval: 1 }),
  ),
).toEqualTypeOf<Chain<Done, LoadError>>()
// A guard for a wider type keeps what is known about the value.
const isText = (value: unknown): value is string => typeof value === "string"
declare const state: Chain<"open" | "paid" | null, never>
expectTypeOf(pipe(state, Chain.poll(isText, { interval: 1 }))).toEqualTypeOf<
  Chain<"open" | "paid", never>
>()
const untilText = Chain.poll(isText, { interval: 1 })
expectTypeOf(pipe(state, untilText)).toEqualTypeOf<Chain<"open" | "paid", never>>()
const untilDone = Chain.poll(isDone, { interval: 1 })
const untilNamed = Chain.poll((row: { name: string }) => row.name !== "", { interval: 1 })
expectTypeOf(pipe(job, untilDone)).toEqualTypeOf<Chain<Done, LoadError>>()
expectTypeOf(pipe(user, untilNamed)).toEqualTypeOf<typeof user>()
expectTypeOf(
  flow(
    save,
    Chain.poll((saved) => saved, { interval: 1 }),
  ),
).toEqualTypeOf<Save>()
const pollAny = <T, E>(chain: Chain<T, E>, until: (value: T) => boolean): Chain<T, E> =>
  pipe(chain, Chain.poll(until, { interval: 1 }))
// @ts-expect-error the interval is required
pipe(job, Chain.poll(isDone))
pipe(
  job,
  // @ts-expect-error a promise would always be true
  Chain.poll(async () => false, { interval: 1 }),
)
// @ts-expect-error a user is not a job
pipe(user, untilDone)
