import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { fieldsOf, paginateBothWays, values } from '../support/queries.ts'

const schema = `
/// @api.embed(billing, type: Address)
/// @api.embed(shipping, type: Address)
model Customer {
  id Int @id
  billingCity String?
  billingZip Int?
  shippingCity String?
  shippingZip Int?
  /// @api.enum(Tier, values: { BASIC: 30, PLUS: 10, GOLD: 20 })
  tier Int?
  /// @api.values(label)
  tags Tag[]
  /// @api.values(millimetres)
  /// @api.ordered(position)
  tyres Tyre[]
  /// @api.temporal(from: since, to: until, as: home)
  homes Home[]
  /// @api.temporal(from: since, as: plan)
  plans Plan[]
  posts Post[]
}
/// @api.hidden
model Tag {
  customerId Int
  customer Customer @relation(fields: [customerId], references: [id])
  label String
  @@id([customerId, label])
}
/// @api.hidden
model Tyre {
  id Int @id
  position Int
  millimetres Decimal
  customerId Int
  customer Customer @relation(fields: [customerId], references: [id])
}
model Home {
  id Int @id
  city String
  since DateTime
  until DateTime?
  customerId Int
  customer Customer @relation(fields: [customerId], references: [id])
}
model Plan {
  id Int @id
  name String
  since DateTime
  customerId Int
  customer Customer @relation(fields: [customerId], references: [id])
}
model Post {
  id Int @id
  title String
  /// @api.softDelete
  deletedAt DateTime?
  customerId Int
  customer Customer @relation(fields: [customerId], references: [id])
  replies Reply[]
}
model Reply {
  id Int @id
  postId Int
  post Post @relation(fields: [postId], references: [id])
}`

const seed = `insert into "Customer" values (1, 'Oslo', 150, null, null, 20), (2, null, 99, 'Rome', null, 30), (3, null, null, null, null, 10);
  insert into "Tag" values (1, 'vip'), (1, 'early'), (2, 'vip');
  insert into "Tyre" values (1, 2, 7.5, 1), (2, 0, 6, 1), (3, 1, 7.5, 1);
  insert into "Home" values (1, 'Bern', '2000-01-01T00:00:00Z', '2010-01-01T00:00:00Z', 1), (2, 'Oslo', '2010-01-01T00:00:00Z', null, 1),
    (3, 'Rome', '2000-01-01T00:00:00Z', '2005-01-01T00:00:00Z', 2), (4, 'Aden', '2001-01-01T00:00:00Z', null, 3);
  insert into "Plan" values (1, 'future', '2999-01-01T00:00:00Z', 1), (2, 'paid', '2015-01-01T00:00:00Z', 1), (3, 'free', '2012-01-01T00:00:00Z', 1);
  insert into "Post" values (1, 'live', null, 1), (2, 'gone', '2020-01-01T00:00:00Z', 1), (3, 'one', null, 2), (4, 'two', null, 2);
  insert into "Reply" values (1, 1), (2, 2);`

