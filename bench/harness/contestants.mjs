import path from 'node:path'
import { storeSchema } from '../data/schemas.mjs'
import { sharedNode } from '../setup/install.mjs'
import { BENCH, BUILD, commandOf, schemaFile } from '../setup/paths.mjs'
import { generateClient } from '../setup/prisma-client.mjs'
import { JWT_SECRET, startServer } from './server.mjs'

/** better-sqlite3 is compiled for the Node that runs the project. */
const nodeFor = (db) => (db.provider === 'sqlite' ? process.execPath : sharedNode())

/** The built command, with no config file and so with every default limit. */
export function startHeirloom(db, { name = 'heirloom', schema = storeSchema(db.provider), build = BUILD } = {}) {
  const args = [commandOf(build), 'serve', '--schema', schemaFile(schema), '--db', db.url, '--port', '0']
  return startServer({ name, db, node: nodeFor(db), args, env: { HEIRLOOM_JWT_SECRET: JWT_SECRET } })
}

function startPeer(name, file, db, env) {
  const args = [path.join(BENCH, 'peers', file)]
  return startServer({ name, db, node: nodeFor(db), args, env: { JWT_SECRET, DATABASE_URL: db.url, ...env } })
}

/** `stock` is its own preset alone, as the owner: it leaves out whatever its role may not touch. */
export const startPostgraphile = (db, { stock = false } = {}) =>
  startPeer('postgraphile', 'postgraphile.mjs', db, {
    GRAPHILE_ENV: 'production',
    ...(stock ? { STOCK: '1' } : { DATABASE_URL: db.url.replace('//postgres@', '//postgraphile@') }),
  })

export const START = {
  heirloom: (db) => startHeirloom(db),
  history: (db) => startHeirloom(db, { name: 'history', schema: storeSchema(db.provider, { history: true }) }),
  baseline: (db, { baseline }) => startHeirloom(db, { name: 'baseline', build: baseline }),
  postgraphile: (db) => startPostgraphile(db),
  pothos: async (db) => startPeer('pothos', 'pothos/server.mjs', db, { GENERATED: await generateClient(db.provider) }),
  ceiling: (db) => startPeer('ceiling', 'ceiling/server.mjs', db),
}
