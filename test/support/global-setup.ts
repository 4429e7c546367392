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
    sqliteFolder: string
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

/** A gateway waits for the disk at each commit to SQLite, so its files go in memory where there is room. */
function sqliteParent() {
  try {
    fs.accessSync('/dev/shm', fs.constants.W_OK)
    const { bavail, bsize } = fs.statfsSync('/dev/shm')
    return bavail * bsize > 2 ** 31 ? '/dev/shm' : os.tmpdir()
  } catch {
    return os.tmpdir()
  }
}

const newFolder = (parent: string) => fs.realpathSync(fs.mkdtempSync(path.join(parent, 'heirloom-test-')))

/** HEIRLOOM_TEST_PG names a server to use in place of a new one. Its user must be able to create databases. */
export default async function setup(project: TestProject) {
  const given = process.env.HEIRLOOM_TEST_PG
  const server = given ? undefined : await startPostgres({ settings: SETTINGS })
  const [scratch, sqliteFolder] = [os.tmpdir(), sqliteParent()].map(newFolder)
  const removeFolders = () => {
    for (const folder of [scratch, sqliteFolder]) fs.rmSync(folder, { recursive: true, force: true })
  }
  // An interrupted run exits without its teardown.
  process.once('exit', removeFolders)
  project.provide('postgres', given || server.url)
  project.provide('scratch', scratch)
  project.provide('sqliteFolder', sqliteFolder)
  return async () => {
    await server?.remove()
    process.off('exit', removeFolders)
    removeFolders()
  }
}
