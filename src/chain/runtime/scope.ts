import type { Context } from "../chain.js"
import type { Abandoned } from "./abandoned.js"
import type { Halt } from "./exit.js"

/** A part of a run that is aborted as one. Its steps get it as their `Context`. */
export class Scope implements Context {
  private readonly outer: Scope | undefined
  /** False where nothing can abort, so that waiting needs no way out. */
  readonly abortable: boolean
  aborted: Halt | undefined
  private reason: unknown
  private controller: AbortController | undefined
  private children: Set<Scope> | undefined
  /** Ends the wait for the running step. */
  private wake: (() => void) | undefined
  /** Keeps the steps that are abandoned here, if anything must wait for them. */
  abandoned: Abandoned | undefined

  /** A scope that is not `abortable` is a shield: the abort of `outer` stops at it. */
  constructor(outer: Scope | undefined, abortable: boolean) {
    this.outer = outer
    this.abortable = abortable
    this.abandoned = outer?.abandoned
    this.aborted = this.wake = undefined
    if (abortable && outer?.abortable) {
      ;(outer.children ??= new Set()).add(this)
      if (outer.aborted) this.abort(outer.aborted, outer.reason)
    }
  }

  /** Tells a step's context from its other arguments, as `Fn.memoize` must. */
  get "~context"(): true {
    return true
  }

  // Made on demand: an AbortController costs more than a whole run without one.
  get signal(): AbortSignal {
    this.controller ??= new AbortController()
    if (this.aborted) this.controller.abort(this.reason)
    return this.controller.signal
  }

  /** Makes its signal the one that `outer` gives. */
  shareSignal(outer: Scope): void {
    this.controller = outer.controller ??= new AbortController()
  }

  /** Gives its later steps a new signal. */
  renewSignal(): void {
    this.controller = undefined
  }

  abort(exit: Halt, reason: unknown = exit.error): void {
    // The loop sees what it appends, so any depth of nesting is safe.
    const scopes: Scope[] = [this]
    for (const scope of scopes) {
      if (scope.aborted) continue
      scope.aborted = exit
      scope.reason = reason
      scope.wake?.()
      scope.controller?.abort(reason)
      scope.children?.forEach((child) => scopes.push(child))
    }
  }

  close(): void {
    this.outer?.children?.delete(this)
  }

  /**
   * Settles as `step` does, or with nothing as soon as this scope is aborted. The step is then abandoned,
   * unless `leave` is there to give it up. A late rejection is absorbed.
   */
  wait(step: PromiseLike<unknown>, leave?: () => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      // V8 follows a promise into a `resolve`, so the step's stack traces reach the caller.
      const settled = Promise.resolve(step).then(resolve, reject)
      // Keep the variable. Assigned straight to a property, V8 takes an arrow for long-lived, and keeps the whole run with it.
      const wake = (): void => {
        if (leave) leave()
        else this.abandoned?.add(settled)
        resolve(undefined)
      }
      this.wake = wake
      if (this.aborted) wake()
    })
  }

  /** Follows a `wait`, so that a later abort abandons nothing. */
  endWait(): void {
    this.wake = undefined
  }
}
