// PostgreSQL cuts every name to 63 bytes, and its catalog and its errors have only what is left.
import { describe, expect, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { push } from '../../src/migrate/push.ts'
import { changeLog } from '../history/support.ts'
import { compile, describeDatabase } from '../introspect/support.ts'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from '../write/support.ts'

const NAMES = {
  '63 bytes': (stem: string) => stem.padEnd(63, 'x'),
  '80 bytes': (stem: string) => stem.padEnd(80, 'x'),
  'a character across the 63rd byte': (stem: string) => stem.padEnd(8, '_') + 'é'.repeat(40),
}

describe.each(dialects)('long names on %s', (dialect) => {
  describe.each(Object.entries(NAMES))('of %s', (_, long) => {
    const api = useGateway({
      dialect,
      schema: `
        enum Wood {
          oak
          pine
          @@map("${long('wood')}")
        }
        /// @api.history
        model Shelf {
          id Int @id @default(autoincrement()) @map("${long('id')}")
          code String @unique @map("${long('code')}")
          wood Wood @default(oak) @map("${long('wood')}")
          jars Jar[]
          @@map("${long('shelf')}")
        }
        model Jar {
          id Int @id
          shelfId Int @map("${long('shelf')}")
          shelf Shelf @relation(fields: [shelfId], references: [id], onDelete: Cascade)
          @@index([shelfId])
          @@map("${long('jar')}")
        }
        ${changeLog()}`,
    })

    test('are written, read and named in errors', async () => {
      expect(api.warnings).toEqual([])
      const create =
        'createShelf(data: { code: "a", jars: { create: [{ id: 1 }, { id: 2 }] } }) { id wood jars { id } }'
      expect(await mutate(api, create)).toEqual([1, 'oak', 1, 2])
      const read = '{ jars(where: { shelf: { wood: { equals: oak } } }, orderBy: { id: DESC }) { id shelf { code } } }'
      expect(await values(api, read)).toEqual([2, 'a', 1, 'a'])
      const { extensions } = await refused(api, 'createShelf(data: { code: "a" }) { id }', 'UNIQUE_VIOLATION')
      expect(extensions).toMatchObject({ type: 'Shelf', field: 'code' })
      expect(await mutate(api, 'deleteShelf(by: { code: "a" }) { id }')).toEqual([1])
      expect(await values(api, '{ jars { id } }')).toEqual([])
    })

    test('leave a second push nothing to do', async () => {
      expect(await push(parseDatabaseUrl(api.db.url), api.model)).toEqual({ steps: 0, warnings: [] })
    })

    test('are introspected as a schema that matches the database', async () => {
      const { schema } = await describeDatabase(api.db)
      expect(await push(parseDatabaseUrl(api.db.url), compile(schema))).toEqual({ steps: 0, warnings: [] })
    })
  })

  describe('of fields, aliases and constraints', () => {
    const long = NAMES['80 bytes']
    const api = useGateway({
      dialect,
      schema: `model Crate {\n id Int @id\n ${long('weight')} Int?\n @@map("${long('crate')}")\n }`,
      ddl: `CREATE TABLE ${long('crate')} (id integer PRIMARY KEY,
        ${long('weight')} integer NOT NULL CONSTRAINT ${long('positive')} CHECK (${long('weight')} > 0))`,
    })

    test('aliases that differ only at the end stay apart', async () => {
      const [one, two] = [`${long('a')}1`, `${long('a')}2`]
      const create = `createCrate(data: { id: 1, ${long('weight')}: 7 }) { ${one}: id ${two}: ${long('weight')} }`
      expect(await api.data(`mutation { ${create} }`)).toEqual({ createCrate: { [one]: 1, [two]: 7 } })
    })

    test('a refusal names the field or the constraint', async () => {
      const { extensions } = await refused(api, 'createCrate(data: { id: 2 }) { id }', 'BAD_USER_INPUT')
      expect(extensions.field).toBe(long('weight'))
      await refused(api, `createCrate(data: { id: 2, ${long('weight')}: 0 }) { id }`, 'RULE_VIOLATION', /"positivex+"/)
    })
  })
})
