export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Each turn holds every contender's time. Dividing within a turn cancels the machine's drift. */
export const ratio = (turns, ours, other) => median(turns.map((turn) => turn[ours] / turn[other]))

export const timeOf = (turns, name) => median(turns.map((turn) => turn[name]))

/** The fastest of `peers`, and our time over its. */
export function closest(turns, ours, peers) {
  const ratios = peers.map((peer) => ({ peer, actual: ratio(turns, ours, peer) }))
  return ratios.reduce((a, b) => (b.actual > a.actual ? b : a))
}

/** Nanoseconds, to three digits in the unit that suits them. */
export function duration(ns) {
  const rounded = Number(ns.toPrecision(3))
  const [unit, size] = rounded < 1e3 ? ["ns", 1] : rounded < 1e6 ? ["µs", 1e3] : ["ms", 1e6]
  return `${rounded < 10 ? ns.toPrecision(2) : Number((rounded / size).toPrecision(3))} ${unit}`
}

/** Our time over a peer's, as a person would say it. A gap under 10% is noise. */
export function inWords(ratio, peer) {
  if (ratio <= 0.9) return `${(1 / ratio).toFixed(1)} times as fast as ${peer}`
  if (ratio < 1.1) return `level with ${peer}`
  if (ratio < 2) return `takes ${Math.round((ratio - 1) * 100)}% longer than ${peer}`
  return `takes ${ratio.toFixed(1)} times as long as ${peer}`
}
