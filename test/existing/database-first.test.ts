// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { formatPrisma } from '../../src/introspect/text/syntax.ts'
import { datasource, dialects, scratch } from '../support/index.ts'
import { BLOG, BLOG_VIEW, header } from './old-schemas.ts'
import { database, fails, read, serving, succeeds } from './support.ts'

const SHOP = `
  CREATE TABLE customers (id integer PRIMARY KEY, full_name text NOT NULL, note text);
  CREATE TABLE "order lines" (id integer PRIMARY KEY, customer_id integer NOT NULL REFERENCES customers (id), "select" text);
  CREATE TABLE visits (page text);
  INSERT INTO customers VALUES (1, 'Ada', null);
  INSERT INTO "order lines" VALUES (1, 1, 'tea')`

describe.each(dialects)('starting from a database on %s', (dialect) => {
  test('it is served with no schema, reads and writes, and no file is left behind', async () => {
    const [db, cwd] = [await database(dialect, SHOP), scratch()]
    const api = await serving(['--db', db.url], { cwd })
    await api.data('mutation { createOrderLine(data: { id: 2, customerId: 1, select: "jam" }) { id } }')
    expect(await api.data('{ customers { fullName orderLines { select } } }')).toEqual({
      customers: [{ fullName: 'Ada', orderLines: [{ select: 'tea' }, { select: 'jam' }] }],
    })
    expect(api.output.stderr).toMatch(/"visits" is marked @@ignore[\s\S]*introspected in memory/)
    expect(fs.readdirSync(cwd)).toEqual([])
  })

  test('introspect, edit, migrate, see the drift, introspect again', async () => {
    const [db, cwd] = [await database(dialect, SHOP), scratch()]
    const file = path.join(cwd, 'prisma/schema.prisma')
    const introspect = ['introspect', '--db', db.url, '--out', 'prisma/schema.prisma']
    await succeeds(introspect, { cwd })
    const edited = read(file)
      .replaceAll(/\bCustomer\b/g, 'Client')
      .replace('model Client', '/// @api.plural(clientele)\n$&')
      .replace('fullName', 'called')
    fs.writeFileSync(file, edited.replaceAll('\n', '\r\n'))

    await db.exec(`ALTER TABLE customers DROP COLUMN note; ALTER TABLE customers ADD COLUMN born_in integer;
      ALTER TABLE "order lines" DROP COLUMN "select"; ALTER TABLE "order lines" ADD COLUMN "select" bytea`)
    const [checked, served] = await Promise.all([
      fails(['check', '--db', db.url], { cwd }),
      fails(['serve', '--db', db.url, '--port', '0'], { cwd }),
    ])
    for (const said of [checked, served]) {
      expect(said).toMatch(/schema.prisma:\d+: .*"note" of "customers" is missing/)
      expect(said).toMatch(/OrderLine.select is String, but .* is bytea/)
      expect(said).not.toContain('born_in')
    }
    expect(checked).toContain('Add @@index([customerId]) to OrderLine.')

    expect((await succeeds(introspect, { cwd })).stderr).toContain('Removed Client.note')
    expect(read(file)).not.toMatch(/[^\r]\n/)
    const api = await serving(['--db', db.url], { cwd })
    expect(await api.data('{ clientele { called bornIn } }')).toEqual({ clientele: [{ called: 'Ada', bornIn: null }] })
  })

  test("a database that Prisma made keeps its many-to-many, and its migrations' table stays out", async () => {
    const schema = `${datasource(dialect)}model Post {\n id Int @id\n tags Tag[]\n}\nmodel Tag {\n id Int @id\n posts Post[]\n}`
    const db = await database(dialect)
    await succeeds(['push', '--db', db.url], { cwd: scratch({ 'prisma/schema.prisma': schema }) })
    await db.exec(`CREATE TABLE _prisma_migrations (id text PRIMARY KEY); INSERT INTO "Post" VALUES (1)`)
    const api = await serving(['--db', db.url], { cwd: scratch() })
    await api.data('mutation { updatePost(by: { id: 1 }, data: { tags: { create: [{ id: 7 }] } }) { id } }')
    expect(await api.data('{ tags { id posts { id } } __type(name: "PrismaMigration") { name } }')).toEqual({
      tags: [{ id: 7, posts: [{ id: 1 }] }],
      __type: null,
    })
  })
})

test('introspect and check leave a SQLite file as it was, byte for byte', async () => {
  const [db, cwd] = [await database('sqlite', SHOP), scratch()]
  const file = db.url.slice('file:'.length)
  const before = fs.readFileSync(file)
  await succeeds(['introspect', '--db', db.url, '--out', 'prisma/schema.prisma'], { cwd })
  await succeeds(['check', '--db', db.url], { cwd })
  expect(fs.readFileSync(file).equals(before)).toBe(true)
  expect(fs.readdirSync(path.dirname(file))).toEqual(['test.db'])
})

test.each(dialects)('on %s, introspect updates a folder from Prisma 6 file by file', async (dialect) => {
  const files = Object.entries({ 'main.prisma': header(dialect, '', ', "views"'), ...BLOG }).map(([name, text]) => [
    `prisma/schema/${name}`,
    formatPrisma(text.replace(/.*posts +blog_post/, '/// @api.hidden\n$&')),
  ])
  const [db, cwd] = [await database(dialect), scratch(Object.fromEntries(files))]
  const options = { cwd, env: { DATABASE_URL: db.url } }
  await succeeds(['push'], options)
  await db.exec(`${BLOG_VIEW}; CREATE TABLE likes (id integer PRIMARY KEY, tag_name text REFERENCES tag (name))`)
  expect(await fails(['introspect', '--out', 'prisma/schema/main.prisma'], options)).toContain('--out prisma/schema')

  const { stderr } = await succeeds(['introspect', '--out', 'prisma/schema'], options)
  expect(stderr.match(/[\w]+\.prisma/g)).toEqual(['tags.prisma', 'introspected.prisma'])
  expect(read(cwd, 'prisma/schema/tags.prisma')).toMatch(/@api.hidden\n +posts +blog_post\[\]\n +likes +Like\[\]/)
  expect(read(cwd, 'prisma/schema/introspected.prisma')).toMatch(/^model Like \{/)
  await succeeds(['check', '--db', db.url], options)
})
