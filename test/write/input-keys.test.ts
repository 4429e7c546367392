import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('on %s', (dialect) => {
  describe('keys in an input', () => {
    const api = useGateway({
      dialect,
      schema: `
        model User {
          id String @id @default(cuid())
          name String @unique
          posts Post[]
          badge Badge?
        }
        model Badge {
          id Int @id
          userId String? @unique
          user User? @relation(fields: [userId], references: [id])
        }
        model Post {
          id Int @id @default(autoincrement())
          userId String?
          user User? @relation(fields: [userId], references: [id])
          tags Tag[]
          /// @api.ordered(position)
          parts Part[]
        }
        model Tag {
          id Int @id @default(autoincrement())
          name String @unique
          posts Post[]
        }
        model Part {
          id Int @id
          position Int
          postId Int
          post Post @relation(fields: [postId], references: [id])
        }`,
    })

    test('one with a default can be sent back, or changed', async () => {
      await mutate(api, 'createUser(data: { id: "a", name: "Ann", posts: { create: { id: 101 } } }) { id }')
      expect(await mutate(api, 'updatePost(by: { id: 101 }, data: { id: 101 }) { id }')).toEqual([101])
      const write = 'updateUser(by: { id: "a" }, data: { id: "b" }) { id posts { userId } }'
      expect(await mutate(api, write)).toEqual(['b', 'b'])
    })

    test('connect reaches a row that another branch creates', async () => {
      const posts = `createPosts(data: [
        { user: { connect: { name: "Bo" } }, tags: { create: { name: "new" } } }
        { user: { create: { name: "Bo" } }, tags: { connect: { name: "new" } } }
        { tags: { set: { name: "new" } } }
      ]) { user { name } tags { name } }`
      expect(await mutate(api, posts)).toEqual(['Bo', 'new', 'Bo', 'new', null, 'new'])
      const users = `createUsers(data: [
        { name: "Cy", badge: { connect: { id: 1 } } }
        { name: "Di", badge: { create: { id: 2 } } }
      ]) { name }`
      await refused(api, users, 'NOT_FOUND', /no Badge with id 1.*data\[0\]\.badge\.connect/)
    })

    test('connect does not reach a row that a later step of its own list creates', async () => {
      const write = 'createPost(data: { tags: { connect: { name: "late" }, create: { name: "late" } } }) { id }'
      await refused(api, write, 'NOT_FOUND', /no Tag with name "late"/)
    })

    test('the _ref of a connectOrCreate means its row, found or created, however often it is given', async () => {
      const tag = '{ tags: { connectOrCreate: { by: { name: "once" }, create: { _ref: "t", name: "once" } } } }'
      const write = `createPosts(data: [{ tags: { connect: { _ref: "t" } } }, ${tag}, ${tag}]) { tags { name } }`
      expect(await mutate(api, write)).toEqual(['once', 'once', 'once'])
      expect(await mutate(api, write)).toEqual(['once', 'once', 'once'])
      const user = '{ user: { connectOrCreate: { by: { name: "Ann" }, create: { _ref: "u", name: "Ann" } } } }'
      const other = `createPosts(data: [{ user: { connect: { _ref: "u" } } }, ${user}]) { user { name } }`
      expect(await mutate(api, other)).toEqual(['Ann', 'Ann'])
      const two = `createPosts(data: [${tag}, ${tag.replaceAll('once', 'new')}]) { id }`
      await refused(api, two, 'BAD_USER_INPUT', /Two rows have the _ref "t"/)
    })

    test('one that set repeats keeps its first place', async () => {
      await mutate(api, 'createPost(data: { id: 900, parts: { create: [{ id: 1 }, { id: 2 }] } }) { id }')
      const write = 'updatePost(by: { id: 900 }, data: { parts: { set: [{ id: 2 }, { id: 1 }, { id: 2 }] } })'
      expect(await mutate(api, `${write} { parts { id } }`)).toEqual([2, 1])
    })
  })

  describe('an owned row that is disconnected from its own side', () => {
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
      await mutate(
        api,
        `createCart(data: { id: 1, label: { create: { id: 1 } }, items: { create: [${items}] } }) { id }`,
      )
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

  describe('small cases', () => {
    const api = useGateway({
      dialect,
      limits: { inputRows: 4 },
      schema: `
        model Account {
          id Int @id
          entries Entry[]
          notes Note[]
          /// @api.temporal(from: since, to: until, as: home)
          homes Home[]
        }
        /// @api.immutable
        model Entry {
          id Int @id
          accountId Int
          account Account @relation(fields: [accountId], references: [id])
        }
        model Note {
          id Int @id
          accountId Int?
          account Account? @relation(fields: [accountId], references: [id])
        }
        model Home {
          id Int @id
          since DateTime @default(now())
          until DateTime?
          accountId Int
          account Account @relation(fields: [accountId], references: [id])
        }`,
    })

    test('taking an immutable row from its list breaks that rule', async () => {
      await mutate(api, 'createAccount(data: { id: 1, entries: { create: { id: 1 } } }) { id }')
      const write = 'updateAccount(by: { id: 1 }, data: { entries: { set: [] } }) { id }'
      await refused(api, write, 'RULE_VIOLATION', /immutable/)
    })

    test('a result shows the period that the field began', async () => {
      const write = 'createHome(data: { id: 1, accountId: 1 }) { account { home { id } } }'
      expect(await mutate(api, write)).toEqual([1])
    })

    test('the input of a bulk update counts once towards the limit', async () => {
      await api.sql('insert into "Note" (id) values (1), (2), (3), (4), (5), (6)')
      const write = 'updateNotes(where: { _all: true }, data: { account: { connect: { id: 1 } } }) { count }'
      expect(await mutate(api, write)).toEqual([6])
      const named = [1, 2, 3, 4, 5].map((id) => `{ id: ${id} }`)
      await refused(api, `createAccount(data: { id: 2, notes: { connect: [${named}] } }) { id }`, 'LIMIT_EXCEEDED')
    })
  })
})
