import { watching } from "../chain/around.js"
import type { Interceptor } from "../chain/runtime/host.js"
import { checkFunction, refuse } from "../internal/check.js"
import { checkBoolean, checkOptions } from "../internal/settings.js"
import { type Classes, classesOf } from "./saved/classes.js"
import type { WorkflowOptions } from "./workflow.js"

/** What `Durable.define` was given, checked. */
export interface Definition {
  readonly name: string
  readonly make: (input: unknown) => unknown
  readonly classes: Classes
  readonly abortable: boolean
  readonly watch: Interceptor | undefined
}

/** DBOS would make up an id for "", and PostgreSQL refuses a NUL and changes a lone surrogate. */
export function checkName(fn: string, argument: string, value: unknown): void {
  if (typeof value === "string" && /^[^\0\p{Surrogate}]+$/u.test(value)) return
  refuse(fn, argument, "a string of well-formed text, not empty and with no NUL", value)
}

export function definitionOf(
  fn: string,
  name: string,
  make: Definition["make"],
  options: WorkflowOptions,
): Definition {
  checkName(fn, "name", name)
  checkFunction(fn, "make", make)
  checkOptions(fn, options)
  const { errors = [], abortable = false, around } = options
  checkBoolean(fn, "abortable", abortable)
  if (around !== undefined) checkFunction(fn, "around", around)
  const classes = classesOf(fn, errors)
  return { name, make, classes, abortable, watch: around && watching(around) }
}

export const labelOf = (name: string, id: string): string =>
  `run ${JSON.stringify(id)} of ${JSON.stringify(name)}`
