// The advice in a signature changes nothing for a correct program. test/messages reads the advice itself.
import { expectTypeOf } from "expect-type"
import { Chain, Errors, flow, Http, Option, pipe, Result } from "railchain"
import { load, type NotFound, type Offline, type User } from "./fixtures.js"

// These stay generic, so a declaration file has to write out their constraints.
const runStep = flow(Chain.lift, Chain.run)
const runTask = flow(Chain.task, Chain.run)
const runGenerator = flow(Chain.gen, Chain.run)
const { gen, traverse } = { gen: flow(Option.gen), traverse: flow(Result.traverse) }
expectTypeOf(runStep(() => load(1))).toEqualTypeOf<Promise<Result<User, NotFound | Offline>>>()

expectTypeOf<Chain.OkOf<unknown> | Chain.ErrOf<unknown>>().toBeNever()
expectTypeOf<Chain.ErrOf<Promise<ReturnType<typeof JSON.parse>>>>().toBeUnknown()

// Generic code isn't taken for a pipe that lacks a handler.
type Busy = { kind: "Busy" }
const status = <E extends Busy>(error: E) => pipe(error, Errors.match({ Busy: (_: Busy) => 503 }))
const reply = <T, E extends Busy>(result: Result<T, E>): Response =>
  pipe(result, Http.respond({ Busy: () => ({ status: 503 }) }))
const problemOf = Result.mapErr(Http.problem({ Busy: () => ({ status: 503 }) }))
