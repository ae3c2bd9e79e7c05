import { refuse } from "../internal/check.js"
import { collect, type Stage } from "../seq/engine.js"

export type Eager<A, B> = (items: readonly A[]) => B[]

export function checkArray(fn: string, argument: string, value: unknown): void {
  if (!Array.isArray(value)) refuse(fn, argument, "an array", value)
}

/** Makes an operator that refuses anything but an array. */
export function onArray<A, R>(
  fn: string,
  f: (items: readonly A[]) => R,
): (items: readonly A[]) => R {
  return (items) => {
    checkArray(fn, "its input", items)
    return f(items)
  }
}

/** Makes a Seq stage into an operator from array to array. */
export function eager<A, B>(fn: string, makeStage: (fn: string) => Stage<A, B>): Eager<A, B> {
  const stage = makeStage(fn)
  return onArray(fn, (items) => collect(fn, stage(items)))
}

/** Like `slice` with positions already in range, but holes become `undefined`. */
export function copy<A>(items: readonly A[], start = 0, end: number = items.length): A[] {
  // Past a few items a block copy wins, even with the search for holes.
  if (end - start > 12) {
    const block = items.slice(start, end)
    return block.includes(undefined as A) ? Array.from(block) : block
  }
  const part = new Array<A>(Math.max(0, end - start))
  for (let i = start; i < end; i++) part[i - start] = items[i] as A
  return part
}

/** The `filter` stage as a loop: setting up a run costs more than filtering a short array. */
export function keep<A>(items: readonly A[], test: (item: A, index: number) => boolean): A[] {
  const kept: A[] = []
  for (let i = 0; i < items.length; i++) {
    const item = items[i] as A
    if (test(item, i)) kept.push(item)
  }
  return kept
}

/** A position brought into range, where a negative one counts from the end. */
export const within = ({ length }: readonly unknown[], index: number): number =>
  index < 0 ? Math.max(0, length + index) : Math.min(index, length)
