import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, mutationsOf, refused } from './support.ts'

describe.each(dialects)('rules for writes on %s', (dialect) => {
  describe('counts and checks', () => {
    const api = useGateway({
      dialect,
      schema: `
        /// @api.check({ OR: [{ open: { equals: false } }, { group: { active: { equals: true } } }] }, message: "An open poll needs an active group.")
        model Poll {
          id Int @id
          open Boolean @default(false)
          groupId Int?
          group Group? @relation(fields: [groupId], references: [id])
          /// @api.count(min: 1, max: 3)
          /// @api.count(min: 1, max: 1, where: { best: { equals: true } })
          options Option[]
        }
        model Option {
          id Int @id
          best Boolean @default(false)
          pollId Int
          poll Poll @relation(fields: [pollId], references: [id], onDelete: Cascade)
        }
        model Group {
          id Int @id
          active Boolean
          polls Poll[]
        }`,
    })

    test('a count holds from either side', async () => {
      await refused(
        api,
        'createPoll(data: { id: 1 }) { id }',
        'RULE_VIOLATION',
        /The new Poll must have, in options, at least 1 and at most 3 rows. \(at data\)/,
      )
      await mutate(
        api,
        'createPolls(data: [{ id: 1, options: { create: [{ id: 1, best: true }, { id: 2 }, { id: 3 }] } }, { id: 2, options: { create: { id: 4, best: true } } }]) { id }',
      )
      for (const write of [
        'createOption(data: { id: 9, pollId: 1 })',
        'deleteOption(by: { id: 4 })',
        'updateOption(by: { id: 2 }, data: { best: true })',
        'updateOption(by: { id: 1 }, data: { pollId: 2, best: false })',
      ]) {
        await refused(api, `${write} { id }`, 'RULE_VIOLATION', /options/)
      }
    })

    test('is checked at the end of the operation, and not for a row that is gone', async () => {
      await mutate(
        api,
        'a: updateOption(by: { id: 2 }, data: { best: true }) { id } b: updateOption(by: { id: 1 }, data: { best: false }) { id }',
      )
      await mutate(api, 'deletePoll(by: { id: 2 }) { id }')
      expect(await values(api, '{ options { best } }')).toEqual([false, true, false])
    })

    test('a check holds also when only a related row changes', async () => {
      await refused(
        api,
        'updatePoll(by: { id: 1 }, data: { open: true }) { id }',
        'RULE_VIOLATION',
        /needs an active group/,
      )
      await mutate(
        api,
        'updatePoll(by: { id: 1 }, data: { open: true, group: { create: { id: 1, active: true } } }) { id }',
      )
      await refused(
        api,
        'updateGroup(by: { id: 1 }, data: { active: false }) { id }',
        'RULE_VIOLATION',
        /needs an active group/,
      )
      await refused(api, 'deleteGroup(by: { id: 1 }) { id }', 'RULE_VIOLATION')
    })
  })

  describe('stamps, versions and soft delete', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Doc {
          id Int @id
          title String @unique
          /// @api.version
          version Int @default(0)
          /// @api.stamp($sub)
          author String
          /// @api.stamp($sub, on: [create, update])
          editor String?
          /// @api.rollup(pages, sum: words)
          words Int @default(0)
          /// @api.rollup(pages, max: writtenAt)
          latest DateTime?
          shelfId Int?
          shelf Shelf? @relation(fields: [shelfId], references: [id])
          pages Page[]
        }
        model Shelf {
          id Int @id
          /// @api.rollup(docs, sum: words)
          words BigInt @default(0)
          docs Doc[]
        }
        model Page {
          id Int @id
          words Int
          writtenAt DateTime?
          /// @api.softDelete
          deletedAt DateTime?
          docId Int
          doc Doc @relation(fields: [docId], references: [id], onDelete: Cascade)
        }`,
    })
    const as = (sub) => ({ claims: { sub } })
    const doc = () => values(api, '{ doc(by: { id: 1 }) { version words latest shelf { words } } }')

    test('the server sets stamps and the version', async () => {
      const create = 'createDoc(data: { id: 1, title: "a", shelf: { create: { id: 1 } } }) { version author editor }'
      await refused(api, create, 'UNAUTHENTICATED', /Doc.author .* "sub"/)
      await refused(api, 'createDoc(data: { id: 1, title: "a", author: "me" }) { id }', 'GRAPHQL_VALIDATION_FAILED')
      expect(await mutate(api, create, as('ann'))).toEqual([0, 'ann', 'ann'])
      expect(
        await mutate(
          api,
          'updateDoc(by: { id: 1 }, version: 0, data: { title: "b" }) { version author editor }',
          as('bob'),
        ),
      ).toEqual([1, 'ann', 'bob'])
    })

    test('a stale version is refused wherever one is given', async () => {
      await refused(api, 'updateDoc(by: { id: 1 }, data: { title: "c" }) { id }', 'GRAPHQL_VALIDATION_FAILED')
      const stale = [
        'updateDoc(by: { id: 1 }, version: 0, data: { title: "c" })',
        'deleteDoc(by: { id: 1 }, version: 0)',
        'upsertDoc(by: { id: 1 }, version: 0, create: { id: 1, title: "c" }, update: { title: "c" })',
        'updateShelf(by: { id: 1 }, data: { docs: { update: { by: { id: 1 }, version: 0, data: { title: "c" } } } })',
        'createPage(data: { id: 9, words: 1, doc: { connect: { id: 1 }, version: 0, update: { title: "c" } } })',
      ]
      for (const write of stale) await refused(api, `${write} { id }`, 'VERSION_CONFLICT', /Doc with id 1 has changed/)
    })

    test('a bulk update moves the version; a rollup, and the rollup above it, do not', async () => {
      await mutate(api, 'updateDocs(where: { _all: true }, data: { title: "d" }) { count }')
      await mutate(
        api,
        'createPages(data: [{ id: 1, docId: 1, words: 5, writtenAt: "2020-01-01" }, { id: 2, docId: 1, words: 7, writtenAt: "2021-01-01" }]) { id }',
      )
      expect(await doc()).toEqual([2, 12, '2021-01-01T00:00:00.000Z', '12'])
    })

    test('a soft-deleted row leaves its rollups, cannot be written, and can be restored', async () => {
      expect(await mutate(api, 'deletePage(by: { id: 2 }) { words deletedAt }')).toEqual([7, null])
      expect(await doc()).toEqual([2, 5, '2020-01-01T00:00:00.000Z', '5'])
      await refused(api, 'updatePage(by: { id: 2 }, data: { words: 1 }) { id }', 'NOT_FOUND')
      await refused(api, 'createPage(data: { id: 2, docId: 1, words: 1 }) { id }', 'UNIQUE_VIOLATION', /restore it/)
      expect(await mutate(api, 'deletePages(where: { _all: true }) { count }')).toEqual([1])
      expect(await doc()).toEqual([2, 0, null, '0'])
      expect(await mutate(api, 'restorePage(by: { id: 2 }) { deletedAt doc { words } }')).toEqual([null, 7])
    })

    test('a cascade removes soft-deleted rows too', async () => {
      await mutate(api, 'deleteDoc(by: { id: 1 }, version: 2) { id }')
      expect([await count(api, 'Page'), await values(api, '{ shelves { words } }')]).toEqual([0, ['0']])
    })
  })

  describe('a ledger', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Account {
          id Int @id
          /// @api.immutable
          currency String
          postings Posting[]
          batchId Int?
          /// @api.immutable
          batch Batch? @relation(fields: [batchId], references: [id])
        }
        model Batch {
          id Int @id
          postings Posting[]
          accounts Account[]
        }
        /// @api.immutable
        model Posting {
          id Int @id
          accountId Int
          account Account @relation(fields: [accountId], references: [id], onDelete: Cascade)
          batchId Int?
          batch Batch? @relation(fields: [batchId], references: [id], onDelete: SetNull)
        }
        /// @api.readonly
        model Rate {
          id Int @id
        }
        model Secret {
          id Int @id
          /// @api.hidden
          hash String
        }`,
    })

    test('has no mutation that changes it', async () => {
      expect(mutationsOf(api).filter((name) => /Posting|Rate|createSecret/.test(name))).toEqual([
        'createPosting',
        'createPostings',
      ])
      expect(api.warnings.map(({ message }) => message)).toContainEqual(
        expect.stringMatching(/Secret has no create mutation, since "hash"/),
      )
      await refused(api, 'updateAccount(by: { id: 1 }, data: { currency: "x" }) { id }', 'GRAPHQL_VALIDATION_FAILED')
    })

    test('is changed by no nested write and no cascade', async () => {
      await mutate(
        api,
        'createAccounts(data: [{ id: 1, currency: "EUR", postings: { create: { id: 1, batch: { create: { id: 1 } } } } }, { id: 2, currency: "EUR" }]) { id }',
      )
      const paths = [
        'deleteAccount(by: { id: 1 })',
        'deleteBatch(by: { id: 1 })',
        'updateAccount(by: { id: 1 }, data: { id: 5 })',
        'updateAccount(by: { id: 2 }, data: { postings: { connect: { id: 1 } } })',
        'updateAccount(by: { id: 1 }, data: { postings: { replace: [] } })',
        'updateBatch(by: { id: 1 }, data: { postings: { set: [] } })',
        'updateBatch(by: { id: 1 }, data: { accounts: { connect: { id: 1 } } })',
      ]
      for (const write of paths) await refused(api, `${write} { id }`, 'RULE_VIOLATION', /immutable/)
    })
  })

  describe('limits', () => {
    const api = useGateway({
      dialect,
      schema: 'model Row {\n id Int @id\n n Int?\n}',
      limits: { inputRows: 3, changedRows: 4 },
    })
    const create = (...ids) => `createRows(data: [${ids.map((id) => `{ id: ${id} }`)}]) { id }`

    test('hold for the rows that an operation names, and for those that it changes', async () => {
      await refused(api, `a: ${create(1, 2)} b: ${create(3, 4)}`, 'LIMIT_EXCEEDED', /more than 3 rows/)
      await mutate(api, create(1, 2, 3))
      await mutate(api, create(4, 5))
      await refused(api, 'deleteRows(where: { _all: true }) { count }', 'LIMIT_EXCEEDED', /more than 4 rows/)
      expect(await mutate(api, 'deleteRows(where: { id: { lt: 5 } }) { count }')).toEqual([4])
    })
  })
})
