import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'

describe.each(dialects)('a column whose collation ignores case, on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Town {
        id Int @id
        name String
      }`,
    ddl: `${dialect === 'postgresql' ? `CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);` : ''}
      CREATE TABLE "Town" (id integer PRIMARY KEY, name text COLLATE nocase NOT NULL);
      INSERT INTO "Town" VALUES (1, 'Newport'), (2, 'NEWPORT'), (3, 'Portree'), (4, '100%')`,
  })

  test.each([
    ['contains: "port"', [1], [1, 2, 3]],
    ['contains: "%"', [4], [4]],
    ['startsWith: "New"', [1], [1, 2]],
    ['endsWith: "PORT"', [2], [1, 2]],
    ['equals: "Newport"', [1], [1, 2]],
    ['in: ["NEWPORT", "portree"]', [2], [1, 2, 3]],
  ])('is filtered by %s as any text is', async (filter, exact, insensitive) => {
    const ids = (mode: string) => values(api, `{ towns(where: { name: { ${filter} ${mode} } }) { id } }`)
    expect([await ids(''), await ids('mode: INSENSITIVE')]).toEqual([exact, insensitive])
  })

  test('sorts by its collation', async () => {
    expect(await values(api, '{ towns(orderBy: { name: ASC }) { id } }')).toEqual([4, 1, 2, 3])
  })
})
