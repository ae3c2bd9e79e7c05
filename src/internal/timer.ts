// setTimeout fires at once past this.
const LONGEST_TIMEOUT = 2 ** 31 - 1

/** `setTimeout` for any delay, however long. Returns the function that cancels it. */
export function startTimer(ms: number, fire: () => void): () => void {
  let timer: ReturnType<typeof setTimeout>
  const wait = (left: number): void => {
    timer =
      left > LONGEST_TIMEOUT
        ? setTimeout(() => wait(left - LONGEST_TIMEOUT), LONGEST_TIMEOUT)
        : setTimeout(fire, left)
  }
  wait(ms)
  return () => clearTimeout(timer)
}

/** A source of time, in ms. */
export interface Clock {
  now(): number
  startTimer(ms: number, fire: () => void): () => void
}

export const realClock: Clock = { now: () => performance.now(), startTimer }
