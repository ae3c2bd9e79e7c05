// What a fiber has done that can't be taken back: the commits it sent, and the `final` steps that
// succeeded. Other files tell this one what happened and ask it questions; none reads the record.
import type { Err } from "../../result/result.js"
import type { Halt } from "./exit.js"
import type { Fiber } from "./fiber.js"

/** It is replaced and never changed, so an earlier one is a snapshot to compare with. */
export interface Irreversible {
  /** How many there are, apart from commits that an undo answers for. */
  readonly count: number
  /** How many of them are `final` steps. */
  readonly finals?: number | undefined
  /** How many of them only released a savepoint of the innermost transaction, and share its fate. */
  readonly savepoints?: number | undefined
  /** If the last is a commit that failed, and so may be saved: its failure, as handlers have renamed it. */
  readonly failedCommit?: Err<unknown> | undefined
}

export type Snapshot = Irreversible | undefined

export const snapshotOf = (fiber: Fiber): Snapshot => fiber.irreversible

const countSince = (fiber: Fiber, before: Snapshot): number =>
  (fiber.irreversible?.count ?? 0) - (before?.count ?? 0)

function isFailedCommit(fiber: Fiber, failure: Err<unknown>): boolean {
  const failedCommit = fiber.irreversible?.failedCommit
  return !!failedCommit && Object.is(failedCommit.error, failure.error)
}

// Questions

/** Whether an abort would now report as failed what is already saved. */
export const survivesAbort = (fiber: Fiber): boolean => !!fiber.irreversible

/** The abort that stops a plain callback, such as a `map`. After a save, none does. */
export const abortOfCallbacks = (fiber: Fiber): Halt | undefined =>
  survivesAbort(fiber) ? undefined : fiber.scope.aborted

/** Whether anything was saved since, even if an undo answers for it. */
export const savedSince = (fiber: Fiber, before: Snapshot): boolean => fiber.irreversible !== before

export const passedFinalSince = (fiber: Fiber, before: Snapshot): boolean =>
  (fiber.irreversible?.finals ?? 0) > (before?.finals ?? 0)

/** Whether repeating the work would save nothing twice. A failed commit may be repeated if the user is `askedAbout` it. */
export const mayRetry = (fiber: Fiber, before: Snapshot, askedAbout?: Err<unknown>): boolean =>
  countSince(fiber, before) <= (askedAbout && isFailedCommit(fiber, askedAbout) ? 1 : 0)

// Events

function add(fiber: Fiber, more: Irreversible): void {
  const { count = 0, finals = 0, savepoints = 0, failedCommit } = fiber.irreversible ?? {}
  fiber.irreversible = {
    count: count + more.count,
    finals: finals + (more.finals ?? 0),
    savepoints: savepoints + (more.savepoints ?? 0),
    failedCommit: more.count > 0 ? more.failedCommit : failedCommit,
  }
}

/** A COMMIT was sent. With a `failure`, nobody knows whether it was saved. */
export const recordCommit = (fiber: Fiber, failure?: Err<unknown>): void =>
  add(fiber, { count: 1, failedCommit: failure })

export const recordSavepoint = (fiber: Fiber): void => add(fiber, { count: 1, savepoints: 1 })

export const recordFinal = (fiber: Fiber): void => add(fiber, { count: 1, finals: 1 })

/** A handler turned one failure into another, which now stands for it. */
export function recordRenaming(
  fiber: Fiber,
  before: Snapshot,
  given: Err<unknown>,
  made: Err<unknown>,
): void {
  if (countSince(fiber, before) > 0 && isFailedCommit(fiber, given)) {
    fiber.irreversible = { ...fiber.irreversible!, failedCommit: made }
  }
}

/** Moves what a concurrent branch has done to the fiber that started it. */
export function adoptFromBranch(fiber: Fiber, branch: Fiber): void {
  if (!branch.irreversible) return
  add(fiber, branch.irreversible)
  branch.irreversible = undefined
}

/** The same for the body of a transaction, whose savepoints end with it. */
export function adoptFromTransaction(fiber: Fiber, body: Fiber): void {
  const { count = 0, savepoints = 0, failedCommit } = body.irreversible ?? {}
  if (count > savepoints) add(fiber, { count: count - savepoints, failedCommit })
}

/** Stops counting the commits since `before`, as an undo answers for them. They still outlast an abort. */
export function coverWithUndo(fiber: Fiber, before: Snapshot): void {
  if (savedSince(fiber, before)) fiber.irreversible = { count: 0, ...before }
}

/** Forgets everything since `before`. */
export function rewind(fiber: Fiber, before: Snapshot): void {
  fiber.irreversible = before
}

// For work that a host runs apart, and whose outcome it stores

/** The transactions that some work committed. With `doubt`, its error is the failure of the last. */
export interface Commits {
  readonly count: number
  readonly doubt: boolean
}

/** Starts `apart` with none of the fiber's commits, but as safe from an abort. */
export function startApart(apart: Fiber, fiber: Fiber): void {
  apart.irreversible = fiber.irreversible && { count: 0 }
}

export function commitsSince(
  fiber: Fiber,
  before: Snapshot,
  failure: Err<unknown> | undefined,
): Commits | undefined {
  if (!savedSince(fiber, before)) return undefined
  return { count: countSince(fiber, before), doubt: !!failure && isFailedCommit(fiber, failure) }
}

export function recordCommits(
  fiber: Fiber,
  { count, doubt }: Commits,
  failure: Err<unknown> | undefined,
): void {
  add(fiber, { count, failedCommit: doubt ? failure : undefined })
}
