import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)('keys in an input on %s', (dialect) => {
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

  test('one that set repeats keeps its first position', async () => {
    await mutate(api, 'createPost(data: { id: 900, parts: { create: [{ id: 1 }, { id: 2 }] } }) { id }')
    const write = 'updatePost(by: { id: 900 }, data: { parts: { set: [{ id: 2 }, { id: 1 }, { id: 2 }] } })'
    expect(await mutate(api, `${write} { parts { id } }`)).toEqual([2, 1])
  })
})
