import { beforeEach, describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { statements, values } from '../support/queries.ts'
import { shops } from './shop.ts'
import { count, mutate, mutationsOf, refused } from './support.ts'

const cases = dialects.flatMap((dialect) => shops.map((shop) => ({ dialect, ...shop })))

describe.each(cases)('writing a hierarchy in $name on $dialect', ({ dialect, schema, tables, concrete }) => {
  const api = useGateway({ dialect, schema })
  const by = {}
  const order = (code = 'A') =>
    values(api, `{ order(by: { code: "${code}" }) { total heavy items(orderBy: { label: ASC }) { label } } }`)

  beforeEach(async () => {
    await mutate(api, 'deleteOrders(where: { _all: true }) { count }')
    const { createOrders } =
      await api.data(`mutation { createOrders(data: [{ code: "B" }, { code: "A", items: { create: [
      { Fee: { label: "fee", amount: "0.1" } },
      { Book: { label: "book", amount: "0.2", weight: 20, pages: 100 } },
      { Disc: { label: "disc", amount: 7, weight: 5 } }] } }]) { items { label nodeId } } }`)
    for (const { label, nodeId } of createOrders[1].items) by[label] = `{ nodeId: "${nodeId}" }`
  })

  test('creates a graph of several subtypes, with defaults and rollups', async () => {
    expect(await order()).toEqual(['7.3', 1, 'book', 'disc', 'fee'])
    expect(await order('B')).toEqual(['0', 0])
    expect(
      await values(
        api,
        '{ goods(orderBy: { weight: ASC }) { __typename ... on Disc { tracks } ... on Book { pages } } }',
      ),
    ).toEqual(['Disc', 1, 'Book', 100])
  })

  test('an interface takes exactly one type, and no type takes a sibling’s field', async () => {
    const fee = 'Fee: { label: "x", order: { connect: { code: "A" } } }'
    await refused(
      api,
      `createItem(data: { ${fee}, Disc: { label: "y", weight: 1 } }) { label }`,
      'BAD_USER_INPUT',
      /exactly one type of Item/,
    )
    await refused(api, 'createFee(data: { label: "x", pages: 3 }) { label }', 'GRAPHQL_VALIDATION_FAILED')
    await refused(api, 'createFee(data: { label: "x" }) { label }', 'BAD_USER_INPUT', /Fee.orderId is required/)
    expect(await mutate(api, `createItem(data: { ${fee} }) { __typename order { code } }`)).toEqual(['Fee', 'A'])
  })

  test('an update applies the parts that fit the row, and moves the base’s @updatedAt', async () => {
    await api.exec(`update "${concrete ? 'Book' : 'Item'}" set "changedAt" = '2001-01-01'`)
    const data = '{ _as: { Fee: { reason: "no" }, Book: { _increment: { pages: 5 } } } }'
    const [pages, changedAt] = await mutate(
      api,
      `updateItem(by: ${by.book}, data: ${data}) { ... on Book { pages changedAt } }`,
    )
    expect(pages).toBe(105)
    expect(changedAt > '2020').toBe(true)
  })

  test('a stored total is right after a change, a move, a delete, and the last delete', async () => {
    await mutate(api, `updateGood(by: ${by.disc}, data: { weight: 11, _increment: { amount: "0.1" } }) { label }`)
    expect(await order()).toEqual(['7.4', 2, 'book', 'disc', 'fee'])
    expect(
      await mutate(api, `updateOrder(by: { code: "B" }, data: { items: { connect: [${by.book}] } }) { total heavy }`),
    ).toEqual(['0.2', 1])
    expect(await order()).toEqual(['7.2', 1, 'disc', 'fee'])
    expect(await mutate(api, `deleteItem(by: ${by.disc}) { label order { total } }`)).toEqual(['disc', '7.2'])
    expect(
      await mutate(api, `updateOrder(by: { code: "A" }, data: { items: { delete: [${by.fee}] } }) { total heavy }`),
    ).toEqual(['0', 0])
  })

  test('bulk writes reach every level and every subtype', async () => {
    expect(
      await mutate(
        api,
        'updateItems(where: { amount: { lt: 1 } }, data: { label: "cheap", _as: { Good: { weight: 0 } } }) { count }',
      ),
    ).toEqual([2])
    expect(await order()).toEqual(['7.3', 0, 'cheap', 'cheap', 'disc'])
    expect(await mutate(api, 'deleteGoods(where: { weight: { lt: 9 } }) { count }')).toEqual([2])
    expect(await order()).toEqual(['0.1', 0, 'cheap'])
  })

  test('deleting the parent leaves no row in any table', async () => {
    await mutate(api, 'deleteOrder(by: { code: "A" }) { code }')
    for (const table of tables) expect(await count(api, table), table).toBe(0)
  })

  test('a row of another subtype is not found', async () => {
    await refused(api, `deleteBook(by: ${by.disc}) { label }`, 'NOT_FOUND', /no Book/)
    await refused(api, `updateGood(by: ${by.fee}, data: { weight: 1 }) { label }`, 'NOT_FOUND')
  })

  test('upserts through an interface', async () => {
    const upsert = (key) =>
      `upsertGood(by: ${key}, update: { weight: 3 }, create: { Disc: { label: "new", weight: 9, order: { connect: { code: "B" } } } }) { label weight }`
    expect(await mutate(api, upsert(by.book))).toEqual(['book', 3])
    expect(await mutate(api, upsert(concrete ? '{ Disc: { id: 999999 } }' : '{ id: 999999 }'))).toEqual(['new', 9])
  })

  test('converts a row within one key space, keeping its key, shared fields and relations', async () => {
    if (concrete) return expect(mutationsOf(api)).not.toContain('convertItem')
    const { item } = await api.data(`{ item(by: ${by.book}) { id nodeId } }`)
    expect(
      await mutate(
        api,
        `convertItem(by: ${by.book}, to: { Disc: {} }) { __typename id nodeId label order { code } ... on Disc { weight tracks } }`,
      ),
    ).toEqual(['Disc', item.id, item.nodeId, 'book', 'A', 20, 1])
    await refused(
      api,
      `convertItem(by: ${by.fee}, to: { Book: { pages: 1 } }) { id }`,
      'BAD_USER_INPUT',
      /Book.weight is required/,
    )
    await refused(api, `convertItem(by: ${by.fee}, to: { Fee: {} }) { id }`, 'BAD_USER_INPUT', /already/)
    expect(
      await mutate(
        api,
        `convertItem(by: ${by.book}, to: { Fee: { reason: "late" } }) { order { heavy } ... on Fee { reason } }`,
      ),
    ).toEqual([0, 'late'])
    const leftovers = tables.includes('Good')
      ? `"Good" where id = ${item.id}`
      : `"Item" where id = ${item.id} and coalesce(weight, pages, tracks) is not null`
    expect(await api.sql(`select 1 from ${leftovers}`)).toEqual([])
  })

  test('statements follow the tables, not the rows', async () => {
    const query =
      'mutation ($code: String!, $items: [ItemCreate!]) { createOrder(data: { code: $code, items: { create: $items } }) { total } }'
    const run = async (size) => {
      const items = times(size, (n) =>
        n % 2 ? { Book: { label: `b${n}`, amount: 1, weight: n, pages: n } } : { Fee: { label: `f${n}` } },
      )
      return (await statements(api, query, { variables: { code: `C${size}`, items } })).length
    }
    expect(await run(10_000)).toBe(await run(4))
    expect(
      await values(
        api,
        '{ order(by: { code: "C10000" }) { total } books(where: { label: { equals: "b9999" } }) { weight pages } }',
      ),
    ).toEqual(['5000', 9999, 9999])
    const removal = (code) => statements(api, `mutation { deleteOrder(by: { code: "${code}" }) { code } }`)
    expect((await removal('C10000')).length).toBe((await removal('C4')).length)
  })
})
