import { DBOS } from "@dbos-inc/dbos-sdk"
import { keyFrom } from "../key.js"

// These topics are stored data.
export const ABORT = "railchain.abort"
export const RESUME = "railchain.resume"
/** All of a run's events share one topic with a copy of its abort, as `recv` hears only one. */
export const MAILBOX = "railchain.mailbox"

/** Each step and sleep looks for the first message, and a wait for an event hears the second. */
export async function sendAbort(id: string): Promise<void> {
  await DBOS.send(id, true, ABORT)
  await DBOS.send(id, ABORT, MAILBOX)
}

export async function sendEvent(
  id: string,
  event: string,
  text: string,
  key: string | undefined,
): Promise<void> {
  // The key goes in an index, which has no room for a long one.
  await DBOS.send(id, text, MAILBOX, key && keyFrom([event, key]))
  // DBOS orders messages by the millisecond, so the caller's next must fall in a later one.
  await new Promise((resolve) => setTimeout(resolve, 2))
}

/** A run that has stopped with this many checkpoints gets one message, however many people send it. */
export const sendResume = (id: string, checkpoints: number): Promise<void> =>
  DBOS.send(id, true, RESUME, `${RESUME} ${checkpoints}`)
