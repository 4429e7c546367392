import { describe, expect, onTestFinished, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { formatPrisma } from '../../src/introspect/text/syntax.ts'
import { findDrift } from '../../src/migrate/drift.ts'
import { push } from '../../src/migrate/push.ts'
import { dialects, startGateway } from '../support/index.ts'
import { legacyDdl } from './legacy-database.ts'
import { block, compile, database, describeDatabase, reading, useIntrospected } from './support.ts'

describe.each(dialects)('a legacy database on %s', (dialect) => {
  const found = useIntrospected(dialect, () => legacyDdl(dialect))

  test('names with spaces, keywords, digits and other scripts are served', async () => {
    const query = '{ orderDetails { orderId select grosse column column2fa userName userName2 } codedLengths { size } }'
    expect(await found.api.data(query)).toEqual({
      orderDetails: [
        { orderId: 1, select: 'all', grosse: 3, column: 'Aki', column2fa: null, userName: null, userName2: null },
      ],
      codedLengths: [{ size: 4 }],
    })
  })

  test('it says what it leaves out', () => {
    const sqlite = [/column "twice" of "things"/, /"docs" is marked @@ignore/]
    const postgresql = [/"readings_old"/, /"unfilled"/, /"words" of "things".*tsvector/, /"networks" is marked/]
    const both = [/"audit_log" is marked @@ignore.*no key/, /"loose" is marked/, /"coded_lower"/, /"coded_some"/]
    for (const note of [...both, ...{ sqlite, postgresql }[dialect]]) expect(found.notes.join('\n')).toMatch(note)
  })

  test('no name, default or comment becomes an annotation', () => {
    const { model } = found.api
    expect(model.hasAccessRules).toBe(false)
    const fields = model.entities.flatMap((entity) => [...entity.fields.values()])
    expect([...model.entities, ...fields].filter((item) => item.hidden).map((item) => item.name)).toEqual([])
    expect(found.schema.match(/@api\.(?!readonly)\w+/g)).toBeNull()
  })

  test('the result is formatted, has no drift, and is the same the second time', async () => {
    expect(found.schema).toMatch(/^ {2}id {2,}Int {2,}@id/m)
    expect(formatPrisma(found.schema)).toBe(found.schema)
    expect(await reading(found.db, (db) => findDrift(found.api.model, db))).toEqual({ errors: [], warnings: [] })
    expect((await describeDatabase(found.db, { existing: found.schema })).schema).toBe(found.schema)
  })

  test('pushing the result changes nothing', async () => {
    expect(await push(parseDatabaseUrl(found.db.url), found.api.model)).toEqual({ steps: 0, warnings: [] })
  })

  test('a created row gets the defaults of the database', async () => {
    const data = dialect === 'sqlite' ? '{}' : '{ contact: "b@example.com" }'
    const { createThing } = await found.api.data(`mutation { createThing(data: ${data}) { name weight price token } }`)
    expect(createThing).toEqual({ name: 'x', weight: -1.5, price: '1.5', token: expect.stringMatching(/^[\da-f-]+$/) })
  })

  test.runIf(dialect === 'postgresql')('domains, enums, arrays, partitions and other schemas are served', async () => {
    const query = `{ thing(by: { id: "1" }) { contact mood tags sizes twice readings { year } billingThings { state } }
      thingCounts { total } __type(name: "Thing") { description } }`
    expect(await found.api.data(query)).toEqual({
      thing: {
        contact: 'a@example.com',
        mood: 'not_ok',
        tags: ['a,b', 'c'],
        sizes: [1, 2],
        twice: 42,
        readings: [{ year: 1999 }, { year: 2020 }],
        billingThings: [],
      },
      thingCounts: [{ total: '0' }],
      __type: { description: 'Ask ops@example.com.\nSecond line.' },
    })
    expect(found.api.model.types.get('Thing')?.fields.get('twice')?.readonly).toBe(true)
  })
})

describe.each(dialects)('other databases on %s', (dialect) => {
  test('one with no tables is refused', async () => {
    await expect(describeDatabase(await database(dialect))).rejects.toThrow('has no tables')
  })

  test('a foreign key narrower than its target is still a relation', async () => {
    const db = await database(
      dialect,
      'CREATE TABLE shelf (id bigint PRIMARY KEY); CREATE TABLE book (id int PRIMARY KEY, shelf_id int REFERENCES shelf)',
    )
    const { schema, notes } = await describeDatabase(db)
    expect(compile(schema).types.get('Book')?.fields.get('shelf')?.kind).toBe('navigation')
    expect(notes).toEqual(['The column "shelf_id" of "book" is BigInt, like the key that it refers to.'])
  })

  test('the result makes the same tables in an empty database', async () => {
    const ddl = 'CREATE TABLE tag (id integer PRIMARY KEY, name text NOT NULL UNIQUE, rank integer DEFAULT 3)'
    const { schema } = await describeDatabase(await database(dialect, ddl))
    const copy = await database(dialect)
    await push(parseDatabaseUrl(copy.url), compile(schema))
    expect((await push(parseDatabaseUrl(copy.url), compile(schema))).steps).toBe(0)
    await copy.exec(`INSERT INTO tag (id, name) VALUES (1, 'a')`)
    expect(await copy.sql('SELECT rank FROM tag')).toEqual([[3]])
    await expect(copy.exec(`INSERT INTO tag (id, name) VALUES (2, 'a')`)).rejects.toThrow(/unique/i)
  })
})

test('on SQLite, the rows decide what the declared type leaves open', async () => {
  const db = await database(
    'sqlite',
    `PRAGMA foreign_keys = OFF;
     CREATE TABLE events (id UUID PRIMARY KEY, at INTEGER, bare, share INT, gone INTEGER REFERENCES nowhere (id));
     CREATE TABLE dropped (a); CREATE VIEW broken AS SELECT a FROM dropped; DROP TABLE dropped;
     INSERT INTO events (id, at, bare, share) VALUES ('e', 1700000000000, 7, 0.5)`,
  )
  const { schema, notes } = await describeDatabase(db)
  const api = await startGateway({ dialect: 'sqlite', schema, db })
  const data = await api.data('{ events { id at bare share } }').finally(api.close)
  expect(data).toEqual({ events: [{ id: 'e', at: '1700000000000', bare: 7, share: 0.5 }] })
  expect(notes.join('\n')).toMatch(/"broken": no such table[\s\S]*"at" of "events" is BigInt[\s\S]*"nowhere"/)
})

test('on SQLite, a column whose rows are not of its declared type is read and written as what they are', async () => {
  const db = await database(
    'sqlite',
    `CREATE TABLE logs (id integer PRIMARY KEY, ok boolean DEFAULT 'f', seconds timestamp, julian datetime, day date, doc json, millis datetime);
     INSERT INTO logs VALUES (1, 't', 1700000000, 2458849.5, '1/2/2020', 'plain', 1700000000000), (2, 'f', 0, null, '', '{}', 5)`,
  )
  const { schema, notes } = await describeDatabase(db)
  expect(notes).toHaveLength(5)
  const api = await startGateway({ dialect: 'sqlite', schema, db })
  onTestFinished(api.close)
  const row = {
    ok: 't',
    seconds: 1700000000,
    julian: 2458849.5,
    day: '1/2/2020',
    doc: 'plain',
    millis: '2023-11-14T22:13:20.000Z',
  }
  const fields = Object.keys(row)
  expect(await api.data(`{ log(by: { id: 1 }) { ${fields} } }`)).toEqual({ log: row })
  const create = `mutation ($row: LogCreate!) { createLog(data: $row) { ${fields} } }`
  expect(await api.data(create, { variables: { row } })).toEqual({ createLog: row })
})

test("on PostgreSQL, the URL's schema narrows what is read to it and what it refers to", async () => {
  const db = await database(
    'postgresql',
    `CREATE SCHEMA shop; CREATE SCHEMA geo; CREATE TABLE other (id int PRIMARY KEY);
     CREATE TABLE geo.city (id int PRIMARY KEY); CREATE TABLE shop.store (id int PRIMARY KEY, city_id int REFERENCES geo.city)`,
  )
  const shop = await describeDatabase(db, { schema: 'shop' })
  expect(compile(shop.schema).tables.map((table) => `${table.schema}.${table.dbName}`)).toEqual([
    'geo.city',
    'shop.store',
  ])
  expect(shop.notes).toEqual(['Left out the other database schemas: "public".'])
  expect(block((await describeDatabase(db, { schema: 'geo' })).schema, 'City')).not.toContain('@@schema')
})
