import { describe, expect, it } from 'vitest'
import { inserts, times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, paginateBothWays, values } from '../support/queries.ts'

const schema = `
model Author {
  id Int @id
  rank Int?
  seen DateTime @db.Timestamp(6)
  /// @api.hidden
  secret String?
  books Book[]
}
model Book {
  id Int @id
  authorId Int
  author Author @relation(fields: [authorId], references: [id])
}
model Line {
  id Int @id
}`

const seed = inserts({
  Author: [
    { id: 1, rank: null, seen: '2020-01-01T00:00:00.000300Z' },
    { id: 2, rank: 2, seen: '2020-01-01T00:00:00.000100Z' },
    { id: 3, rank: null, seen: '2020-01-01T00:00:00.000200Z' },
    { id: 4, rank: 1, seen: '2020-01-01T00:00:00.000Z' },
  ],
  Book: times(150, (id) => ({ id, authorId: 3 })),
  Line: times(5, (id) => ({ id })),
})

describe.each(dialects)('paging on %s', (dialect) => {
  const api = useGateway({ dialect, schema: dialect === 'sqlite' ? schema.replace(/@db\S+/, '') : schema, seed })
  const paginate = (order) =>
    paginateBothWays(api, { field: 'authorsConnection', args: `orderBy: ${order}`, select: 'id' })
  const cursors = (field) => values(api, `{ ${field} { edges { cursor } } }`)

  it.each([
    ['ASC', [4, 2, 1, 3]],
    ['DESC', [1, 3, 2, 4]],
    ['ASC_NULLS_FIRST', [1, 3, 4, 2]],
    ['DESC_NULLS_LAST', [2, 4, 1, 3]],
  ])('returns each row of a nullable column once in %s order', async (direction, expected) => {
    expect(await paginate(`{ rank: ${direction} }`)).toEqual(expected)
  })

  it('pages by a count with ties at zero', async () => {
    expect(await paginate('{ books: { _count: DESC } }')).toEqual([3, 1, 2, 4])
  })

  it('pages by timestamps within one millisecond', async () => {
    expect(await paginate('{ seen: ASC }')).toEqual([4, 2, 3, 1])
  })

  it("goes on when the cursor's row is gone", async () => {
    const [, , third] = await cursors('linesConnection')
    await api.exec('delete from "Line" where id = 3')
    expect(
      await values(
        api,
        `{ a: linesConnection(after: "${third}") { nodes { id } } b: linesConnection(before: "${third}") { nodes { id } } }`,
      ),
    ).toEqual([4, 5, 1, 2])
  })

  it('gives the rows between two cursors, and counts them all', async () => {
    const [first, , , fourth] = await cursors('authorsConnection')
    const between = (size) =>
      values(api, `{ authorsConnection(after: "${first}", before: "${fourth}", ${size}) { totalCount nodes { id } } }`)
    expect([await between('first: 5'), await between('last: 1')]).toEqual([
      [4, 2, 3],
      [4, 3],
    ])
  })

  it('gives 100 rows when no size is given', async () => {
    const { booksConnection } = await api.data(
      '{ booksConnection { totalCount nodes { id } pageInfo { hasNextPage } } }',
    )
    expect(booksConnection).toEqual({
      totalCount: 150,
      nodes: times(100, (id) => ({ id })),
      pageInfo: { hasNextPage: true },
    })
  })

  it('gives an empty page for a size of zero', async () => {
    expect(
      await values(
        api,
        '{ books(first: 0) { id } booksConnection(first: 0) { nodes { id } pageInfo { hasNextPage endCursor } } }',
      ),
    ).toEqual([true, null])
  })

  it('refuses a cursor from another order or type', async () => {
    const [cursor] = await cursors('authorsConnection(orderBy: { rank: ASC })')
    for (const field of [
      'authorsConnection(',
      'authorsConnection(orderBy: { rank: DESC }',
      'authorsConnection(orderBy: { books: { _count: ASC } }',
      'booksConnection(',
    ]) {
      await expectError(api, `{ ${field} after: "${cursor}") { nodes { id } } }`, 'BAD_USER_INPUT', /cursor/i)
    }
    const [byKey] = await cursors('authorsConnection')
    await expectError(api, `{ booksConnection(after: "${byKey}") { nodes { id } } }`, 'BAD_USER_INPUT', /cursor/i)
  })

  it('takes a cursor under another filter and selection, and with the order as a variable', async () => {
    const [cursor] = await cursors('authorsConnection(orderBy: { rank: ASC })')
    const query = `query ($order: [AuthorOrder!]) { authorsConnection(orderBy: $order, where: { id: { gt: 1 } }, after: "${cursor}") { nodes { id } } }`
    expect(await values(api, query, { variables: { order: [{ rank: 'ASC' }] } })).toEqual([2, 3])
  })
})
