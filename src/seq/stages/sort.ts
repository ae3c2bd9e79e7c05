import { type Criterion, sortByCriteria } from "../../order/sort.js"
import { stage, type Stage } from "../engine.js"

export const sortBy = <A>(fn: string, criteria: readonly Criterion<A>[]): Stage<A, A> =>
  stage(fn, (source, out) => {
    const held: A[] = []
    out.later(() => out.emitAll(sortByCriteria(fn, held, criteria)))
    out.read(source, (item) => held.push(item))
  })