describe.each(dialects)('annotated fields on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })
  const ids = (args) => values(api, `{ customers(${args}) { id } }`)
  const first = (inner) => values(api, `{ customer(by: { id: 1 }) { ${inner} } }`)

  describe('embed', () => {
    it('shows flat columns as an object, null when all are', async () => {
      expect(await api.data('{ customers { billing { __typename city } } }')).toEqual({
        customers: [
          { billing: { __typename: 'Address', city: 'Oslo' } },
          { billing: { __typename: 'Address', city: null } },
          { billing: null },
        ],
      })
      expect(fieldsOf(api, 'Customer')).not.toContain('billingCity')
    })

    it('nests filters and order the same way', async () => {
      expect(await ids('where: { shipping: { city: { equals: "Rome" } } }')).toEqual([2])
      expect(await ids('where: { billing: null }')).toEqual([3])
      expect(
        await paginateBothWays(api, {
          field: 'customersConnection',
          args: 'orderBy: { billing: { zip: ASC } }',
          select: 'id',
        }),
      ).toEqual([2, 1, 3])
    })

    it('nests aggregates the same way', async () => {
      expect(await values(api, '{ customersAggregate { sum { billing { zip } } max { shipping { city } } } }')).toEqual(
        ['249', 'Rome'],
      )
    })
  })

  describe('values', () => {
    it('shows a plain list, in its order, with repeats', async () => {
      expect(await api.data('{ customers(first: 2) { tags tyres } }')).toEqual({
        customers: [
          { tags: ['early', 'vip'], tyres: ['6', '7.5', '7.5'] },
          { tags: ['vip'], tyres: [] },
        ],
      })
    })

    it('filters like a scalar list', async () => {
      expect(await ids('where: { tags: { has: "vip" } }')).toEqual([1, 2])
      expect(await ids('where: { tags: { hasEvery: ["vip", "early", "vip"] } }')).toEqual([1])
      expect(await ids('where: { tyres: { hasSome: ["7.50", 1] } }')).toEqual([1])
      expect(await ids('where: { tags: { isEmpty: true } }')).toEqual([3])
    })
  })

  describe('enum', () => {
    it('reads, filters and groups by name, and sorts as declared', async () => {
      expect(await values(api, '{ customers(orderBy: { tier: ASC }) { tier } }')).toEqual(['BASIC', 'PLUS', 'GOLD'])
      expect(await ids('where: { tier: { notIn: [GOLD] } }')).toEqual([2, 3])
      expect(await values(api, '{ customersGroups(by: [tier]) { key { tier } } }')).toEqual(['BASIC', 'PLUS', 'GOLD'])
    })
  })

  describe('temporal', () => {
    it('gives the current row, and the history', async () => {
      expect(await values(api, '{ customers { home { city } } }')).toEqual(['Oslo', null, 'Aden'])
      expect(await first('homes { city }')).toEqual(['Bern', 'Oslo'])
    })

    it('includes the start of a period, and not its end', async () => {
      const at = ['1999-12-31', '2000-01-01', '2009-12-31T23:59:59.999Z', '2010-01-01']
      expect(await first(at.map((date, index) => `at${index}: home(at: "${date}") { city }`).join(' '))).toEqual([
        null,
        'Bern',
        'Bern',
        'Oslo',
      ])
    })

    it('holds a row with no end until the next', async () => {
      expect(
        await first('plan { name } a: plan(at: "2014-01-01") { name } b: plan(at: "3000-01-01") { name }'),
      ).toEqual(['paid', 'free', 'future'])
    })

    it('filters and sorts by the current row', async () => {
      expect(await ids('where: { home: { city: { in: ["Bern", "Rome", "Aden"] } } }')).toEqual([3])
      expect(await ids('orderBy: { home: { city: ASC } }')).toEqual([3, 1, 2])
    })
  })

  describe('softDelete', () => {
    it('shows one of a live and a deleted row to lists, counts, filters and order', async () => {
      expect(await first('posts { title } postsAggregate { count } postsConnection { totalCount }')).toEqual([
        'live',
        1,
        1,
      ])
      expect(await ids('where: { posts: { some: {}, every: { title: { equals: "live" } } } }')).toEqual([1])
      expect(await ids('orderBy: { posts: { _count: DESC } }')).toEqual([2, 1, 3])
    })

    it('hides the row from lookups, node and to-ones', async () => {
      const [nodeId] = await values(api, '{ post(by: { id: 2 }, withDeleted: true) { nodeId } }')
      expect(
        await values(
          api,
          `{ post(by: { id: 2 }) { id } node(nodeId: "${nodeId}") { nodeId } replies { post { id } } }`,
        ),
      ).toEqual([null, null, 1, null])
    })

    it('shows it to the one field that is given withDeleted', async () => {
      expect(await first('all: posts(withDeleted: true) { title } posts { title }')).toEqual(['live', 'gone', 'live'])
      expect(
        await values(
          api,
          '{ reply(by: { id: 2 }) { post(withDeleted: true) { title customer { posts { title } } } } }',
        ),
      ).toEqual(['gone', 'live'])
      expect(await values(api, '{ postsGroups(by: [customerId], withDeleted: true) { count } }')).toEqual([2, 2])
    })
  })
})
