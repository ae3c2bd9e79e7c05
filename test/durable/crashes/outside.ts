import { Chain, pipe } from "railchain"
import { onTestFinished } from "vitest"
import { createDatabase } from "../database.js"
import { spawn } from "./child.js"
import { type Act, outcomeOf, saga } from "./saga.js"
import type { Commands } from "./saga-worker.js"

export interface Settings {
  readonly url: string
  readonly executor: string
  /** Another name for the step "charge", as a deploy of changed code would give it. */
  readonly charge?: string
}

/**
 * "before" DBOS looks for its checkpoint, an action has "begun" and had no effect yet, is "done" but
 * not saved, or is "saved" and the run has not heard.
 */
export const MOMENTS = ["before", "begun", "done", "saved"] as const
export type Moment = (typeof MOMENTS)[number]

/** What goes wrong in a run, by action. With "abort", the run is aborted while that action succeeds. */
export type Plan = Readonly<Record<string, Act | "abort">>

/** Makes a database that goes with the test. */
export async function emptyDatabase(): Promise<string> {
  const { url, drop } = await createDatabase()
  onTestFinished(drop)
  return url
}

/** The world that outlives the workers. */
export class Outside {
  readonly plans = new Map<string, Plan>()
  abort: (id: string) => Promise<void> = () => Promise.reject(new Error("No one can abort"))
  private readonly requests: { id: string; action: string; key: string; at: number }[] = []
  private readonly holds = new Map<string, () => Promise<void>>()

  readonly calls = {
    reach: (id: string, action: string, moment: Moment) =>
      this.holds.get(`${id} ${action} ${moment}`)?.(),
    perform: async (id: string, action: string, key: string): Promise<Act> => {
      this.requests.push({ id, action, key, at: Date.now() })
      const act = this.plans.get(id)?.[action] ?? "ok"
      if (act !== "abort") return act
      await this.abort(id)
      return "ok"
    },
  }

  /** Stops the first execution that gets to this moment, until it is released. */
  hold(id: string, action: string, moment: Moment) {
    const point = `${id} ${action} ${moment}`
    let release!: () => void
    const released = new Promise<void>((resolve) => (release = resolve))
    const reached = new Promise<void>((resolve) => {
      this.holds.set(point, () => (this.holds.delete(point), resolve(), released))
    })
    return { reached, release }
  }

  requestsOf = (id: string) => this.requests.filter((request) => request.id === id)
  actionsOf = (id: string) => this.requestsOf(id).map(({ action }) => action)

  /** What happened, if each service does an action once for each key. */
  effectsOf(id: string): string[] {
    return [
      ...new Map(this.requestsOf(id).map(({ action, key }) => [action + key, action])).values(),
    ]
  }

  spawn(settings: Settings) {
    return spawn<Commands>("saga-worker.ts", settings, this.calls)
  }

  /** Starts a worker that ends with the test. */
  async worker(settings: Settings) {
    const worker = await this.spawn(settings)
    onTestFinished(async () => void (await worker.kill()))
    return worker
  }
}

/** What the same saga does with no DBOS and no crash. */
export async function inMemory(plan: Plan) {
  const outside = new Outside()
  const controller = new AbortController()
  outside.plans.set("run", plan)
  outside.abort = async () => controller.abort()
  const chain = saga((action, key) => outside.calls.perform("run", action, key))
  const outcome = await outcomeOf(pipe(chain, Chain.runWith({ signal: controller.signal })))
  return { outcome, actions: outside.actionsOf("run") }
}
