import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate } from './support.ts'

describe.each(dialects)('an owned row that is disconnected from its own side on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Cart {
        id Int @id
        /// @api.rollup(items, count: true)
        size Int @default(0)
        /// @api.owned
        /// @api.ordered(position)
        items Item[]
        labelId Int? @unique
        /// @api.owned
        label Label? @relation(fields: [labelId], references: [id])
      }
      model Label {
        id Int @id
        cart Cart?
      }
      model Item {
        id Int @id
        position Int
        cartId Int?
        cart Cart? @relation(fields: [cartId], references: [id])
      }`,
  })

  test('is deleted, by a nested write, by its foreign key or in bulk', async () => {
    const items = [1, 2, 3, 4].map((id) => `{ id: ${id} }`)
    await mutate(api, `createCart(data: { id: 1, label: { create: { id: 1 } }, items: { create: [${items}] } }) { id }`)
    const write = `a: updateItem(by: { id: 1 }, data: { cart: { disconnect: true } }) { id cartId }
      b: updateItem(by: { id: 2 }, data: { cartId: null }) { id }
      c: updateItems(where: { id: { equals: 3 } }, data: { cartId: null }) { count }
      d: updateLabel(by: { id: 1 }, data: { cart: { disconnect: true } }) { id }`
    expect(await mutate(api, write)).toEqual([1, null, 2, 1, 1])
    expect(await values(api, '{ items { id position cart { size } } labels { id } }')).toEqual([4, 0, 1])
  })

  test('stays if it moves to another owner, or never had one', async () => {
    const write = `updateItem(by: { id: 4 }, data: { cart: { create: { id: 2 } } }) { cartId }
      createItem(data: { id: 5 }) { id }
      again: updateItem(by: { id: 5 }, data: { cartId: null }) { id }`
    expect(await mutate(api, write)).toEqual([2, 5, 5])
    expect(await count(api, 'Item')).toBe(2)
  })
})
