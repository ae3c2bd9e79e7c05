import { DBOS, Error as DBOSErrors } from "@dbos-inc/dbos-sdk"
import { isHalt } from "../chain/runtime/host.js"
import { TaggedError } from "../errors/tagged.js"
import { messageOf } from "../errors/thrown.js"
import { checkOptions } from "../internal/settings.js"
import { equals } from "../predicate/index.js"
import type { Result } from "../result/result.js"
import { DbosJournal } from "./dbos/journal.js"
import { sendAbort } from "./dbos/mail.js"
import { noteStart, outcomeIn, outputOf, unlessDeleted, whenSaved } from "./dbos/runs.js"
import { checkName, type Definition, labelOf } from "./definition.js"
import { execute } from "./execute.js"
import { keyFrom } from "./key.js"
import { loadEnding, loadInput, saveInput, versionOf } from "./saved/ending.js"
import type { AbortableWorkflow } from "./workflow.js"

/** A client's mistake, so a service must be able to tell it from a bug. */
class RunIdInUse extends /* @__PURE__ */ TaggedError("RunIdInUse") {}

/** Waits for what a run's workflow returns or throws. */
type Output = () => Promise<unknown>

/** Registers a definition as a DBOS workflow, and gives the functions that reach its runs. */
export function register(definition: Definition): AbortableWorkflow<unknown, unknown, unknown> {
  const { name, classes, abortable } = definition

  // The id is an argument, so that a fork of the run undoes its steps with the keys that did them.
  async function body(input: string, id: string): Promise<string> {
    const label = labelOf(name, id)
    const journal = new DbosJournal(label, versionOf(input))
    const { exit, text } = await execute({ definition, id, input, keyFrom }, journal)
    if (!isHalt(exit)) return text
    // Thrown, so that DBOS logs the run and lists it as an ERROR, for someone to look into.
    const message = `Durable: ${label} threw: ${messageOf(exit.error)}`
    throw Object.assign(new Error(message), { railchain: text })
  }
  const workflow = DBOS.registerWorkflow(body, { name })

  async function resultOf(output: Output): Promise<Result<unknown, unknown>> {
    const text = await output().catch((error: unknown) => {
      const outcome = outcomeIn(error)
      if (outcome === undefined) throw error
      return outcome
    })
    const { exit } = loadEnding(text, classes)
    if (isHalt(exit)) throw exit.error
    return exit
  }

  /** Gives the saved input of a run, which must be one of this definition. */
  async function find(fn: string, id: string): Promise<unknown> {
    checkName(fn, "id", id)
    const status = await DBOS.getWorkflowStatus(id)
    if (status?.workflowName === name) return status.input?.[0]
    const other = status && `; that id belongs to ${JSON.stringify(status.workflowName)}`
    throw new Error(`${fn}: there is no ${labelOf(name, id)}${other ?? ""}`)
  }

  async function startOrJoin(
    fn: string,
    id: string,
    input: unknown,
    queue?: string,
  ): Promise<Output> {
    checkName(fn, "id", id)
    const label = labelOf(name, id)
    const text = saveInput(input, label, classes)
    try {
      const handle = await DBOS.startWorkflow(workflow, {
        workflowID: id,
        workflowIDReusePolicy: "reject",
        ...(queue !== undefined && { queueName: queue }),
      })(text, id)
      return () => unlessDeleted(id, label, handle.getResult())
    } catch (error) {
      if (!DBOSErrors.isWorkflowIDInUseError(error)) throw error
    }
    const first = await find(fn, id)
    if (first === text || equals(loadInput(first, classes))(loadInput(text, classes))) {
      return () => outputOf(id, label)
    }
    const message = `${fn}: ${label} was started with other input; use a new id`
    throw new RunIdInUse({ message })
  }

  function begin(fn: string, id: string, input: unknown, queue?: string): Promise<Output> {
    const started = startOrJoin(fn, id, input, queue)
    noteStart(id, started)
    return started
  }

  return {
    run: async (id, input) => resultOf(await begin("Durable.run", id, input)),

    async start(id, input, options = {}) {
      const fn = "Durable.start"
      checkOptions(fn, options)
      if (options.queue !== undefined) checkName(fn, "queue", options.queue)
      await begin(fn, id, input, options.queue)
    },

    async result(id) {
      await whenSaved(id)
      await find("Durable.result", id)
      return resultOf(() => outputOf(id, labelOf(name, id)))
    },

    async abort(id) {
      const fn = "Durable.abort"
      if (!abortable) {
        throw new TypeError(`${fn}: ${JSON.stringify(name)} was not defined with abortable: true`)
      }
      await whenSaved(id)
      await find(fn, id)
      await sendAbort(id)
    },
  }
}
