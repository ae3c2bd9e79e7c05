import type { Chain, ErrOf, OkOf } from "../chain/index.js"
import type { AbortError } from "../errors/index.js"
import { definitionOf } from "./definition.js"
import { register } from "./register.js"
import type { AbortableWorkflow, Workflow, WorkflowOptions } from "./workflow.js"

/**
 * Defines a Chain whose steps and undos DBOS checkpoints, so that a run finishes or rolls back after a crash.
 *
 * Call it before `DBOS.launch()`. The code between named steps is replayed, so it must be pure, and changed
 * steps need a new `name`.
 *
 * ```ts
 * import { Chain, Ok } from "railchain"
 * import * as Durable from "railchain/durable"
 *
 * const greetings = Durable.define("greet@1", (name: string) => Chain.task("send", () => Ok(`Hello, ${name}`)))
 *
 * // Once DBOS is launched:
 * const greet = (user: { id: string; name: string }) => greetings.run(`greet-${user.id}`, user.name)
 * ```
 */
export function define<C extends Chain<unknown, unknown>, Input = void>(
  name: string,
  make: (input: Input) => C,
  options: WorkflowOptions & { readonly abortable: true },
): AbortableWorkflow<Input, OkOf<C>, ErrOf<C> | AbortError>
export function define<C extends Chain<unknown, unknown>, Input = void>(
  name: string,
  make: (input: Input) => C,
  options?: WorkflowOptions & { readonly abortable?: false | undefined },
): Workflow<Input, OkOf<C>, ErrOf<C>>
export function define<C extends Chain<unknown, unknown>, Input = void>(
  name: string,
  make: (input: Input) => C,
  options?: WorkflowOptions,
): Workflow<Input, OkOf<C>, ErrOf<C> | AbortError>
export function define(
  name: string,
  make: (input: unknown) => unknown,
  options: WorkflowOptions = {},
): AbortableWorkflow<unknown, unknown, unknown> {
  return register(definitionOf("Durable.define", name, make, options))
}
