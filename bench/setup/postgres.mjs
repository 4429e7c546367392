// A PostgreSQL server with every generated database. Each run works on a fresh copy of the cached files.
import fs from 'node:fs'
import path from 'node:path'
import { account, NOT_DURABLE, startPostgres } from '../../scripts/postgres.mjs'
import { programs } from '../../scripts/postgres-programs.mjs'
import { cachedFolder } from './paths.mjs'
import { database, store } from './postgres-database.mjs'
import { generate, inputs } from './postgres-generate.mjs'

const SETTINGS = {
  ...NOT_DURABLE,
  // The write ratios rest on this: no server waits for its commit to be flushed.
  synchronous_commit: 'off',
  shared_buffers: '1536MB',
  maintenance_work_mem: '256MB',
  random_page_cost: 1.1,
  jit: 'off',
  timezone: 'UTC',
  wal_level: 'minimal',
  max_wal_senders: 0,
  shared_preload_libraries: 'auto_explain',
  // These would run in the middle of somebody's round.
  max_wal_size: '8GB',
  checkpoint_timeout: '1h',
  autovacuum: 'off',
}

export async function openPostgres(onExit) {
  const server = await startPostgres({ settings: SETTINGS })
  onExit(() => server.remove())
  const admin = database(server, 'postgres')
  const cached = await cachedFolder('postgres', [programs.folder, programs.build, inputs()], async (folder) => {
    await generate(server)
    const [[current]] = await admin.sql(
      'SELECT pg_switch_wal()',
      'CHECKPOINT',
      'SELECT pg_walfile_name(pg_current_wal_lsn())',
    )
    await server.stop()
    // After a clean stop, only the newest file of the write-ahead log is needed.
    copy(server.data, folder, (file) => !/^pg_wal.[0-9A-F]{24}$/.test(file) || file.endsWith(current))
    await server.start()
  })
  await server.stop()
  const settings = fs.readFileSync(path.join(server.data, 'postgresql.conf'))
  fs.rmSync(server.data, { recursive: true })
  // The generated databases, whose numbers start at 16384, are copied when they are first asked for.
  copy(cached, server.data, (file) => !/^base.\d{5,}$/.test(file), account)
  fs.writeFileSync(path.join(server.data, 'postgresql.conf'), settings)
  await server.start()

  const opened = new Map()
  async function open(db, prepare) {
    const [[oid]] = await admin.sql(`SELECT oid::text FROM pg_database WHERE datname = '${db.name}'`)
    copy(path.join(cached, 'base', oid), path.join(server.data, 'base', oid), () => true, account)
    await prepare?.(db)
    return db
  }
  const once = (db, prepare) => opened.get(db.name) ?? opened.set(db.name, open(db, prepare)).get(db.name)
  return {
    store: (rows) => once(store(server, rows), readIntoMemory),
    ofSize: (models) => once(database(server, `models_${models}`)),
  }
}

/** Otherwise whoever goes first would read the pages in for the rest. */
const readIntoMemory = (db) =>
  db.sql(
    'CREATE SCHEMA tools',
    'CREATE EXTENSION pg_prewarm SCHEMA tools',
    `SELECT tools.pg_prewarm(oid) FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'i')`,
  )

function copy(from, to, wanted, owner = {}, entry = '') {
  const [source, target] = [path.join(from, entry), path.join(to, entry)]
  const stats = fs.statSync(source)
  if (stats.isDirectory()) {
    fs.mkdirSync(target, { recursive: true, mode: 0o700 })
    const entries = fs.readdirSync(source).map((name) => path.join(entry, name))
    for (const inner of entries.filter(wanted)) copy(from, to, wanted, owner, inner)
  } else {
    fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE)
    if (stats.size > 2 ** 20) flush(target)
  }
  if (owner.uid) fs.chownSync(target, owner.uid, owner.gid)
}

/** Now, and not in the background of a round. */
function flush(file) {
  const descriptor = fs.openSync(file, 'r+')
  fs.fsyncSync(descriptor)
  fs.closeSync(descriptor)
}
