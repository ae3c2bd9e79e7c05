import { Scope } from "./scope.js"

/** The steps that an abort left running, for a release, a rollback, a `cancel` or a limiter to wait for. */
export class Abandoned {
  /** Resolves when those so far have ended. There is none until a step is abandoned. */
  ended: Promise<unknown> | undefined
  /** Bounds the wait for a step, here and in all that is inside. A transaction sets it, to give up on a statement. */
  limit: ((step: Promise<unknown>) => Promise<unknown>) | undefined
  private outer: Abandoned | undefined

  /** A scope whose abandoned steps are kept here, and by whatever keeps those of `outer`. */
  scopeIn(outer: Scope, abortable = true): Scope {
    const scope = new Scope(outer, abortable)
    this.outer = outer.abandoned
    this.limit = this.outer?.limit
    scope.abandoned = this
    return scope
  }

  add(left: Promise<unknown>): void {
    const step = this.limit?.(left) ?? left
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let keeper: Abandoned | undefined = this; keeper; keeper = keeper.outer) {
      keeper.ended = keeper.ended?.then(() => step) ?? step
    }
  }
}
