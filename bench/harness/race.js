// A shared machine's speed can halve within seconds. So the contenders stay alive, each in a
// process of its own, and take short turns that are compared with one another.
import { fork } from "node:child_process"
import { clockFlags } from "./clock.js"

const TURN_MS = 20

/** A contender that threw, or whose process ended. */
export class ContenderError extends Error {
  constructor(row, label, reason) {
    super(`${row.id}: ${label} failed: ${reason}`)
    this.label = label
  }
}

function start(row, { label, name, build }) {
  const job = JSON.stringify({ suite: row.suite, id: row.id, name, build })
  const child = fork(
    new URL("contender.js", import.meta.url),
    [job, ...clockFlags],
    row.forkOptions,
  )
  const ended = new Promise((resolve) =>
    child.once("exit", (code, signal) => resolve({ failure: `it ended with ${signal ?? code}` })),
  )
  async function answer() {
    const reply = await Promise.race([new Promise((got) => child.once("message", got)), ended])
    if (reply.failure) throw new ContenderError(row, label, reply.failure)
    return reply
  }
  const turn = () => (child.send(TURN_MS), answer())
  return { label, ready: answer(), turn, stop: () => (child.kill(), ended) }
}

function checkAgreement(row, checksums) {
  const values = Object.values(checksums)
  if (values[0] === undefined || values.some((value) => value !== values[0]))
    throw new Error(`${row.id}: checksums must be one primitive: ${JSON.stringify(checksums)}`)
}

/** Gives the turns, each of which has every entrant's nanoseconds an item, by label. */
export async function race(row, entrants, { sets, turnsInSet }) {
  const turns = []
  // The engine's choices differ from process to process, so each set starts new ones.
  for (let set = 0; set < sets; set++) {
    const running = entrants.map((entrant) => start(row, entrant))
    try {
      await Promise.all(running.map(({ ready }) => ready))
      for (let i = 0; i < turnsInSet; i++) {
        const [times, checksums] = [{}, {}]
        for (const { label, turn } of i % 2 ? running.toReversed() : running)
          ({ ns: times[label], checksum: checksums[label] } = await turn())
        checkAgreement(row, checksums)
        turns.push(times)
      }
    } finally {
      await Promise.all(running.map(({ stop }) => stop()))
    }
  }
  return turns
}
