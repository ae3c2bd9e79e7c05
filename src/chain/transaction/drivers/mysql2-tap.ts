// An ORM sends its statements straight to the `mysql2` connection. To hear of them, railchain wraps that
// connection's methods, once for all its transactions.

type Method = (...args: unknown[]) => unknown
type Methods = Record<string, Method | undefined>

/** All that can send a statement or end a transaction. `commit()` and prepared statements go through these. */
const SENDERS = ["query", "execute", "prepare", "changeUser", "reset"]

export interface CallListener {
  /** Called before anything is sent. It may replace an argument. */
  hearCall(args: unknown[]): void
}

export interface Tap {
  /** With none, calls pass untouched. */
  listener: CallListener | undefined
  readonly wrappers: Methods
}

const taps = /* @__PURE__ */ new WeakMap<object, Tap>()

function wrap(connection: Methods, name: string, tap: Tap): Method {
  // An inherited method is looked up at each call, as a tracer may patch the class later.
  const source = Object.hasOwn(connection, name)
    ? { [name]: connection[name] }
    : (Reflect.getPrototypeOf(connection) as Methods)
  return (...args) => {
    tap.listener?.hearCall(args)
    return source[name]!.apply(connection, args)
  }
}

export function tapOf(given: object): Tap {
  const connection = given as Methods
  const known = taps.get(connection)
  // Something may have put a method back, as a spy does.
  if (known && SENDERS.every((name) => connection[name] === known.wrappers[name])) return known
  const tap: Tap = { listener: undefined, wrappers: {} }
  for (const name of SENDERS) {
    if (connection[name]) tap.wrappers[name] = wrap(connection, name, tap)
  }
  Object.assign(connection, tap.wrappers)
  taps.set(connection, tap)
  return tap
}
