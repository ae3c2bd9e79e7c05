// Makes the server that mongodb.sh has started a replica set of one, and gives it a user.
import { createRequire } from "node:module"
import { setTimeout as sleep } from "node:timers/promises"

// Unlike `import`, `require` looks in NODE_PATH.
const { MongoClient } = createRequire(import.meta.url)("mongodb")

const host = `127.0.0.1:${process.env.MONGODB_PORT}`
const client = new MongoClient(`mongodb://${host}`, { directConnection: true })
const admin = client.db("admin")

await admin.command({
  replSetInitiate: {
    _id: "railchain",
    members: [{ _id: 0, host }],
    writeConcernMajorityJournalDefault: false, // A commit doesn't wait for the disk.
  },
})
const deadline = Date.now() + 60_000
while (!(await admin.command({ hello: 1 })).isWritablePrimary) {
  if (Date.now() > deadline) throw new Error("MongoDB did not become the primary within a minute")
  await sleep(50)
}
await admin.command({ createUser: "root", pwd: process.env.MONGODB_PASSWORD, roles: ["root"] })
await client.close()
