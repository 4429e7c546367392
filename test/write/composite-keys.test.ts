import { beforeEach, describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('features in combination on %s', (dialect) => {
  describe('soft delete with unique keys', () => {
    const api = useGateway({
      dialect,
      schema: `
        model User {
          id Int @id
          profile Profile?
          /// @api.through(team, as: teams)
          /// @api.ordered(position)
          /// @api.count(max: 2)
          seats Seat[]
          /// @api.temporal(from: since, to: until, as: job)
          jobs Job[]
          /// @api.values(word)
          words Word[]
        }
        model Profile {
          id Int @id
          /// @api.softDelete
          gone Boolean
          userId Int? @unique
          user User? @relation(fields: [userId], references: [id])
        }
        model Team {
          id Int @id
          seats Seat[]
        }
        model Seat {
          userId Int
          teamId Int
          position Int
          /// @api.softDelete
          gone DateTime?
          user User @relation(fields: [userId], references: [id])
          team Team @relation(fields: [teamId], references: [id])
          @@id([userId, teamId])
          @@unique([userId, position])
        }
        model Job {
          id Int @id
          since DateTime
          until DateTime?
          /// @api.softDelete
          gone Boolean
          userId Int
          user User @relation(fields: [userId], references: [id])
        }
        model Word {
          word String
          /// @api.softDelete
          gone Boolean
          userId Int
          user User @relation(fields: [userId], references: [id])
          @@id([userId, word])
        }`,
      seed: 'insert into "User" values (1); insert into "Team" values (1), (2), (3)',
    })
    const user = (data, select = 'id') => mutate(api, `updateUser(by: { id: 1 }, data: { ${data} }) { ${select} }`)

    test('a marked row gives up its one-to-one place to the next, from either side', async () => {
      await user('profile: { create: { id: 1 } }')
      expect(await user('profile: { delete: true, create: { id: 2 } }', 'profile { id }')).toEqual([2])
      await mutate(
        api,
        'deleteProfile(by: { id: 2 }) { id } createProfile(data: { id: 3, user: { connect: { id: 1 } } }) { id }',
      )
      expect(await mutate(api, 'restoreProfile(by: { id: 1 }) { userId }')).toEqual([null])
      expect(await values(api, '{ users { profile { id } } }')).toEqual([3])
    })

    test('connecting again brings back a marked join row, at the end of its list', async () => {
      const teams = (steps) => user(`teams: { ${steps} }`, 'seats { position teamId }')
      expect(await teams('connect: [{ id: 1 }, { id: 2 }]')).toEqual([0, 1, 1, 2])
      expect(await teams('disconnect: { id: 1 }')).toEqual([0, 2])
      expect(await teams('connect: { id: 1 }')).toEqual([0, 2, 1, 1])
      expect(await teams('disconnect: { id: 2 }, connect: { id: 2 }')).toEqual([0, 1, 1, 2])
      expect(await teams('set: [{ id: 3 }, { id: 1 }]')).toEqual([0, 3, 1, 1])
      expect(await count(api, 'Seat')).toBe(3)
    })

    test('a restored row must fit its count and its timeline', async () => {
      await refused(api, 'restoreSeat(by: { userId: 1, teamId: 2 }) { position }', 'RULE_VIOLATION', /at most 2/)
      const job = (id) => `create: { id: ${id}, since: "2020-01-01", until: "2021-01-01" }`
      await user(`jobs: { ${job(1)} }`)
      await user(`jobs: { delete: { id: 1 }, ${job(2)} }`)
      await refused(api, 'restoreJob(by: { id: 1 }) { id }', 'RULE_VIOLATION', /overlaps/)
    })

    test('a plain list may name a value again whose row is marked', async () => {
      expect(await user('words: ["a", "b"]', 'words')).toEqual(['a', 'b'])
      expect(await user('words: ["b", "c"]', 'words')).toEqual(['b', 'c'])
      expect(await user('words: ["a"]', 'words')).toEqual(['a'])
    })

    test('an upsert does not write over a marked row', async () => {
      await refused(
        api,
        'upsertProfile(by: { id: 2 }, create: { id: 2 }, update: {}) { id }',
        'UNIQUE_VIOLATION',
        /restore it/,
      )
    })
  })

  describe('convert with links and rollups', () => {
    const api = useGateway({
      dialect,
      schema: `
        /// @api.abstract
        /// @api.discriminator(kind)
        /// @api.variant(Pilot)
        /// @api.variant(Cook)
        /// @api.link(ship, to: Ship, fields: [postId], only: Pilot, inverse: pilots)
        /// @api.link(galley, to: Galley, fields: [postId], only: Cook, inverse: cooks)
        model Hand {
          id Int @id
          badge String @unique
          kind String
          postId Int?
          /// @api.only(Cook)
          /// @api.rollup(memos, count: true)
          memoCount Int?
        }
        model Ship {
          id Int @id
          /// @api.rollup(pilots, count: true)
          crew Int @default(0)
        }
        model Galley {
          id Int @id
          /// @api.rollup(cooks, count: true)
          crew Int @default(0)
        }
        /// @api.link(hand, to: Hand, fields: [badge], references: [badge], inverse: memos)
        model Memo {
          id Int @id
          badge String
        }
        /// @api.link(pilot, to: Pilot, fields: [pilotId], inverse: licences, onDelete: Cascade)
        model Licence {
          id Int @id
          pilotId Int
        }`,
      seed: 'insert into "Ship" (id) values (1); insert into "Galley" (id) values (1)',
    })
    const convert = (data, select) =>
      mutate(api, `convertHand(by: { id: 1 }, to: { Cook: { ${data} } }) { ... on Cook { ${select} } }`)
    const crews = () => values(api, '{ ships { crew } galleys { crew } }')
    beforeEach(() =>
      mutate(
        api,
        `deleteMemos(where: { _all: true }) { count } deleteHands(where: { _all: true }) { count }
        createPilot(data: { id: 1, badge: "a", postId: 1, memos: { create: { id: 1 } }, licences: { create: { id: 1 } } }) { id }`,
      ),
    )

    test('a column that two subtypes use for different links does not carry its key over', async () => {
      expect(await crews()).toEqual([1, 0])
      expect(await convert('', 'postId memoCount')).toEqual([null, 1])
      expect([await crews(), await count(api, 'Licence')]).toEqual([[0, 0], 0])
    })

    test('the new type’s link is set in the same write', async () => {
      expect(await convert('galley: { connect: { id: 1 } }', 'postId')).toEqual([1])
      expect(await crews()).toEqual([0, 1])
    })

    test('a key that links point at does not change, as in an update', async () => {
      const write = 'convertHand(by: { id: 1 }, to: { Cook: { badge: "b" } }) { id }'
      await refused(api, write, 'FOREIGN_KEY_VIOLATION', /badge cannot change while Memo rows point at it/)
    })
  })

  describe('counts, checks and rollups over a merged list and a tree', () => {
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

  describe('composite keys with everything', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Tenant {
          id String @id
          docs Doc[]
        }
        /// @api.abstract
        model Doc {
          tenantId String
          no Int
          tenant Tenant @relation(fields: [tenantId], references: [id], onDelete: Cascade)
          /// @api.version
          version Int @default(0)
          /// @api.rollup(lines, sum: amount)
          total Int @default(0)
          /// @api.owned
          /// @api.ordered(position)
          /// @api.count(max: 4)
          lines Line[]
          parentNo Int?
          /// @api.tree
          parent Doc? @relation("Tree", fields: [tenantId, parentNo], references: [tenantId, no], onDelete: NoAction, onUpdate: NoAction)
          children Doc[] @relation("Tree")
          quote Quote?
          bill Bill?
          @@id([tenantId, no])
        }
        /// @api.base(Doc)
        model Quote {
          tenantId String
          no Int
          doc Doc @relation(fields: [tenantId, no], references: [tenantId, no], onDelete: Cascade)
          days Int @default(30)
          @@id([tenantId, no])
        }
        /// @api.base(Doc)
        model Bill {
          tenantId String
          no Int
          doc Doc @relation(fields: [tenantId, no], references: [tenantId, no], onDelete: Cascade)
          @@id([tenantId, no])
        }
        model Line {
          tenantId String
          docNo Int
          position Int
          amount Int
          doc Doc @relation(fields: [tenantId, docNo], references: [tenantId, no])
          @@id([tenantId, docNo, position])
        }
        /// @api.link(doc, to: Doc, fields: [tenantId, docNo], inverse: remarks, onDelete: Cascade)
        model Remark {
          id Int @id
          tenantId String
          docNo Int
        }
        model Knot {
          id Int @id
          nextId Int
          next Knot @relation("Ring", fields: [nextId], references: [id])
          previous Knot[] @relation("Ring")
        }`,
    })
    const doc = (tenant, no, version, data, select = 'no') =>
      `updateDoc(by: { tenantId: "${tenant}", no: ${no} }, version: ${version}, data: { ${data} }) { ${select} }`
    const line = (position) => `{ tenantId: "a", docNo: 1, position: ${position} }`
    const LINES = 'total lines { position amount }'

    test('two tenants’ graphs with the same numbers are created side by side', async () => {
      const tenant = (
        id,
        remark,
      ) => `{ id: "${id}", docs: { create: { Quote: { no: 1, remarks: { create: { id: ${remark} } },
        lines: { create: [{ amount: 1 }, { amount: 2 }, { amount: 4, position: 1 }] }, children: { create: { Bill: { no: 2 } } } } } } }`
      expect(
        await mutate(
          api,
          `createTenants(data: [${tenant('a', 1)}, ${tenant('b', 2)}]) { docs { total parentNo lines { amount } } }`,
        ),
      ).toEqual([...[7, null, 1, 4, 2, 0, 1], ...[7, null, 1, 4, 2, 0, 1]])
    })

    test('a position that is part of the key moves and closes up', async () => {
      expect(await mutate(api, doc('a', 1, 0, `lines: { move: { by: ${line(2)}, to: 0 } }`, LINES))).toEqual([
        7, 0, 2, 1, 1, 2, 4,
      ])
      expect(
        await mutate(api, doc('a', 1, 1, `lines: { disconnect: ${line(0)}, create: { amount: 8 } }`, LINES)),
      ).toEqual([13, 0, 1, 1, 4, 2, 8])
      await refused(
        api,
        doc('a', 1, 2, 'lines: { create: [{ amount: 1 }, { amount: 1 }] }'),
        'RULE_VIOLATION',
        /at most 4/,
      )
    })

    test('a tree whose key shares the tenant refuses cycles and other tenants, and keeps the tenant when unset', async () => {
      await refused(api, doc('a', 1, 2, 'parentNo: 2'), 'RULE_VIOLATION', /own ancestor/)
      await refused(api, doc('a', 2, 0, 'parent: { connect: { tenantId: "b", no: 1 } }'), 'UNIQUE_VIOLATION')
      expect(await mutate(api, doc('a', 2, 0, 'parent: { disconnect: true }', 'tenantId parentNo'))).toEqual([
        'a',
        null,
      ])
    })

    test('a converted row keeps its lines, total and links, and its lines follow a new key', async () => {
      const convert = 'convertDoc(by: { tenantId: "a", no: 1 }, version: 2, to: { Bill: {} }) { remarks { id } }'
      expect(await mutate(api, convert)).toEqual([1])
      await mutate(api, 'updateRemark(by: { id: 1 }, data: { docNo: 2 }) { id }')
      expect(await mutate(api, doc('a', 1, 3, 'no: 9', `__typename ${LINES}`))).toEqual(['Bill', 13, 0, 1, 1, 4, 2, 8])
    })

    test('deleting a tenant leaves only the other’s rows', async () => {
      await mutate(api, 'deleteTenant(by: { id: "b" }) { id }')
      const tables = ['Doc', 'Quote', 'Bill', 'Line', 'Remark']
      expect(await Promise.all(tables.map((table) => count(api, table)))).toEqual([2, 0, 2, 3, 1])
    })

    test('a new row may point at itself by a required key', async () => {
      expect(await mutate(api, 'createKnot(data: { id: 1, nextId: 1 }) { next { id } }')).toEqual([1])
    })
  })
})
