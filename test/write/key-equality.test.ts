// Keys compare as their columns and indexes do.
import { describe, expect, test } from 'vitest'
import { changeLog, eventsOf } from '../history/support.ts'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { changeLogTable } from './database-support.ts'
import { count, mutate, refused } from './support.ts'

const CASELESS = [
  { dialect: 'sqlite', type: 'text COLLATE NOCASE', setup: '', native: '' },
  { dialect: 'postgresql', type: 'citext', setup: 'CREATE EXTENSION citext;', native: '@db.Citext' },
  {
    dialect: 'postgresql',
    type: 'text COLLATE caseless',
    setup: `CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);`,
    native: '',
  },
] as const

describe.each(CASELESS.filter(({ dialect }) => dialects.includes(dialect)))(
  'keys of type $type',
  ({ dialect, type, setup, native }) => {
    const api = useGateway({
      dialect,
      schema: `
        model Topic {
          name String @id ${native}
          views Int @default(0)
          /// @api.rollup(links, count: true)
          size Int @default(0)
          links Link[]
        }
        /// @api.history
        model Link {
          id Int @id
          topicName String ${native}
          topic Topic @relation(fields: [topicName], references: [name], onDelete: Cascade)
        }
        ${changeLog()}`,
      ddl: `${setup}
        CREATE TABLE "Topic" (name ${type} PRIMARY KEY, views integer NOT NULL DEFAULT 0, size integer NOT NULL DEFAULT 0);
        CREATE TABLE "Link" (id integer PRIMARY KEY,
          "topicName" ${type} NOT NULL REFERENCES "Topic" ON DELETE CASCADE ON UPDATE CASCADE);
        ${changeLogTable(dialect)}
        INSERT INTO "Topic" VALUES ('Rust', 0, 2), ('Go', 0, 1); INSERT INTO "Link" VALUES (1, 'RUST'), (2, 'rust'), (3, 'GO')`,
    })

    test('any spelling names the row', async () => {
      expect(await values(api, '{ topic(by: { name: "rUST" }) { name links { id } } }')).toEqual(['Rust', 1, 2])
      const upsert = 'upsertTopic(by: { name: "RUST" }, create: { name: "RUST" }, update: { views: 1 }) { name views }'
      expect(await mutate(api, upsert)).toEqual(['Rust', 1])
      await refused(api, 'createTopic(data: { name: "rust" }) { name }', 'UNIQUE_VIOLATION', /this name/)
    })

    test('a child belongs to its parent, however it spells the key', async () => {
      expect(await mutate(api, 'createLink(data: { id: 4, topicName: "ruST" }) { topic { size } }')).toEqual([3])
      const remove = 'updateTopic(by: { name: "Rust" }, data: { links: { delete: [{ id: 1 }] } }) { size }'
      expect(await mutate(api, remove)).toEqual([2])
    })

    test('two spellings in one input create one row', async () => {
      const links = ['Zig', 'ZIG'].map(
        (name, index) =>
          `{ id: ${10 + index}, topic: { connectOrCreate: { by: { name: "${name}" }, create: { name: "${name}" } } } }`,
      )
      expect(await mutate(api, `createLinks(data: [${links}]) { topic { name size } }`)).toEqual(['Zig', 2, 'Zig', 2])
    })

    test('a cascade logs children of any spelling', async () => {
      expect(await eventsOf(api, 'mutation { deleteTopic(by: { name: "go" }) { name } }')).toMatchObject([
        { action: 'DELETE', before: { id: 3 } },
      ])
    })
  },
)

describe.runIf(dialects.includes('postgresql'))('a unique key with NULLS NOT DISTINCT', () => {
  const api = useGateway({
    dialect: 'postgresql',
    schema: `
      model Price {
        id Int @id @default(autoincrement())
        item String
        region String?
        slot Int? @unique
        cents Int
        @@unique([item, region])
      }
      model Fallback {
        id Int @id @default(autoincrement())
        region String? @unique
        cents Int
      }`,
    ddl: `
      CREATE TABLE "Price" (id serial PRIMARY KEY, item text NOT NULL, region text, slot int UNIQUE, cents int NOT NULL,
        UNIQUE NULLS NOT DISTINCT (item, region));
      CREATE TABLE "Fallback" (id serial PRIMARY KEY, region text UNIQUE NULLS NOT DISTINCT, cents int NOT NULL);
      INSERT INTO "Price" (item, region, cents) VALUES ('tea', 'north', 9)`,
  })

  test.each([
    ['Price', 'item: "tea", region: null', 'item: "tea"', 2],
    ['Fallback', 'region: null', '', 1],
  ])('an upsert of a %s by a null creates the row once, then updates it', async (type, by, create, rows) => {
    const upsert = `upsert${type}(by: { ${by} }, create: { ${create} cents: 1 }, update: { cents: 2 }) { region cents }`
    expect([await mutate(api, upsert), await mutate(api, upsert)]).toEqual([
      [null, 1],
      [null, 2],
    ])
    expect(await count(api, type)).toBe(rows)
    await refused(api, `create${type}(data: { ${create} cents: 3 }) { id }`, 'UNIQUE_VIOLATION', /region/)
  })

  test('a null in an ordinary unique key still names no row', async () => {
    const upsert = 'upsertPrice(by: { slot: null }, create: { item: "jam", cents: 1 }, update: {}) { id }'
    await refused(api, upsert, 'BAD_USER_INPUT')
  })
})
