import { watching } from "../chain/around.js"
import type { Chain, ErrOf, OkOf } from "../chain/index.js"
import type { AbortError } from "../errors/index.js"
import { checkFunction } from "../internal/check.js"
import { checkBoolean, checkOptions } from "../internal/settings.js"
import { checkName, register } from "./register.js"
import { classesOf } from "./saved/classes.js"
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
  const fn = "Durable.define"
  checkName(fn, "name", name)
  checkFunction(fn, "make", make)
  checkOptions(fn, options)
  const { errors = [], abortable = false, around } = options
  checkBoolean(fn, "abortable", abortable)
  if (around !== undefined) checkFunction(fn, "around", around)
  const classes = classesOf(fn, errors)
  return register({ name, make, classes, abortable, watch: around && watching(around) })
}
