// The one use of DBOS's internals. Its public way to restart a workflow that ended in an error is
// `rewindWorkflow`, which deletes the messages that the workflow has yet to receive: a run's events.

interface Internals {
  getExecutor(): {
    systemDatabase: {
      schemaName: string
      pool: { query(text: string, values: unknown[]): Promise<{ rowCount: number | null }> }
    }
  }
}

async function systemDatabase(): Promise<ReturnType<Internals["getExecutor"]>["systemDatabase"]> {
  try {
    // Loaded only now, so that a DBOS without it costs nothing but `resume`.
    const internals = (await import("@dbos-inc/dbos-sdk/internal/dbos")) as unknown as Internals
    const database = internals.getExecutor().systemDatabase
    if (typeof database.schemaName === "string" && "query" in database.pool) return database
    throw new TypeError("Its system database has another shape")
  } catch (cause) {
    const message = "Durable.resume: this railchain doesn't know this version of DBOS; upgrade it"
    throw new Error(message, { cause })
  }
}

/** Makes a workflow that ended in an error one that `DBOS.resumeWorkflow` takes. False if another caller did. */
export async function reopen(id: string): Promise<boolean> {
  const { pool, schemaName } = await systemDatabase()
  const table = `"${schemaName.replaceAll('"', '""')}".workflow_status`
  const { rowCount } = await pool.query(
    `update ${table} set status = 'CANCELLED' where workflow_uuid = $1 and status = 'ERROR'`,
    [id],
  )
  return rowCount === 1
}
