import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { TestProject } from 'vitest/node'
import { NOT_DURABLE, startPostgres } from '../../scripts/postgres.mjs'
import type { Dialect } from './database.ts'

declare module 'vitest' {
  interface ProvidedContext {
    dialects: Dialect[]
    postgres: string
    scratch: string
  }
}

const SETTINGS = {
  ...NOT_DURABLE,
  // Nothing replicates this server, and its databases last for seconds.
  wal_level: 'minimal',
  max_wal_senders: 0,
  autovacuum: 'off',
  // Tests cause deadlocks on purpose, and each would stand for a second before the server looked for it.
  deadlock_timeout: '50ms',
}

/** HEIRLOOM_TEST_PG names a server to use in place of a new one. Its user must be able to create databases. */
export default async function setup(project: TestProject) {
  const given = process.env.HEIRLOOM_TEST_PG
  const server = given ? undefined : await startPostgres({ settings: SETTINGS })
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'heirloom-test-')))
  project.provide('postgres', given || server.url)
  project.provide('scratch', scratch)
  return async () => {
    await server?.remove()
    fs.rmSync(scratch, { recursive: true, force: true })
  }
}
