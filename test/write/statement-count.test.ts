// @module-tag slow
import { describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { statements, values } from '../support/queries.ts'
import { shops } from './shop.ts'
import { count, mutate } from './support.ts'

const lists = `
  model List {
    id Int @id
    /// @api.rollup(entries, count: true)
    size Int @default(0)
    /// @api.ordered(position)
    entries Entry[]
  }
  model Entry {
    id Int @id
    position Int
    listId Int
    list List @relation(fields: [listId], references: [id], onDelete: Cascade)
    @@unique([listId, position])
  }
  model Link {
    id Int @id
    afterId Int?
    after Link? @relation("Chain", fields: [afterId], references: [id], onDelete: Restrict)
    before Link[] @relation("Chain")
    @@index([afterId])
  }`

describe.each(dialects)('the statements of a large write on %s', (dialect) => {
  const api = useGateway({ dialect, schema: shops.find(({ name }) => name === 'a table per type').schema + lists })
  const cost = async (query, variables = {}) => (await statements(api, `mutation ${query}`, { variables })).length

  test('are as many for 10,000 rows of a three-level type as for two', async () => {
    const [orderId] = await mutate(api, 'createOrder(data: { code: "A" }) { id }')
    const run = async (size) => [
      await cost('($data: [BookCreate!]!) { createBooks(data: $data) { id } }', {
        data: times(size, (n) => ({ label: `b${n}`, amount: 1, weight: n, pages: n, orderId })),
      }),
      await cost(
        '{ updateBooks(where: { _all: true }, data: { _increment: { amount: 1, weight: 1, pages: 1 } }) { count } }',
      ),
      await values(api, `{ orders { total } booksAggregate(where: { pages: { gt: ${size} } }) { count } }`),
      await cost('{ deleteItems(where: { _all: true }) { count } }'),
    ]
    const [create, update, , remove] = await run(2)
    expect(await run(10_000)).toEqual([create, update, ['20000', 1], remove])
    expect(Math.max(create, update, remove)).toBeLessThan(20)
  })

  test('are as many for 10,000 ordered children as for three, created, reordered and replaced', async () => {
    const run = async (size) => {
      const ids = times(size, (n) => ({ id: size * 10 + n }))
      const write = (entries) =>
        cost(`($entries: EntryToMany) { updateList(by: { id: ${size} }, data: { entries: $entries }) { id } }`, {
          entries,
        })
      await mutate(api, `createList(data: { id: ${size} }) { id }`)
      const costs = [await write({ create: ids }), await write({ set: ids.toReversed() })]
      const list = `{ list(by: { id: ${size} }) { size entries(first: 1) { id } } }`
      expect(await values(api, list)).toEqual([size, size * 11])
      return [...costs, await write({ replace: [ids[0]] })]
    }
    expect(await run(10_000)).toEqual(await run(3))
  })

  test('do not follow the length of a chain of foreign keys, created or deleted', async () => {
    const data = times(2000, (n) => ({ id: n, afterId: n > 1 ? n - 1 : null }))
    expect(await cost('($data: [LinkCreate!]!) { createLinks(data: $data) { id } }', { data })).toBeLessThan(300)
    expect(await api.sql('select id from "Link" where coalesce("afterId", 0) <> id - 1')).toEqual([])
    expect(await cost('{ deleteLinks(where: { _all: true }) { count } }')).toBeLessThan(30)
    expect(await count(api, 'Link')).toBe(0)
  })
})
