import { expectTypeOf } from "expect-type"
import { InDoubtError } from "railchain/errors"

const error = new InDoubtError({ step: "save", key: "k", held: [] })
expectTypeOf(error.kind).toEqualTypeOf<"InDoubtError">()
expectTypeOf(error.key).toEqualTypeOf<string>()
expectTypeOf(error.held[0]!).toEqualTypeOf<{ readonly step: string; readonly key: string }>()

// @ts-expect-error It must say what is in doubt.
new InDoubtError({ held: [] })
