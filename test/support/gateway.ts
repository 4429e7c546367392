import http from 'node:http'
import type { AddressInfo } from 'node:net'
import { afterAll, beforeAll } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import type { GatewayOptions } from '../../src/index.ts'
import { push } from '../../src/migrate/push.ts'
import { compileModel } from '../../src/model/compile.ts'
import type { Diagnostic } from '../../src/model/types.ts'
import { composeGateway } from '../../src/server/compose.ts'
import { validateOptions } from '../../src/server/config/validate.ts'
import { createClient, SECRET } from './client.ts'
import { createDatabase, type Dialect, type TestDatabase } from './database.ts'

type Text = string | ((dialect: Dialect) => string)

export interface Setup extends Omit<GatewayOptions, 'schema' | 'db'> {
  dialect: Dialect
  /** Prisma's schema language, with no datasource. */
  schema: Text
  /** SQL that creates the tables, in place of a push. */
  ddl?: Text
  seed?: Text
  /** A database that has its tables already, and that the caller drops. */
  db?: TestDatabase
  /** Changes the URL by which the gateway reaches the database. */
  via?: (url: string) => string
}

export type Api = Awaited<ReturnType<typeof startGateway>>

export const datasource = (dialect: string) => `datasource db {\n  provider = "${dialect}"\n}\n`

/** A gateway on a database of its own, with `explain` on. */
export async function startGateway({ dialect, schema, ddl, seed, db: given, via = String, ...rest }: Setup) {
  const text = (source: Text) => (typeof source === 'string' ? source : source(dialect))
  const source = text(schema)
  const model = compileModel([
    ['schema.prisma', /^\s*datasource /m.test(source) ? source : `${source}\n${datasource(dialect)}`],
  ])
  const options = validateOptions({ explain: true, log: 'silent', jwt: { secret: SECRET }, ...rest }, 'test')
  const db = given ?? (await createDatabase(dialect))
  const drop = async () => given ?? (await db.drop())
  const warnings: Diagnostic[] = []

  async function start() {
    if (ddl) await db.exec(text(ddl))
    else if (!given) await push(parseDatabaseUrl(db.url), model)
    if (seed) await db.exec(text(seed))
    const dataSource = parseDatabaseUrl(via(db.url))
    return composeGateway({ model, dataSource }, options, { onWarning: (warning) => warnings.push(warning) })
  }
  const { gateway, database } = await start().catch(async (error) => {
    await drop()
    throw error
  })

  let server: Promise<http.Server> | undefined
  return {
    ...createClient((init) => gateway.fetch('http://localhost/graphql', init)),
    dialect,
    gateway,
    model,
    warnings,
    /** The gateway's own connections. */
    database,
    db,
    sql: db.sql,
    exec: db.exec,
    /** Serves the gateway on a free port of 127.0.0.1, and gives the URL of its API. */
    async listen() {
      server ??= new Promise((resolve) => {
        const started = http.createServer(gateway.handler).on('upgrade', gateway.upgrade)
        started.listen(0, '127.0.0.1', () => resolve(started))
      })
      return `http://127.0.0.1:${((await server).address() as AddressInfo).port}/graphql`
    },
    async close() {
      await gateway.close()
      ;(await server)?.close().closeAllConnections()
      await drop()
    },
  }
}

/** One gateway for the enclosing `describe`. What it gives is filled in before the first test. */
export function useGateway(setup: Setup): Api {
  const api = {} as Api
  beforeAll(async () => void Object.assign(api, await startGateway(setup)))
  afterAll(async () => {
    await api.close?.()
    // The worker keeps its test files loaded, and through this object each gateway's schema and caches.
    for (const key of Object.keys(api)) delete api[key]
  })
  return api
}
