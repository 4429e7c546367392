import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)('counts, checks and rollups over a merged list and a tree on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.merge(wares, of: [toys, coats], type: Ware)
      /// @api.check({ wares: { every: { price: { lte: 100 } } } })
      /// @api.check({ ancestors: { none: { shut: { equals: true } } } }, message: "Nothing lies below a shut aisle.")
      model Aisle {
        id Int @id
        shut Boolean @default(false)
        /// @api.rollup(wares, max: price)
        dearest Int?
        /// @api.rollup(children, count: true, where: { descendants: { some: { wares: { some: {} } } } })
        below Int @default(0)
        parentId Int?
        /// @api.tree
        parent Aisle? @relation("Tree", fields: [parentId], references: [id], onDelete: Cascade)
        children Aisle[] @relation("Tree")
        /// @api.count(max: 1)
        toys Toy[]
        coats Coat[]
      }
      /// @api.implements(Ware)
      model Toy {
        id Int @id
        price Int
        aisleId Int
        aisle Aisle @relation(fields: [aisleId], references: [id], onDelete: Cascade)
      }
      /// @api.implements(Ware)
      model Coat {
        id Int @id
        price Int
        aisleId Int
        aisle Aisle @relation(fields: [aisleId], references: [id], onDelete: Cascade)
      }`,
  })
  const aisle = (id, data, select = 'id') => `updateAisle(by: { id: ${id} }, data: { ${data} }) { ${select} }`
  const below = () => values(api, '{ aisles { below } }')

  test('a rollup whose filter walks the tree follows inserts, moves and deletes at any depth', async () => {
    const rows = '{ id: 1 }, { id: 2, parentId: 1 }, { id: 3, parentId: 2 }, { id: 4, parentId: 3 }, { id: 5 }'
    await mutate(api, `createAisles(data: [${rows}]) { id } createToy(data: { id: 9, price: 1, aisleId: 4 }) { id }`)
    expect(await below()).toEqual([1, 1, 0, 0, 0])
    await mutate(api, aisle(3, 'parentId: 5'))
    expect(await below()).toEqual([0, 0, 0, 0, 1])
    await mutate(api, aisle(5, 'parentId: 2'))
    expect(await below()).toEqual([1, 1, 0, 0, 1])
    await mutate(api, 'deleteAisle(by: { id: 3 }) { id }')
    expect(await below()).toEqual([0, 0, 0])
  })

  test('a check over ancestors holds when one far above changes', async () => {
    await refused(api, aisle(1, 'shut: true'), 'RULE_VIOLATION', /below a shut aisle/)
    await refused(api, aisle(1, 'parent: { create: { id: 9, shut: true } }'), 'RULE_VIOLATION', /below a shut aisle/)
  })

  test('a new row cannot be its own parent, nor two new rows each other’s', async () => {
    for (const rows of ['{ id: 7, parentId: 7 }', '{ id: 7, parentId: 8 }, { id: 8, parentId: 7 }'])
      await refused(api, `createAisles(data: [${rows}]) { id }`, 'RULE_VIOLATION', /own ancestor/)
  })

  test('they hold for writes through the merged list and through its members', async () => {
    const wares = 'wares: { create: [{ Toy: { id: 1, price: 5 } }, { Coat: { id: 1, price: 50 } }] }'
    expect(await mutate(api, aisle(1, wares, 'dearest'))).toEqual([50])
    await refused(api, aisle(1, 'wares: { create: { Toy: { id: 2, price: 1 } } }'), 'RULE_VIOLATION', /toys/)
    await refused(
      api,
      'updateWares(where: { _all: true }, data: { _increment: { price: 51 } }) { count }',
      'RULE_VIOLATION',
      /wares/,
    )
    expect(await mutate(api, aisle(1, 'wares: { delete: { Coat: { id: 1 } } }', 'dearest'))).toEqual([5])
  })

  test('a nested write that would delete the row being saved is refused', async () => {
    const write = aisle(1, 'children: { update: { by: { id: 2 }, data: { parent: { delete: true } } } }')
    await refused(api, write, 'BAD_USER_INPUT', /would delete the Aisle that is being saved/)
  })
})
