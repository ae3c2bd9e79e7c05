import { type Exit, HostedRun, type Routine } from "../chain/runtime/host.js"
import { AbortError } from "../errors/index.js"
import { FaultyHost } from "./host.js"
import type { Aborter, Stage } from "./stage.js"

/** A case's run, as `Chain.runWith` would make it with a signal. */
export class PlainRun implements Aborter {
  private readonly hosted: HostedRun
  /** Whether only the rollback is left, which no abort reaches. */
  private isDecided = false

  constructor(stage: Omit<Stage, "aborter">) {
    this.hosted = new HostedRun(new FaultyHost({ ...stage, aborter: this }), true)
  }

  get mayAbort(): boolean {
    return this.hosted.mayAbort && !this.isDecided
  }

  abort(): void {
    this.hosted.abort(new AbortError({ message: "The run was aborted" }))
  }

  start(make: () => unknown): Promise<Exit> {
    return this.hosted.start(() => this.whole(make))
  }

  private *whole(make: () => unknown): Routine {
    const exit = yield make()
    this.isDecided = true
    return exit
  }
}
