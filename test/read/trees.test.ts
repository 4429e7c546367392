import { describe, expect, it } from 'vitest'
import { insert, times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { paginateBothWays, statements, values } from '../support/queries.ts'

const schema = `
model Category {
  id Int @id
  name String
  /// @api.fallback(parent)
  tax Int?
  parentId Int?
  /// @api.tree
  parent Category? @relation("Tree", fields: [parentId], references: [id])
  children Category[] @relation("Tree")
  products Product[]
  @@index([parentId])
}
model Product {
  id Int @id
  /// @api.fallback(category)
  tax Int?
  categoryId Int?
  category Category? @relation(fields: [categoryId], references: [id])
}
model Folder {
  drive String
  name String
  parentName String?
  /// @api.tree
  parent Folder? @relation("Tree", fields: [drive, parentName], references: [drive, name])
  children Folder[] @relation("Tree")
  @@id([drive, name])
}`

const chain = times(300, (n) => ({
  id: 100 + n,
  name: 'deep',
  tax: n === 1 ? 3 : null,
  parentId: n === 1 ? null : 99 + n,
}))

describe.each(dialects)('trees on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `insert into "Category" values (5, 'all', 20, null), (4, 'food', 7, 5), (3, 'fruit', null, 4), (2, 'tools', null, 5), (1, 'pears', null, 3),
        (11, 'x', null, 13), (12, 'y', null, 11), (13, 'z', null, 12), (14, 'tail', null, 13), (15, 'self', null, 15);
      insert into "Product" values (1, null, 1), (2, 0, 1), (3, null, 2), (4, null, null), (5, null, 14);
      insert into "Folder" values ('c', 'a', null), ('c', 'a,b', 'a'), ('c', 'b', 'a,b'), ('d', 'b', null), ('d', 'a', 'b');
      ${insert('Category', chain)}`,
  })
  const of = (id, inner) => values(api, `{ category(by: { id: ${id} }) { ${inner} } }`)

  it('lists ancestors nearest first, and descendants by key', async () => {
    expect(await of(1, 'ancestors { name }')).toEqual(['fruit', 'food', 'all'])
    expect(await of(5, 'descendants { name }')).toEqual(['pears', 'tools', 'fruit', 'food'])
  })

  it('takes one statement for each, whatever the number of rows', async () => {
    expect(await statements(api, '{ categories(first: 12) { ancestors { id } descendants { id } } }')).toHaveLength(3)
  })

  it('filters, sorts, pages and aggregates them', async () => {
    expect(
      await values(api, '{ categories(where: { ancestors: { some: { name: { equals: "food" } } } }) { name } }'),
    ).toEqual(['pears', 'fruit'])
    expect(await of(5, 'descendants(orderBy: { descendants: { _count: DESC } }, first: 2) { name }')).toEqual([
      'food',
      'fruit',
    ])
    expect(await of(5, 'descendantsAggregate(where: { name: { startsWith: "f" } }) { count sum { tax } }')).toEqual([
      2,
      '14',
    ])
    const within = (inner) => `category(by: { id: 1 }) { ${inner} }`
    expect(await paginateBothWays(api, { field: 'ancestorsConnection', select: 'name', within })).toEqual([
      'fruit',
      'food',
      'all',
    ])
  })

  it('ends the walk at a cycle in the stored rows', async () => {
    expect(await of(14, 'ancestors { name }')).toEqual(['z', 'y', 'x'])
    expect(await of(11, 'ancestors { name } descendants { name }')).toEqual(['z', 'y', 'y', 'z', 'tail'])
    expect(await of(15, 'ancestors { name } descendants { name } tax')).toEqual([null])
  })

  it('follows a long chain to its end', async () => {
    expect(await of(400, 'tax ancestorsAggregate { count }')).toEqual([3, 299])
    expect(await of(101, 'descendantsAggregate { count }')).toEqual([299])
  })

  it('walks a tree with a composite text key', async () => {
    expect(
      await values(
        api,
        '{ folders(where: { name: { equals: "b" } }) { drive ancestors { name } descendants { name } } }',
      ),
    ).toEqual(['c', 'a,b', 'a', 'd', 'a'])
  })

  it("reads a missing value from up the chain, and keeps a row's own", async () => {
    expect(await values(api, '{ products { tax } }')).toEqual([7, 0, 20, null, null])
  })

  it('filters, sorts and groups by the value that it reads', async () => {
    expect(
      await values(api, '{ a: products(where: { tax: { gt: 5 } }) { id } b: products(where: { tax: null }) { id } }'),
    ).toEqual([1, 3, 4, 5])
    expect(
      await paginateBothWays(api, { field: 'productsConnection', args: 'orderBy: { tax: DESC }', select: 'id' }),
    ).toEqual([4, 5, 3, 1, 2])
    expect(await values(api, '{ productsGroups(by: [tax]) { key { tax } count } }')).toEqual([
      0,
      1,
      7,
      1,
      20,
      1,
      null,
      2,
    ])
  })
})
