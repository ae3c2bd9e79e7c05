// Runs an example from the docs in this process, on the source, and gives a way into it.
import { createRequire } from "node:module"
import * as railchain from "railchain"
import * as testing from "railchain/testing"
import ts from "typescript"
import { waitForEvent } from "../../src/durable/wait.js"
import { exampleAt } from "../docs/extract.js"

type AnyChain = railchain.Chain<unknown, unknown>

export interface Loaded {
  /** The Chains that the example ran, in order. */
  readonly chains: readonly AnyChain[]
  /** The value of an expression at the example's end. */
  read<T = AnyChain>(expression: string): T
}

const require = createRequire(import.meta.url)
const AsyncFunction = (async () => {}).constructor as FunctionConstructor

/** What the examples use of `railchain/durable` before DBOS is launched. */
const durable = {
  define() {},
  event: (name: string) => ({ wait: (ms = Infinity) => waitForEvent(name, ms) }),
}

/** The example as a function body. It leaves its database open, and lets pass a throw that it announces. */
function compile(code: string): string {
  const source = code
    .replace(/^await db\.close\(\)$/m, "")
    .replace(/^(await .*) \/\/ throws .*$/gm, "try { $1 } catch {}")
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    esModuleInterop: true,
  }
  return `${ts.transpileModule(source, { compilerOptions }).outputText}\nreturn (text) => eval(text)`
}

/** Gives a function that runs the first example under a heading afresh. `modules` replace what it imports, and `edit` changes its code. */
export function loaderOf(
  link: string,
  modules: object = {},
  edit = (code: string) => code,
): () => Promise<Loaded> {
  const body = new AsyncFunction("require", "exports", compile(edit(exampleAt(link).code)))
  return async () => {
    const chains: AnyChain[] = []
    function run(chain: AnyChain) {
      chains.push(chain)
      return railchain.Chain.run(chain)
    }
    const own: Record<string, unknown> = {
      railchain: { ...railchain, Chain: { ...railchain.Chain, run } },
      "railchain/durable": durable,
      "railchain/testing": testing,
      "@dbos-inc/dbos-sdk": {},
      ...modules,
    }
    return { chains, read: await body((name: string) => own[name] ?? require(name), {}) }
  }
}
