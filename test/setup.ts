import fc from "fast-check"

// Seeded, so that a failure repeats. Set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) })
