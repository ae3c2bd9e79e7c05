import { halt, isHalt, reasonOf } from "../chain/runtime/host.js"
import { labelOf } from "./definition.js"
import { executeOnce, type Outcome, outcomeOf, type Run } from "./execution.js"
import { AlreadyUndone, History } from "./history.js"
import type { Journal } from "./journal.js"
import { needsPerson } from "./saved/ending.js"

const isStopped = ({ exit }: Outcome): boolean => isHalt(exit) && needsPerson(reasonOf(exit))

/** Tries again what stopped a run, and then goes over its chain as if that had been the first try. */
async function carryOn(run: Run, history: History, stopped: Outcome): Promise<Outcome> {
  await history.repeatFailures()
  try {
    const outcome = await executeOnce(run, history)
    history.checkNothingUndone()
    return outcome
  } catch (error) {
    if (!(error instanceof AlreadyUndone)) throw error
    if (history.hasFailures()) return stopped
    const message =
      `Durable: ${labelOf(run.definition.name, run.id)} has finished its rollback. A handler would have gone on, ` +
      `but ${JSON.stringify(error.step)} was undone when the run stopped.`
    const { cause } = (stopped.exit as { error: Error }).error
    return outcomeOf(run, halt("threw", new Error(message, { cause })))
  }
}

/** Takes a run from wherever its journal has got to, to its end. It rejects only for an error of the journal. */
export async function execute(run: Run, journal: Journal): Promise<Outcome> {
  const history = new History(journal)
  let outcome = await executeOnce(run, history)
  while (isStopped(outcome)) {
    if (!(await journal.resumed())) return outcome
    outcome = await carryOn(run, history, outcome)
  }
  await journal.end()
  return outcome
}
