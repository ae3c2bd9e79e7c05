import { Chain } from "railchain"

/** For a step: about a second of waits, as the customer is waiting too. */
export const STEP_ATTEMPTS = 5

/** For a `cancel` or a `settle`: about a minute of waits, as giving up leaves the order to a person. */
export const CLEANUP_ATTEMPTS = 20

export const delay = Chain.backoff({ base: 100, max: 5000, jitter: 0.5 })
