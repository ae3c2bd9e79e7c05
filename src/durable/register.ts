import { DBOS, Error as DBOSErrors } from "@dbos-inc/dbos-sdk"
import { isHalt } from "../chain/runtime/host.js"
import { TaggedError } from "../errors/tagged.js"
import { messageOf } from "../errors/thrown.js"
import { refuse } from "../internal/check.js"
import { checkOptions } from "../internal/settings.js"
import { equals } from "../predicate/index.js"
import type { Result } from "../result/result.js"
import { type Definition, execute, labelOf } from "./execute.js"
import { sendAbort } from "./journal.js"
import { loadEnding, loadInput, saveInput } from "./saved/ending.js"
import type { AbortableWorkflow } from "./workflow.js"

/** A client's mistake, so a service must be able to tell it from a bug. */
class RunIdInUse extends /* @__PURE__ */ TaggedError("RunIdInUse") {}

interface Run {
  getResult(): Promise<unknown>
}

/** DBOS would make up an id for "", and PostgreSQL refuses a NUL and changes a lone surrogate. */
export function checkName(fn: string, argument: string, value: unknown): void {
  if (typeof value === "string" && /^[^\0\p{Surrogate}]+$/u.test(value)) return
  refuse(fn, argument, "a string of well-formed text, not empty and with no NUL", value)
}

/** Not a handle from `DBOS.retrieveWorkflow`, which a step may not make. */
const runOf = (id: string): Run => ({ getResult: () => DBOS.getResult(id) })

/** Registers a definition as a DBOS workflow, and gives the functions that reach its runs. */
export function register(definition: Definition): AbortableWorkflow<unknown, unknown, unknown> {
  const { name, classes, abortable } = definition

  // The id is an argument, so that a fork of the run undoes its steps with the keys that did them.
  async function body(input: string, id: string): Promise<string> {
    const { exit, text } = await execute(definition, id, loadInput(input, classes))
    if (!isHalt(exit)) return text
    // Thrown, so that DBOS logs the run and lists it as an ERROR, for someone to look into.
    const message = `Durable: ${labelOf(name, id)} threw: ${messageOf(exit.error)}`
    throw Object.assign(new Error(message), { railchain: text })
  }
  const workflow = DBOS.registerWorkflow(body, { name })

  async function resultOf(run: Run): Promise<Result<unknown, unknown>> {
    const text = await run.getResult().catch((error: { railchain?: string } | undefined) => {
      if (error?.railchain === undefined) throw error
      return error.railchain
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

  async function startOrJoin(fn: string, id: string, input: unknown, queue?: string): Promise<Run> {
    checkName(fn, "id", id)
    const text = saveInput(input, labelOf(name, id))
    try {
      return await DBOS.startWorkflow(workflow, {
        workflowID: id,
        workflowIDReusePolicy: "reject",
        ...(queue !== undefined && { queueName: queue }),
      })(text, id)
    } catch (error) {
      if (!DBOSErrors.isWorkflowIDInUseError(error)) throw error
    }
    const first = await find(fn, id)
    if (first === text || equals(loadInput(first, classes))(loadInput(text, classes))) {
      return runOf(id)
    }
    const message = `${fn}: ${labelOf(name, id)} was started with other input; use a new id`
    throw new RunIdInUse({ message })
  }

  // A client may leave while its run is still being saved, and `abort` must then find it.
  const starting = new Map<string, Promise<unknown>>()

  function begin(fn: string, id: string, input: unknown, queue?: string): Promise<Run> {
    const started = startOrJoin(fn, id, input, queue)
    const settled = Promise.allSettled([starting.get(id), started]).then(() => {
      if (starting.get(id) === settled) starting.delete(id)
    })
    starting.set(id, settled)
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
      await starting.get(id)
      await find("Durable.result", id)
      return resultOf(runOf(id))
    },

    async abort(id) {
      const fn = "Durable.abort"
      if (!abortable) {
        throw new TypeError(`${fn}: ${JSON.stringify(name)} was not defined with abortable: true`)
      }
      await starting.get(id)
      await find(fn, id)
      await sendAbort(id)
    },
  }
}
