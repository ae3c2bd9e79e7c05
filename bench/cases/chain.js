// Each case builds a chain and runs it. Effect is the peer, as it too runs a description.
import { Effect as E, Semaphore } from "effect"

const double = (n) => n * 2
const isEven = (n) => n % 2 === 0
const toOdd = () => "odd"
const kindOf = (error) => error.kind
const ignore = () => {}
const load = async () => 4
const numbers = [1, 2, 3]
const busy = { kind: "Busy", _tag: "Busy" }
const order = { id: 7, count: 4 }
const { signal } = new AbortController()

/** A failure would throw on Effect's side, so each case ends well. */
const read = (result, contender) => (contender === "railchain" ? result.value : result)

function breakerByHand({ failures, cooldown }) {
  let [failed, openUntil] = [0, 0]
  return (effect) =>
    E.suspend(() =>
      failed >= failures && Date.now() < openUntil
        ? E.fail("open")
        : effect.pipe(
            E.tap(() => E.sync(() => (failed = 0))),
            E.tapError(() => E.sync(() => (failed++, (openUntil = Date.now() + cooldown)))),
          ),
    )
}

export function cases({ Chain, Ok, Err }) {
  const [four, failed, nested] = [Chain.wrap(4), Chain.fail(busy), Chain.wrap(Chain.wrap(4))]
  const [eFour, eFailed, eNested] = [E.succeed(4), E.fail(busy), E.succeed(E.succeed(4))]
  const [half, eHalf] = [(n) => Ok(n / 2), (n) => E.succeed(n / 2)]
  const [even, eEven] = [
    (n) => (isEven(n) ? Ok(n) : Err(n)),
    (n) => (isEven(n) ? E.succeed(n) : E.fail(n)),
  ]
  const [loaded, eLoaded] = [Chain.attempt(load), E.promise(load)]
  const [recover, eRecover] = [Chain.orElse(() => Ok(0)), E.catch(() => E.succeed(0))]
  const [limiter, semaphore] = [Chain.limiter({ concurrency: 4 }), Semaphore.makeUnsafe(4)]
  const tripping = { failures: 5, cooldown: 1000 }
  const [breaker, eBreaker] = [Chain.breaker(tripping), breakerByHand(tripping)]
  const eIgnore = () => E.void
  const all = { concurrency: "unbounded" }
  const beside = (ours, theirs) => ({
    railchain: () => Chain.run(ours()),
    Effect: () => E.runPromise(theirs()),
    read,
  })
  // prettier-ignore
  return {
    "Chain.all": beside(() => Chain.all([loaded, loaded, loaded]), () => E.all([eLoaded, eLoaded, eLoaded], all)),
    "Chain.assign": beside(
      () => Chain.assign("price", ({ count }) => half(count))(Chain.wrap(order)),
      () => E.bind("price", ({ count }) => eHalf(count))(E.succeed(order)),
    ),
    "Chain.attempt": beside(() => Chain.attempt(load), () => E.tryPromise(load)),
    "Chain.backoff": {
      railchain: () => Chain.backoff({ base: 100, max: 500 })(3),
      "by hand": () => (({ base, max }) => (attempt) => Math.min(max, base * 2 ** (attempt - 1)))({ base: 100, max: 500 })(3),
    },
    "Chain.bind": beside(() => Chain.bind(half)(four), () => E.flatMap(eHalf)(eFour)),
    "Chain.breaker": beside(() => Chain.through(breaker)(loaded), () => eBreaker(eLoaded)),
    "Chain.catchKind": beside(() => Chain.catchKind("Busy", () => Ok(0))(failed), () => E.catchTag("Busy", () => E.succeed(0))(eFailed)),
    "Chain.check": beside(() => Chain.check(half)(four), () => E.tap(eHalf)(eFour)),
    "Chain.context": beside(
      () => recover(Chain.context("saving")(failed)),
      () => eRecover(E.mapError((cause) => new Error(`saving: ${cause.kind}`, { cause }))(eFailed)),
    ),
    "Chain.ensure": beside(() => Chain.ensure(isEven, toOdd)(four), () => E.filterOrFail(isEven, toOdd)(eFour)),
    "Chain.fail": beside(() => recover(Chain.fail(busy)), () => eRecover(E.fail(busy))),
    "Chain.firstOk": beside(() => Chain.firstOk([failed, loaded]), () => E.firstSuccessOf([eFailed, eLoaded])),
    "Chain.flatten": beside(() => Chain.flatten(nested), () => E.flatten(eNested)),
    "Chain.forEach": beside(() => Chain.forEach(half)(numbers), () => E.forEach(numbers, eHalf, { discard: true })),
    "Chain.gen": beside(
      () => Chain.gen(function* ($) { return Ok((yield* $(four)) + (yield* $(loaded))) }),
      () => E.gen(function* () { return (yield* eFour) + (yield* eLoaded) }),
    ),
    "Chain.lift": beside(() => Chain.lift(() => half(4)), () => E.suspend(() => eHalf(4))),
    "Chain.limiter": beside(() => Chain.through(Chain.limiter({ concurrency: 4 }))(loaded), () => Semaphore.makeUnsafe(4).withPermits(1)(eLoaded)),
    "Chain.map": beside(() => Chain.map(double)(four), () => E.map(double)(eFour)),
    "Chain.mapErr": beside(() => recover(Chain.mapErr(kindOf)(failed)), () => eRecover(E.mapError(kindOf)(eFailed))),
    "Chain.match": {
      railchain: () => Chain.match(double, kindOf)(four),
      Effect: () => E.runPromise(E.match({ onSuccess: double, onFailure: kindOf })(eFour)),
    },
    "Chain.orElse": beside(() => Chain.orElse(() => Ok(0))(failed), () => E.catch(() => E.succeed(0))(eFailed)),
    "Chain.partition": beside(() => Chain.partition(even)(numbers), () => E.partition(numbers, eEven)),
    "Chain.poll": beside(() => Chain.poll(isEven, { interval: 1000 })(loaded), () => E.repeat(eLoaded, { until: isEven })),
    "Chain.race": beside(() => Chain.race([loaded, loaded]), () => E.raceAllFirst([eLoaded, eLoaded])),
    "Chain.retry": beside(() => Chain.retry({ attempts: 3 })(loaded), () => E.retry({ times: 2 })(eLoaded)),
    "Chain.run": beside(() => four, () => eFour),
    "Chain.runWith": { railchain: () => Chain.runWith({ signal })(loaded), Effect: () => E.runPromise(eLoaded, { signal }), read },
    "Chain.sleep": { untimed: "it waits for a timer" },
    "Chain.step": beside(
      () => Chain.step("halve", half, { undo: ignore })(four),
      () => E.scoped(E.flatMap((n) => E.acquireRelease(eHalf(n), eIgnore))(eFour)),
    ),
    "Chain.tap": beside(() => Chain.tap(ignore)(four), () => E.tap(eIgnore)(eFour)),
    "Chain.tapErr": beside(() => recover(Chain.tapErr(ignore)(failed)), () => eRecover(E.tapError(eIgnore)(eFailed))),
    "Chain.task": beside(() => Chain.task("halve", () => half(4), { undo: ignore }), () => E.scoped(E.acquireRelease(eHalf(4), eIgnore))),
    "Chain.through": beside(() => Chain.through(limiter)(loaded), () => semaphore.withPermits(1)(eLoaded)),
    "Chain.timeout": beside(() => Chain.timeout(1000)(loaded), () => E.timeout(1000)(eLoaded)),
    "Chain.transaction": { untimed: "it waits for a database" },
    "Chain.traverse": beside(() => Chain.traverse(half)(numbers), () => E.forEach(numbers, eHalf)),
    "Chain.using": beside(() => Chain.using(() => four, half, ignore), () => E.acquireUseRelease(eFour, eHalf, eIgnore)),
    "Chain.within": { untimed: "on Node 20, entering a store slows every later promise in the process" },
    "Chain.wrap": beside(() => Chain.wrap(4), () => E.succeed(4)),
  }
}
