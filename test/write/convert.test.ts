import { beforeEach, describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('convert with links and rollups on %s', (dialect) => {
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
