// What run.sh bundles, to stand in for all three packages.
export * from "railchain"
export { MongoClient } from "mongodb"
export { Mongoose, Schema } from "mongoose"
