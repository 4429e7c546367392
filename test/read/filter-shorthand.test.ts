import { describe, expect, it } from 'vitest'
import { inserts } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, values } from '../support/queries.ts'

const schema = `
enum Mood {
  CALM
  ANGRY
}
/// @api.allow(all, where: { shown: true, id: { not: { gt: 8 } }, NOT: [{ title: "secret" }] })
model Book {
  id    Int      @id
  title String
  year  Int?
  mood  Mood?
  price Decimal?
  shown Boolean
  meta  Json?
}`
const book = (id, title, year, mood, price, meta = null, shown = true) => ({
  id,
  title,
  year,
  mood,
  price,
  meta,
  shown,
})
const books = [
  book(1, 'Äb', 2000, 'CALM', 0.1, '{"n":2,"not":{"gt":1}}'),
  book(2, 'bc', null, 'ANGRY', 0.2, '{"gt":1}'),
  book(3, 'zed', 2010, null, null, '{"n":5}'),
  book(4, 'secret', null, null, null),
  book(5, 'unshown', null, null, null, null, false),
  book(9, 'late', null, null, null),
]

const literal = (filter) =>
  JSON.stringify(filter)
    .replace(/"(\w+)":/g, '$1:')
    .replace(/"(CALM|INSENSITIVE|DEFAULT)"/g, '$1')

describe.each(dialects)("Prisma's filter shorthands on %s", (dialect) => {
  const api = useGateway({ dialect, schema, seed: inserts({ Book: books }) })

  it.each([
    [{}, [1, 2, 3]],
    [{ AND: { year: { gt: 2000 } } }, [3]],
    [{ OR: { year: { gt: 2000 } } }, [3]],
    [{ NOT: { year: { gt: 2000 } } }, [1, 2]],
    [{ NOT: [{ year: { gt: 2000 } }, { id: 1 }] }, [2]],
    [{ NOT: [{ NOT: [{ id: 1 }, { id: 2 }] }] }, [1, 2]],
    [{ NOT: [] }, [1, 2, 3]],
    [{ year: { not: 2000 } }, [2, 3]],
    [{ year: { not: { gt: 2000 } } }, [1, 2]],
    [{ year: { NOT: { gt: 2000 } } }, [1, 2]],
    [{ year: { gt: 0, not: { in: [2000] } } }, [3]],
    [{ year: { not: { not: { equals: 2000 } } } }, [1]],
    [{ mood: { not: { in: ['CALM'] } } }, [2, 3]],
    [{ title: { not: { contains: 'ä' }, mode: 'INSENSITIVE' } }, [2, 3]],
    [{ title: { not: { contains: 'ä', mode: 'DEFAULT' }, mode: 'INSENSITIVE' } }, [1, 2, 3]],
    [{ title: 'zed', shown: true }, [3]],
    [{ OR: [{ mood: 'CALM' }, { price: 0.2 }] }, [1, 2]],
    [{ id: { not: { lt: 0 } }, meta: { not: { gt: 1 } } }, [1, 3]],
    [{ id: 1, meta: { equals: { n: 2, not: { gt: 1 } } } }, [1]],
    [{ meta: { path: ['n'], NOT: { gt: 2 } } }, [1, 2]],
  ])('takes %j, written out or as a variable', async (where, expected) => {
    const query = 'query ($where: BookWhere) { books(where: $where) { id } }'
    expect(await values(api, `{ books(where: ${literal(where)}) { id } }`)).toEqual(expected)
    expect(await values(api, query, { variables: { where } })).toEqual(expected)
  })

  it('takes a variable in each place', async () => {
    const query = `query ($year: Int, $range: IntFilter, $where: BookWhere) {
      a: books(where: { year: $year }) { id } b: books(where: { year: { not: $year } }) { id }
      c: books(where: { year: $range }) { id } d: books(where: { year: { not: $range } }) { id }
      e: books(where: { NOT: $where }) { id } }`
    const variables = { year: 2000, range: { gt: 2000 }, where: { id: 2 } }
    expect(await values(api, query, { variables })).toEqual([[1], [2, 3], [3], [1, 2], [1, 3]].flat())
  })

  it('leaves a valid document alone where its operations give one variable two types', async () => {
    const query = `query A($id: IntFilter) { books(where: { id: $id }) { id } }
      query B($id: Int) { books(where: { id: { not: $id } }) { id } }`
    expect(await values(api, query, { operationName: 'A', variables: { id: { gt: 2 } } })).toEqual([3])
    expect(await values(api, query, { operationName: 'B', variables: { id: 2 } })).toEqual([1, 3])
  })

  it('takes them in having', async () => {
    const having = '{ NOT: [{ count: 2 }], sum: { year: { not: { lt: 2005 } } } }'
    expect(await values(api, `{ booksGroups(by: title, having: ${having}) { key { title } } }`)).toEqual(['zed'])
  })

  it('still refuses a value of the wrong type', async () => {
    const query = 'query ($where: BookWhere) { books(where: $where) { id } }'
    await expectError(api, '{ books(where: { id: "x" }) { id } }', 'GRAPHQL_VALIDATION_FAILED', /Int/)
    await expectError(api, query, 'BAD_USER_INPUT', /Int/, { variables: { where: { id: 'x' } } })
  })

  it('lets no empty one into a bulk mutation, and runs a full one once', async () => {
    const remove = 'mutation ($where: BookWhere!) { deleteBooks(where: $where) { count } }'
    for (const where of [{ NOT: [] }, { NOT: [{}] }, { id: { not: {} } }, { id: { not: { not: {} } } }]) {
      await expectError(api, remove, 'BAD_USER_INPUT', /empty/, { variables: { where } })
      await expectError(api, `mutation { deleteBooks(where: ${literal(where)}) { count } }`, 'BAD_USER_INPUT', /empty/)
    }
    await expectError(
      api,
      'mutation ($id: Int) { deleteBooks(where: { id: $id }) { count } }',
      'BAD_USER_INPUT',
      /\$id/,
    )
    const update = `mutation ($where: BookWhere!) { updateBooks(where: $where, data: { _increment: { year: 1 } }) { count } }`
    expect(await values(api, update, { variables: { where: { id: 3 } } })).toEqual([1])
    expect(await values(api, '{ books { year } }')).toEqual([2000, null, 2011])
  })
})
