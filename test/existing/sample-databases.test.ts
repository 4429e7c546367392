// @module-tag slow
import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { compile } from '../introspect/support.ts'
import { dialects, scratch } from '../support/index.ts'
import { database, read, serving, succeeds } from './support.ts'

const DATA = fileURLToPath(new URL('../../../shared/data/', import.meta.url))

const WRITES = {
  chinook: {
    mutation: `mutation { made: createPlaylist(data: { name: "New", tracks: { connect: [{ trackId: 1 }] } }) { tracks { trackId } } }`,
    made: { tracks: [{ trackId: 1 }] },
  },
  adventureworks: {
    mutation: `mutation { made: updateSalesPerson(by: { businessEntityId: 275 }, data: { lastName: "New", jobTitle: "Head", bonus: "1.5" }) {
      lastName jobTitle bonus } }`,
    made: { lastName: 'New', jobTitle: 'Head', bonus: '1.5' },
  },
}

describe.skipIf(!fs.existsSync(DATA)).each(dialects)('the sample databases in ../shared/data, on %s', (dialect) => {
  test.each(Object.entries(WRITES))('%s is served by the command with no schema', async (name, { mutation, made }) => {
    const [db, cwd] = [await database(dialect, read(DATA, name, `${dialect}.sql`)), scratch()]
    const [{ stdout }, api] = await Promise.all([
      succeeds(['introspect', '--db', db.url], { cwd }),
      serving(['--db', db.url], { cwd }),
    ])
    const entities = compile(stdout).entities.filter((entity) => !entity.plain)
    expect(entities).toHaveLength(read(DATA, name, `${dialect}.sql`).match(/^CREATE TABLE/gm)?.length ?? 0)
    for (const { plural, table } of entities) {
      const { rows } = await api.data(`{ rows: ${plural}Aggregate { count } }`)
      const [[count]] = (await db.sql(`SELECT count(*) FROM "${table.dbName}"`)) as [[unknown]]
      expect([table.dbName, rows.count]).toEqual([table.dbName, Number(count)])
    }
    expect(await api.data(mutation)).toEqual({ made })
  })
})
