import { createRequire } from "node:module"

/** Loads a driver from where its tests installed it. */
export const sqlPackage = createRequire(new URL("../../test/drivers/", import.meta.url))
