import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { afterEach, beforeEach, vi } from "vitest"

/** Fakes the timeouts and the clock for each test in a file, and leaves `setImmediate` real. */
export function useFakeTime(): void {
  beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }))
  afterEach(() => void vi.useRealTimers())
}

/** Lets every promise that can settle do so. */
export const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve))

export const sleep = (ms: number): Promise<void> => new Promise((done) => setTimeout(done, ms))

/** A thenable that, like a query builder, does its work each time `then` is called. */
export function lazy<T>(work: () => T | Promise<T>): PromiseLike<T> {
  return { then: (onValue, onError) => (async () => work())().then(onValue, onError) }
}

/** The rejections that nothing handled while `body` ran. */
export async function unhandledDuring(body: () => unknown): Promise<unknown[]> {
  const seen: unknown[] = []
  // While there is a second listener, vitest leaves rejections to it.
  const listener = (reason: unknown): void => void seen.push(reason)
  process.on("unhandledRejection", listener)
  try {
    await body()
    await turn()
  } finally {
    process.off("unhandledRejection", listener)
  }
  return seen
}

/** Whether an object that was given to `use` can be collected afterwards. */
export async function isReleased(use: (object: object) => unknown): Promise<boolean> {
  const lend = async (object: object): Promise<WeakRef<object>> => {
    await use(object)
    return new WeakRef(object)
  }
  const ref = await lend({})
  await turn()
  setFlagsFromString("--expose-gc")
  runInNewContext("gc()")
  return ref.deref() === undefined
}
