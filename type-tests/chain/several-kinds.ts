import { expectTypeOf } from "expect-type"
import { Chain, Err, Ok, pipe } from "railchain"

type Gone = { kind: "Gone"; id: string }
type Busy = { kind: "Busy"; wait: number }
type Denied = { kind: "Denied" }

declare const chain: Chain<number, Gone | Busy | Denied>

const caught = pipe(
  chain,
  Chain.timeout(10),
  Chain.catchKind(["Gone", "TimeoutError"], async (e, { signal }) =>
    e.kind === "Gone" ? Ok(e.id) : Err(signal.aborted),
  ),
)
expectTypeOf(caught).toEqualTypeOf<Chain<number | string, Busy | Denied | boolean>>()

const kept = Chain.catchKind(["Gone", "Busy"], (e) => Ok(e.kind))
expectTypeOf(pipe(chain, kept)).toEqualTypeOf<Chain<number | "Gone" | "Busy", Denied>>()

// An array that may be empty rules nothing out.
declare const some: ("Gone" | "Busy")[]
const unsure = pipe(
  chain,
  Chain.catchKind(some, () => Ok(0)),
)
expectTypeOf(unsure).toEqualTypeOf<Chain<number, Gone | Busy | Denied>>()

// @ts-expect-error no error has the kind Bussy
pipe(chain, Chain.catchKind(["Gone", "Bussy"], Ok))
