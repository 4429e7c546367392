import { describe, expect, it } from 'vitest'
import { insert, times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { atSizes, numbers, startCounted, workOf } from './support.ts'

const schema = `
/// @api.allow(read, where: { secret: { equals: false } })
model Category {
  id Int @id
  rank Int
  secret Boolean
  sealed Boolean
  parentId Int?
  /// @api.tree
  /// @api.allow(read, where: { sealed: { equals: false } })
  parent Category? @relation("Tree", fields: [parentId], references: [id])
  children Category[] @relation("Tree")
  @@index([parentId])
}`

it.runIf(dialects.includes('postgresql'))('reads no more of a large tree than of a small one', async () => {
  const start = (size: number) =>
    startCounted({
      schema,
      seed: `${numbers(size)} insert into "Category" select i, i, false, false, case when i > 1 then (i + 3) / 5 end from n`,
    })
  const [small, large] = await atSizes([10_000, 40_000], start, async (api, size) => {
    const rows = []
    for (const query of [
      `{ categories(where: { ancestors: { some: { id: { equals: ${size / 10} } } } }) { id } }`,
      `{ categories(where: { ancestors: { some: { id: { equals: ${size / 10} } } } }, first: 10) { id } }`,
      '{ categories(where: { ancestors: { some: { id: { equals: 1 } } } }, first: 10) { id } }',
      `{ categories(where: { descendants: { some: { id: { equals: ${size} } } } }) { id } }`,
      '{ category(by: { id: 1 }) { descendants(first: 10) { id } } }',
      '{ category(by: { id: 1 }) { descendants(first: 10, orderBy: { id: DESC }) { id } } }',
      '{ categories(first: 2) { descendants(first: 10) { id } } }',
    ])
      rows.push((await workOf(api, query)).rows)
    return rows
  })
  for (const [index, rows] of large.entries()) expect(rows, `query ${index}`).toBeLessThan(small[index] * 1.5)
})

// The first tree has the low keys, and the second only high ones. Its root is part of a cycle.
const rows = times(3600, (id) => ({
  id,
  rank: (id * 37) % 101,
  secret: id % 97 === 0,
  sealed: id % 89 === 0,
  parentId: id === 1 ? null : id === 1801 ? 1810 : id <= 1800 ? (id + 3) / 5 : 1800 + (id - 1797) / 5,
})).map((row) => ({ ...row, parentId: row.parentId && Math.floor(row.parentId) }))
const visible = rows.filter(({ secret }) => !secret)

function ancestorsOf(id: number) {
  const found = []
  for (let row = rows[id - 1]; !row.sealed && row.parentId; ) {
    row = rows[row.parentId - 1]
    if (row.secret || row.id === id || found.includes(row.id)) break
    found.push(row.id)
  }
  return found
}

describe.each(dialects)('pages of a large tree on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `${insert(
      'Category',
      rows.map((row) => ({ ...row, parentId: row.id === 1801 ? null : row.parentId })),
    )};
      update "Category" set "parentId" = 1810 where id = 1801`,
  })
  const STARTS = [1, 2, 18, 300, 1801, 1803, 1810]

  it('filters by ancestors, in any order and under read rules', async () => {
    for (const id of STARTS) {
      const below = visible.filter((row) => ancestorsOf(row.id).includes(id))
      const ids = below.map((row) => row.id)
      const where = `ancestors: { some: { id: { equals: ${id} } } }`
      const list = (args: string) => values(api, `{ categories(${args}) { id } }`)
      expect(await list(`where: { ${where} }`)).toEqual(ids)
      expect(await list(`where: { ${where} }, first: 5, skip: 3`)).toEqual(ids.slice(3, 8))
      expect(await list(`where: { ${where}, rank: { gt: 90 } }, first: 5, orderBy: { rank: DESC }`)).toEqual(
        below
          .filter(({ rank }) => rank > 90)
          .sort((a, b) => b.rank - a.rank)
          .slice(0, 5)
          .map((row) => row.id),
      )
    }
  })

  it('gives the same pages of descendants as the whole list has, and filters by them', async () => {
    const all = (id: number) => values(api, `{ category(by: { id: ${id} }) { descendants { id } } }`)
    const lists = await Promise.all(STARTS.map(all))
    expect(lists[0].length).toBeGreaterThan(1500)
    const starts = `categories(where: { id: { in: [${STARTS}] } })`
    const { categories } = await api.data(`{ ${starts} {
      a: descendants(first: 4, skip: 2) { id }
      b: descendants(first: 4, where: { id: { gt: 150 } }) { id }
      c: descendantsConnection(last: 4) { nodes { id } pageInfo { startCursor } } } }`)
    const idsOf = (list) => list.map(({ id }) => id)
    for (const [index, ids] of lists.entries()) {
      const { a, b, c } = categories[index]
      expect([a, b, c.nodes].map(idsOf)).toEqual([
        ids.slice(2, 6),
        ids.filter((id) => id > 150).slice(0, 4),
        ids.slice(-4),
      ])
      const earlier = `descendantsConnection(last: 4, before: ${JSON.stringify(c.pageInfo.startCursor)}) { nodes { id } }`
      expect(await values(api, `{ category(by: { id: ${STARTS[index]} }) { ${earlier} } }`)).toEqual(ids.slice(-8, -4))
    }
    const highest = '{ category(by: { id: 1801 }) { descendants(first: 3, orderBy: { id: DESC }) { id } } }'
    expect(await values(api, highest)).toEqual(lists[STARTS.indexOf(1801)].slice(-3).reverse())
    for (const id of [1500, 1801, 3000]) {
      const above = await values(
        api,
        `{ categories(where: { descendants: { some: { id: { equals: ${id} } } } }) { id } }`,
      )
      expect(STARTS.filter((start) => above.includes(start))).toEqual(
        STARTS.filter((_, index) => lists[index].includes(id)),
      )
    }
  })
})
