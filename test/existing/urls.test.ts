// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { NOT_DURABLE, startPostgres } from '../../scripts/postgres.mjs'
import { openDriver } from '../../src/db/database.ts'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { createDatabase, datasource, scratch } from '../support/index.ts'
import { database, fails, serving, succeeds } from './support.ts'

const SCHEMA = `${datasource('postgresql')}
  enum Size {\n S\n L\n}
  model Drink {\n id Int @id @default(autoincrement())\n size Size @default(S)\n tags Tag[]\n}
  model Tag {\n id Int @id\n drinks Drink[]\n}`

test.each([
  'schema=my%20Shop&connection_limit=1&pool_timeout=20&sslmode=prefer&socket_timeout=9&statement_cache_size=0',
  'schema=my%20Shop&pgbouncer=true&sslmode=disable&connect_timeout=20',
])('a URL with %s pushes, serves and introspects in that schema', async (parameters) => {
  const db = await database('postgresql', 'CREATE TABLE "Drink" (other text)')
  const cwd = scratch({ 'prisma/schema.prisma': SCHEMA, '.env': `DATABASE_URL=${db.url}?${parameters}` })
  await succeeds(['push'], { cwd })
  const [again, found, api] = await Promise.all([
    succeeds(['push'], { cwd }),
    succeeds(['introspect'], { cwd }),
    serving([], { cwd }),
  ])
  expect(again.stderr).toContain('already matches')
  expect(found.stdout).toMatch(/size +Size/)
  await api.data('mutation { createDrink(data: { tags: { create: [{ id: 1 }] } }) { id } }')
  await api.data('mutation { updateDrink(by: { id: 1 }, data: { size: L }) { id } }')
  expect(await api.data('{ tags { drinks(where: { size: { in: [L] } }) { size } } }')).toEqual({
    tags: [{ drinks: [{ size: 'L' }] }],
  })
  expect(await db.sql('SELECT size FROM "my Shop"."Drink"')).toEqual([['L']])
  expect(await db.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([['Drink']])
})

describe('a server that asks for a password', () => {
  const PASSWORD = 'p@ss/w:rd?#%&+ é$x'
  const USERS = { 'app@corp': PASSWORD, lax: 'p@ss^100%+é:' }
  let server: Awaited<ReturnType<typeof startPostgres>>
  let place: string
  const urlFor = (user: string, password: string) => `postgres://${user}:${password}@${place}`

  beforeAll(async () => {
    server = await startPostgres({ settings: NOT_DURABLE })
    const db = await createDatabase('postgresql', server.url)
    place = db.url.replace(/.*@/, '')
    await db.exec(
      'CREATE TABLE drinks (id int PRIMARY KEY); CREATE TABLE secrets (id int PRIMARY KEY); INSERT INTO drinks VALUES (1)',
    )
    for (const [name, password] of Object.entries(USERS))
      await db.exec(
        `CREATE ROLE "${name}" LOGIN PASSWORD ${pg.escapeLiteral(password)}; GRANT SELECT ON drinks TO "${name}"`,
      )
    await server.stop()
    fs.writeFileSync(path.join(server.data, 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n')
    await server.start()
  })
  afterAll(() => server?.remove())

  test('an escaped one works from .env, for a user who may only read some tables', async () => {
    const url = urlFor('app%40corp', encodeURIComponent(PASSWORD))
    const cwd = scratch({ '.env': `DATABASE_URL='${url}'\r\n` })
    const { stderr } = await succeeds(['introspect', '--out', 'prisma/schema.prisma'], { cwd })
    expect(stderr).toMatch(/"secrets" is marked @@ignore/)
    expect(await (await serving([], { cwd })).data('{ drinks { id } }')).toEqual({ drinks: [{ id: 1 }] })
  })

  test('an unescaped one works where it can mean only one thing', async () => {
    const driver = await openDriver(parseDatabaseUrl(urlFor('lax', USERS.lax)))
    expect(await driver.query('SELECT current_user::text', []).finally(() => driver.close())).toEqual([['lax']])
  })

  test.each([
    ['is not escaped', () => urlFor('app', PASSWORD), /percent-encoded/],
    ['is wrong', () => urlFor('lax', 'p%40ss'), /password authentication failed/],
    ['is missing', () => `postgres://lax@${place}`, /asks for a password/],
    ['must go over TLS', () => `${urlFor('lax', 'p%40ss')}?sslmode=require`, /does not support SSL/],
  ])('the message names the cause, and not the password, when it %s', async (_, url, cause) => {
    const said = await fails(['introspect', '--db', url()], { cwd: scratch(), env: { PGPASSWORD: undefined } })
    expect(said).toMatch(cause)
    expect(said).not.toMatch(/p(@|%40)ss/)
  })
})
