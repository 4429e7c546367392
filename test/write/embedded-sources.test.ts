// Each embedded part here shares its name with a field of the row itself, and no annotation may confuse the two.
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)('annotations that name an embedded field, on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.embed(ship, type: Place)
      model Order {
        id Int @id
        city String?
        shipCity String?
        /// @api.rollup(lines, sum: priceNet)
        total Int @default(0)
        lines Line[]
        /// @api.values(labelText)
        tags Tag[]
      }
      /// @api.embed(price, type: Price)
      /// @api.embed(ship, type: Place)
      model Line {
        id Int @id
        net Int?
        priceNet Int
        /// @api.allow(read)
        /// @api.allow(create, role: boss)
        priceRebate Int?
        /// @api.fallback(order)
        shipCity String?
        orderId Int
        order Order @relation(fields: [orderId], references: [id])
      }
      /// @api.embed(label, type: Label)
      model Tag {
        id Int @id @default(autoincrement())
        text String @default("other")
        labelText String
        orderId Int
        order Order @relation(fields: [orderId], references: [id])
      }`,
  })

  test('rollup measures it, and follows its changes', async () => {
    const lines = '[{ id: 1, net: 100, price: { net: 5 } }, { id: 2, price: { net: 2 } }]'
    expect(await mutate(api, `createOrder(data: { id: 1, lines: { create: ${lines} } }) { total }`)).toEqual([7])
    const write = 'updateLine(by: { id: 1 }, data: { price: { net: 6 } }) { order { total } }'
    expect(await mutate(api, write)).toEqual([8])
  })

  test('fallback reads it', async () => {
    const data = '{ id: 2, city: "Other", ship: { city: "Oslo" }, lines: { create: { id: 3, price: { net: 1 } } } }'
    expect(await mutate(api, `createOrder(data: ${data}) { lines { ship { city } } }`)).toEqual(['Oslo'])
  })

  test('values writes, shows and filters it', async () => {
    expect(await mutate(api, 'createOrder(data: { id: 3, tags: ["a", "b"] }) { tags }')).toEqual(['a', 'b'])
    expect(await values(api, '{ tags { text label { text } } }')).toEqual(['other', 'a', 'other', 'b'])
    for (const filter of ['has: "a"', 'hasEvery: ["a", "b"]'])
      expect(await values(api, `{ orders(where: { tags: { ${filter} } }) { id } }`)).toEqual([3])
  })

  test('a refusal names it by its path', async () => {
    const write = 'createOrder(data: { id: 4, lines: { create: { id: 9, price: { net: 1, rebate: 1 } } } }) { id }'
    await refused(api, write, 'FORBIDDEN', /set Line.price.rebate/)
  })
})
