import { describe, expect, onTestFinished, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { push } from '../../src/migrate/push.ts'
import { compile, database } from '../introspect/support.ts'
import { type Dialect, datasource, dialects, startGateway, type TestDatabase } from '../support/index.ts'

const pushing =
  (dialect: Dialect) =>
  (db: TestDatabase, schema: string, acceptDataLoss = false) =>
    push(parseDatabaseUrl(db.url), compile(`${schema}\n${datasource(dialect)}`), { acceptDataLoss })

const json = (value: unknown) => [`Json @default(${JSON.stringify(JSON.stringify(value))})`, value]
const DEFAULTS = [
  ...[{ a: 1, "it's": '"); --' }, {}, [], 'text', 1, 1.5, true].map(json),
  ['Json? @map("other name") @default(value: "[1, 2]")', [1, 2]],
  ['Bytes @default("AQI=")', 'AQI='],
  ['String @default("[]")', '[]'],
  [`String @default(dbgenerated("upper('a'::text)"))`, 'A'],
  ['Int @default(dbgenerated("(1 + 2)"))', 3],
  ['DateTime @default("2020-01-02T03:04:05.123Z")', '2020-01-02T03:04:05.123Z'],
]

describe.each(dialects)('push on %s', (dialect) => {
  const pushTo = pushing(dialect)
  const fields = DEFAULTS.map(([type], index) => `f${index} ${type}`).join('\n')
  const thing = (more: string) => `model Thing {\n id Int @id\n ${more}\n @@map("some things")\n}`
  const withDefaults = thing(dialect === 'sqlite' ? fields.replace('::text', '') : fields)

  async function rowsOf(db: TestDatabase) {
    const api = await startGateway({ dialect, schema: withDefaults, db })
    onTestFinished(api.close)
    const { things } = await api.data(`{ things { ${DEFAULTS.map((_, index) => `f${index}`)} } }`)
    return things.map(Object.values)
  }

  test('every kind of default reaches the database, and a second push does nothing', async () => {
    const db = await database(dialect)
    await pushTo(db, withDefaults)
    expect(await pushTo(db, withDefaults)).toEqual({ steps: 0, warnings: [] })
    await db.exec('INSERT INTO "some things" (id) VALUES (1)')
    expect(await rowsOf(db)).toEqual([DEFAULTS.map(([, value]) => value)])
  })

  test('defaults fill the rows that were there, in new columns and in those that become required', async () => {
    const db = await database(dialect)
    await pushTo(db, thing(dialect === 'sqlite' ? 'f0 Json?' : ''))
    await db.exec('INSERT INTO "some things" (id) VALUES (1)')
    await pushTo(db, withDefaults)
    expect(await rowsOf(db)).toEqual([DEFAULTS.map(([, value]) => value)])
  })

  test("a deleted row's id is not given out again after its table has changed", async () => {
    const db = await database(dialect)
    const user = (more) => `model User {\n id Int @id @default(autoincrement())\n name String\n ${more}\n}`
    await pushTo(db, user(''))
    await db.exec(`INSERT INTO "User" (name) VALUES ('a'), ('b'); DELETE FROM "User" WHERE id = 2`)
    await pushTo(db, user('rank Int @default(0)'))
    await db.exec(`INSERT INTO "User" (name) VALUES ('c'); DELETE FROM "User" WHERE id <> 3`)
    await pushTo(db, user('rank Int @default(1)'))
    expect((await db.sql('SELECT id FROM "User"')).flat().map(Number)).toEqual([3])
    await db.exec('DELETE FROM "User"')
    await pushTo(db, user('rank Int @default(2)'))
    await db.exec(`INSERT INTO "User" (name) VALUES ('d')`)
    expect((await db.sql('SELECT id FROM "User"')).flat().map(Number)).toEqual([4])
  })

  test('a foreign key or an enum that the rows do not fit is refused', async () => {
    const db = await database(dialect)
    const blog = (values, onUser = '', onPost = '') => `enum Stage {\n ${values}\n}
      model User {\n id Int @id\n ${onUser}\n}
      model Post {\n id Int @id\n userId Int\n stage Stage\n ${onPost}\n}`
    await pushTo(db, blog('DRAFT\nLIVE'))
    await db.exec(`INSERT INTO "Post" VALUES (1, 99, 'DRAFT')`)
    const related = blog('DRAFT\nLIVE', 'posts Post[]', 'user User @relation(fields: [userId], references: [id])')
    await expect(pushTo(db, related, true)).rejects.toThrow(/`Post` point at rows of `User`|violates foreign key/)
    await expect(pushTo(db, blog('LIVE'), true)).rejects.toThrow(/DRAFT/)
    expect((await pushTo(db, blog('DRAFT\nLIVE'))).steps).toBe(0)
  })

  test('a changed Json default is pushed', async () => {
    const db = await database(dialect)
    await pushTo(db, thing('doc Json @default("[1]")'))
    expect((await pushTo(db, thing('doc Json @default("[2]")'))).steps).toBe(1)
    await db.exec('INSERT INTO "some things" (id) VALUES (1)')
    expect(await db.sql('SELECT CAST(doc AS text) FROM "some things"')).toEqual([['[2]']])
  })

  test('a push that fails half way loses nothing', async () => {
    const db = await database(dialect)
    await pushTo(db, thing('name String\n old String'))
    await db.exec(`INSERT INTO "some things" VALUES (1, 'same', 'a'), (2, 'same', 'b')`)
    await expect(pushTo(db, thing('name String @unique'), true)).rejects.toThrow(/unique/i)
    expect(await db.sql('SELECT old FROM "some things" ORDER BY id')).toEqual([['a'], ['b']])
  })

  test('a table changes under a view, and the rows that refer to it stay', async () => {
    const schema = (more: string) => `${thing(`parts Part[]\n ${more}`)}
      model Part {\n id Int @id\n thing Thing @relation(fields: [id], references: [id], onDelete: Cascade)\n}`
    const db = await database(dialect)
    await pushTo(db, schema(''))
    await db.exec(`CREATE VIEW ids AS SELECT id FROM "some things";
      INSERT INTO "some things" VALUES (1); INSERT INTO "Part" VALUES (1)`)
    await pushTo(db, schema('size Int @default(1)'))
    expect(await db.sql('SELECT ids.id FROM ids JOIN "Part" USING (id)')).toEqual([[1]])
  })

  test('an enum gains a value that is at once a default, and loses another', async () => {
    const schema = (values: string[]) =>
      `${thing(`size Size @default(${values[0]})`)}\nenum Size {\n${values.join('\n')}\n}`
    const db = await database(dialect)
    await pushTo(db, schema(['S', 'M']))
    await pushTo(db, schema(['L', 'XL', 'S', 'M']))
    await db.exec('INSERT INTO "some things" (id) VALUES (1)')
    await pushTo(db, schema(['M', 'L']), true)
    await db.exec('INSERT INTO "some things" (id) VALUES (2)')
    expect(await db.sql('SELECT size FROM "some things" ORDER BY id')).toEqual([['L'], ['M']])
  })
})

test('a default that SQLite cannot work out is refused by name', async () => {
  const schema = 'model Thing {\n id String @id @default(dbgenerated("gen_random_uuid()"))\n}'
  await expect(pushing('sqlite')(await database('sqlite'), schema)).rejects.toThrow(
    /default of Thing\.id.*no such function: gen_random_uuid/,
  )
})

test('on SQLite, a rebuild that would drop what the schema cannot say counts as a loss', async () => {
  const db = await database(
    'sqlite',
    `CREATE TABLE t (id integer PRIMARY KEY, a text COLLATE NOCASE CHECK (a <> ''), b text AS (upper(a))) STRICT;
     CREATE INDEX t_lower ON t (lower(a));
     CREATE TRIGGER t_kept BEFORE DELETE ON t BEGIN SELECT raise(ABORT, 'kept'); END;
     CREATE TABLE plain (id integer PRIMARY KEY, "check (" text DEFAULT 'collate')`,
  )
  const schema = `model t {\n id Int @id\n a String?\n n Int @default(1)\n}
    model plain {\n id Int @id\n n Int @default(1)\n}`
  const before = await db.sql('SELECT sql FROM sqlite_schema')
  await expect(pushing('sqlite')(db, schema)).rejects.toThrow(/t_kept[\s\S]*Nothing was changed/)
  expect(await db.sql('SELECT sql FROM sqlite_schema')).toEqual(before)
  const { warnings } = await pushing('sqlite')(db, schema, true)
  expect(warnings.map((warning) => /drops (.*),/.exec(warning)?.[1])).toEqual([
    'its CHECK constraints',
    'its collations',
    'its generated columns',
    'its STRICT typing',
    'the index `t_lower`',
    'the trigger `t_kept`',
  ])
})

test('on PostgreSQL, extensions and defaults that the database normalizes are a change only once', async () => {
  const db = await database('postgresql')
  const steps = async (extensions: string, days: number, more = '') => {
    const schema = `datasource db {\n provider = "postgresql"\n extensions = [${extensions}]\n}
      model Thing {
        id    Int      @id
        sizes BigInt[] @default([1])
        due   DateTime @default(dbgenerated("now() + interval '${days} days'"))
        note  String${more}
      }`
    return (await push(parseDatabaseUrl(db.url), compile(schema))).steps
  }
  for (const [extensions, days, more] of [
    ['citext', 2, ''],
    ['citext, pg_trgm', 2, ''],
    ['citext, pg_trgm', 3, ''],
    ['citext, pg_trgm', 3, '?'],
  ] as const) {
    expect(await steps(extensions, days, more)).toBeGreaterThan(0)
    expect(await steps(extensions, days, more)).toBe(0)
  }
})
