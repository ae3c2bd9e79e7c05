import { createRequire } from "node:module"

const isNewest = process.env.DRIVERS === "newest"
const installedIn = (folder) =>
  createRequire(new URL(`../../test/drivers/${folder}`, import.meta.url))

// Each loads a driver from where its tests installed it.
export const sqlPackage = installedIn(isNewest ? "newest/" : "")
export const mongodbPackage = installedIn(isNewest ? "mongodb/newest/" : "mongodb/oldest/")
