// The clock and the random numbers that the code between a durable run's steps sees. They differ on a replay,
// so that code which reads them shows itself. They are in force only while no step runs, which is for no more
// than one turn of the event loop, so a driver never meets them.

// It changes the year, the month, the day of the week, and every smaller unit.
const LATER_MS = (((400 * 24 + 1) * 60 + 1) * 60 + 1) * 1000 + 1

/** How far from 0, or from 1, a random number is. Any test against a threshold then goes both ways. */
const SPREAD = 1e-3

let restore: (() => void) | undefined

function laterBy(ms: number, Real: DateConstructor): DateConstructor {
  const now = (): number => Real.now() + ms
  return new Proxy(Real, {
    construct: (target, given, subclass) =>
      Reflect.construct(target, given.length > 0 ? given : [now()], subclass) as object,
    apply: () => new Real(now()).toString(),
    get: (target, name): unknown => (name === "now" ? now : Reflect.get(target, name)),
  })
}

export function leaveSurroundings(): void {
  restore?.()
  restore = undefined
}

export function enterSurroundings(replays: number): void {
  leaveSurroundings()
  const { random } = Math
  const Real = Date
  restore = () => {
    Math.random = random
    globalThis.Date = Real
  }
  const low = (): number => random() * SPREAD
  Math.random = replays % 2 === 0 ? low : () => 1 - SPREAD + low()
  if (replays > 0) globalThis.Date = laterBy(replays * LATER_MS, Real)
}
