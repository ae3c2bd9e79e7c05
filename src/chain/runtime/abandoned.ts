import { Scope } from "./scope.js"

/** The steps that an abort left running, for a release, a rollback, a `cancel` or a limiter to wait for. */
export class Abandoned {
  /** Resolves when those so far have ended. There is none until a step is abandoned. */
  ended: Promise<unknown> | undefined
  /** Bounds the `wait` for a step that is left here or further in. A transaction sets it, to give up on a statement. */
  limit: ((wait: Promise<unknown>, step: Promise<unknown>) => Promise<unknown>) | undefined
  private outer: Abandoned | undefined

  /** A scope whose abandoned steps are kept here, and by whatever keeps those of `outer`. */
  scopeIn(outer: Scope, abortable = true): Scope {
    const scope = new Scope(outer, abortable)
    this.outer = outer.abandoned
    scope.abandoned = this
    return scope
  }

  add(step: Promise<unknown>): void {
    const keepers: Abandoned[] = [this]
    for (let keeper = this.outer; keeper; keeper = keeper.outer) keepers.push(keeper)
    let wait = step
    for (const keeper of keepers) wait = keeper.limit?.(wait, step) ?? wait
    for (const keeper of keepers) keeper.ended = keeper.ended?.then(() => wait) ?? wait
  }
}
