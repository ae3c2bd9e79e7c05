import { createRequire } from "node:module"

// Each loads a driver from where its tests installed it.
export const sqlPackage = createRequire(new URL("../../test/drivers/", import.meta.url))
export const mongodbPackage = createRequire(
  new URL("../../test/drivers/mongodb/newest/", import.meta.url),
)
