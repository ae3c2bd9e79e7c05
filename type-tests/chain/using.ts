import { expectTypeOf } from "expect-type"
import { Chain, Err, flow, Ok, pipe, type Result, type Thrown } from "railchain"
import type { BadId, Blank, Conflict, Full, NotFound, Offline, User } from "./fixtures.js"
import { crash, id, load, mixed, parse, save, untyped } from "./fixtures.js"

type Saved = Chain<boolean, NotFound | Offline | Conflict | Full>
interface Connection {
  read(): Promise<string>
  close(): Promise<void>
}
declare function connect(signal: AbortSignal): Promise<Connection>

expectTypeOf(
  Chain.using(
    ({ signal }) => Chain.attempt(() => connect(signal)),
    async (connection, { signal }) =>
      signal.aborted ? Err("late") : parse(await connection.read()),
    (connection) => {
      expectTypeOf(connection).toEqualTypeOf<Connection>()
      return connection.close()
    },
  ),
).toEqualTypeOf<Chain<number, Thrown | "late" | BadId | Blank>>()
expectTypeOf(
  Chain.using(
    () => mixed(1),
    (held) => Ok([held]),
    untyped,
  ),
).toEqualTypeOf<Chain<(number | string | User)[], Blank | NotFound | Offline | Full>>()
expectTypeOf(Chain.using(() => id, crash, crash)).toEqualTypeOf<Chain<never, BadId | Blank>>()

// A failed release rejects the run, so its errors stay out of the type; a wider one doesn't widen the resource.
expectTypeOf(
  Chain.using(
    () => load(1),
    save,
    () => Err("stuck"),
  ),
).toEqualTypeOf<Saved>()
expectTypeOf(
  Chain.using(
    () => load(1),
    (found) => save(found),
    (row: { id: number }) => row.id,
  ),
).toEqualTypeOf<Saved>()

const withUser = (n: number) =>
  Chain.using(
    () => load(n),
    save,
    () => {},
  )
expectTypeOf(flow(withUser, Chain.retry({ attempts: 2 }))).toEqualTypeOf<(n: number) => Saved>()
expectTypeOf(
  pipe(
    id,
    Chain.bind((n) =>
      Chain.using(
        () => load(n),
        (found) => Ok(found.name),
        (found) => found.id,
      ),
    ),
  ),
).toEqualTypeOf<Chain<string, BadId | Blank | NotFound | Offline>>()
const bracket = <R extends Connection, T, E, F>(
  open: () => Promise<Result<R, E>>,
  use: (resource: R) => Chain<T, F>,
): Chain<T, E | F> => Chain.using(open, use, (resource) => resource.close())

Chain.using(
  // @ts-expect-error acquire returns a step
  ({ signal }) => connect(signal),
  () => Ok(),
  () => {},
)
Chain.using(
  () => load(1),
  // @ts-expect-error so does use
  (found) => found.name,
  () => {},
)
Chain.using(
  () => load(1),
  save,
  // @ts-expect-error release gets the resource, not the outcome
  (saved: boolean) => saved,
)
// @ts-expect-error release is required
Chain.using(() => load(1), save)
