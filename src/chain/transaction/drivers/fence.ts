// `Promise.all` rejects while its other branches run on, where no Chain can wait for them. A statement
// that one sends after the rollback would be saved, so a `tx` that would take it gets a fence.

type Method = (...args: unknown[]) => unknown

const ORIGINAL = /* @__PURE__ */ Symbol("original")

/** What `standIn` was made from, however many times over. */
export const originalOf = (value: object): object =>
  (value as { [ORIGINAL]?: object })[ORIGINAL] ?? value

class StandIn implements ProxyHandler<object> {
  constructor(private readonly own: object) {}

  get(target: object, key: PropertyKey, self: object): unknown {
    if (key === ORIGINAL) return originalOf(target)
    return Reflect.get(Object.hasOwn(this.own, key) ? this.own : target, key, self)
  }

  set(target: object, key: PropertyKey, value: unknown): boolean {
    return Reflect.set(Object.hasOwn(this.own, key) ? this.own : target, key, value)
  }
}

/** The same object under another identity, but with the members of `own`. */
export const standIn = <T extends object>(target: T, own: object): T =>
  new Proxy<T>(target, new StandIn(own))

const ended = (): Error => new Error("The transaction or savepoint has ended")

/** Refuses a statement in the way that its caller listens. */
function refuse(args: unknown[]): unknown {
  const last = args.at(-1)
  if (typeof last === "function") return queueMicrotask(() => void (last as Method)(ended()))
  // Nobody waits for what `pg` returns for a cursor or a stream.
  if ((args[0] as { submit?: unknown } | undefined)?.submit) throw ended()
  return Promise.reject(ended())
}

export class Fence {
  closed = false

  /** `onSend` sees each statement that passes, and what its method returned, which it may replace. */
  constructor(private readonly onSend?: (returned: unknown, args: unknown[]) => unknown) {}

  check(): void {
    if (this.closed) throw ended()
  }

  /** A function that refuses once the fence is closed. */
  guard<F extends (...args: never[]) => unknown>(send: F): F {
    const guarded: Method = (...args) => {
      if (this.closed) return refuse(args)
      const returned = send(...(args as never[]))
      return this.onSend ? this.onSend(returned, args) : returned
    }
    return guarded as unknown as F
  }

  /** A stand-in for `target`, whose methods of these names are guarded. */
  around<T extends object>(target: T, names: readonly string[], own: object = {}): T {
    const methods = target as Record<string, Method>
    for (const name of names) {
      ;(own as Record<string, Method>)[name] = this.guard<Method>((...args) =>
        methods[name]!(...args),
      )
    }
    return standIn(target, own)
  }

  /** Closes if `work` fails, and so before the rollback is sent. */
  async during(work: PromiseLike<unknown>): Promise<void> {
    try {
      await work
    } catch (failure) {
      this.closed = true
      throw failure
    }
  }
}

/** A fence that tells `hear` of each statement that fails. */
export const listeningFence = (hear: (error: unknown) => void): Fence =>
  new Fence((returned) =>
    (returned as Promise<unknown>).catch((error: unknown) => {
      hear(error)
      throw error
    }),
  )
