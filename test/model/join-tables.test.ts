import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../src/db/database.ts'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { push } from '../../src/migrate/push.ts'
import { createDatabase, dialects } from '../support/index.ts'
import { compile, relation } from './support.ts'

const LONG = 'long'.repeat(20)
const SCHEMA = `
  model apple { id Int @id; zoos Zoo[]; far Zoo[] @relation("${LONG}") }
  model Zoo { id Int @id; apples apple[]; near apple[] @relation("${LONG}"); watches Zoo[] @relation("w"); watchedBy Zoo[] @relation("w") }`

describe.each(dialects)('an implicit many-to-many on %s', (dialect) => {
  it('has the table and the sides that Prisma Client writes', async () => {
    const model = compile(SCHEMA, dialect)
    const store = await createDatabase(dialect)
    const target = parseDatabaseUrl(store.url)
    await push(target, model)
    const database = await openDatabase(target, model)
    try {
      const data = { id: 1, apples: { create: { id: 2 } }, near: { create: { id: 3 } }, watches: { create: { id: 4 } } }
      await database.prisma.zoo.create({ data })
      const pairs = async (path: string) => {
        const [near, far] = relation(model, path).routes[0]?.hops.map((hop) => hop.reference.columns[0]) ?? []
        return String(await store.sql(`SELECT "${near?.dbName}", "${far?.dbName}" FROM "${near?.table.dbName}"`))
      }
      const paths = ['Zoo.apples', 'Apple.zoos', 'Zoo.near', 'Zoo.watches', 'Zoo.watchedBy']
      expect(await Promise.all(paths.map(pairs))).toEqual(['1,2', '2,1', '1,3', '1,4', '4,1'])
    } finally {
      await database.close()
      await store.drop()
    }
  })
})
