// @module-tag slow
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { findDrift } from '../../src/migrate/drift.ts'
import { push } from '../../src/migrate/push.ts'
import { dialects } from '../support/index.ts'
import { compile, reading, useIntrospected } from './support.ts'

const DATA = new URL('../../../shared/data/', import.meta.url)
const read = (path: string) => fs.readFileSync(new URL(path, DATA), 'utf8')

describe.skipIf(!fs.existsSync(DATA)).each(dialects)('the sample databases in ../shared/data, on %s', (dialect) => {
  describe.each([
    ['chinook', 11],
    ['adventureworks', 17],
  ])('%s', (name, tables) => {
    const found = useIntrospected(dialect, () => read(`${name}/${dialect}.sql`))

    test("is served unedited, with every table's count equal to SQL's", async () => {
      const entities = found.api.model.entities.filter((entity) => !entity.plain)
      expect([entities.length, found.notes, found.api.model.warnings]).toEqual([tables, [], []])
      for (const { plural, table } of entities) {
        const { rows } = await found.api.data(`{ rows: ${plural}Aggregate { count } }`)
        const [[count]] = (await found.db.sql(`SELECT count(*) FROM "${table.dbName}"`)) as [[unknown]]
        expect([table.dbName, rows.count]).toEqual([table.dbName, Number(count)])
      }
    })

    test('has no drift from either schema, and nothing to push', async () => {
      for (const model of [found.api.model, compile(read(`${name}/${dialect}.prisma`))])
        expect(await reading(found.db, (db) => findDrift(model, db))).toEqual({ errors: [], warnings: [] })
      expect(await push(parseDatabaseUrl(found.db.url), found.api.model)).toEqual({ steps: 0, warnings: [] })
    })

    if (name === 'chinook') {
      test('has the playlist join and the employee tree', async () => {
        const query = `{ playlist(by: { playlistId: 18 }) { tracks { trackId } }
          customer(by: { customerId: 1 }) { supportRep { lastName ancestors { lastName } } } }`
        expect(await found.api.data(query)).toEqual({
          playlist: { tracks: [{ trackId: 597 }] },
          customer: {
            supportRep: { lastName: 'Peacock', ancestors: [{ lastName: 'Edwards' }, { lastName: 'Adams' }] },
          },
        })
      })
    } else {
      test('has one hierarchy under an abstract BusinessEntity', () => {
        const subtypes = found.api.model.entities.filter((entity) => entity.base)
        expect(Object.fromEntries(subtypes.map((entity) => [entity.name, entity.base?.name]))).toEqual({
          Person: 'BusinessEntity',
          Store: 'BusinessEntity',
          Vendor: 'BusinessEntity',
          PlainPerson: 'Person',
          Employee: 'Person',
          PlainEmployee: 'Employee',
          SalesPerson: 'Employee',
        })
      })
    }
  })
})
