import { describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { values } from '../support/queries.ts'
import { count, mutate } from '../write/support.ts'
import { PAUSE, useTwoGateways } from './support.ts'

describe('concurrent writes from two gateways to the same rows', () => {
  const { api, overlap, sendConcurrently } = useTwoGateways(`
    model Tag {
      id Int @id @default(autoincrement())
      name String @unique
      /// @api.validate(min: 0)
      uses Int @default(0)
      mainOf Post[] @relation("Main")
      posts Post[]
    }
    model Post {
      id Int @id
      title String @default("")
      /// @api.version
      version Int @default(0)
      mainId Int?
      main Tag? @relation("Main", fields: [mainId], references: [id])
      tags Tag[]
    }
    /// @api.link(subject, to: [Post, Tag], fields: [subjectId], type: subjectType, inverse: notes, onDelete: Cascade)
    model Note {
      id Int @id
      subjectId Int
      subjectType String
    }`)
  const uses = async (name) => (await values(api, `{ tag(by: { name: "${name}" }) { uses } }`))[0]
  const add = (name, amount = 1) =>
    `${name}: updateTag(by: { name: "${name}" }, data: { _increment: { uses: ${amount} } }) { id }`

  test('upserts of one key give one row and no error', async () => {
    const upsert = (name) =>
      `upsertTag(by: { name: "${name}" }, create: { name: "${name}", uses: 1 }, update: { _increment: { uses: 1 } }) { id }`
    expect(await overlap(upsert('a'), upsert('a'))).toEqual(['stored', 'stored'])
    expect(await sendConcurrently(times(10, () => upsert('b')))).toEqual({ stored: 10 })
    expect([await uses('a'), await uses('b')]).toEqual([2, 10])
  })

  test('connectOrCreate of one key gives one row and no error, to one and to many', async () => {
    const either = (name) => `{ connectOrCreate: { by: { name: "${name}" }, create: { name: "${name}" } } }`
    const post = (id, main, tag) =>
      `createPost(data: { id: ${id}, main: ${either(main)}, tags: ${either(tag)} }) { id }`
    expect(await overlap(post(1, 'c', 'd'), post(2, 'c', 'd'))).toEqual(['stored', 'stored'])
    expect(await sendConcurrently(times(10, (n) => post(10 + n, 'e', 'f')))).toEqual({ stored: 10 })
    const linked =
      '{ tags(where: { name: { gt: "b" } }, orderBy: { name: ASC }) { mainOfAggregate { count } postsAggregate { count } } }'
    expect(await values(api, linked)).toEqual([2, 0, 0, 2, 10, 0, 0, 10])
  })

  test('linking two rows from both ends gives one join row', async () => {
    await mutate(api, 'createPost(data: { id: 30 }) { id } createTag(data: { name: "g" }) { id }')
    const outcomes = await overlap(
      'updatePost(by: { id: 30 }, version: 0, data: { tags: { connect: { name: "g" } } }) { id }',
      'updateTag(by: { name: "g" }, data: { posts: { connect: { id: 30 } } }) { id }',
    )
    expect([outcomes, await values(api, '{ post(by: { id: 30 }) { tags { name } } }')]).toEqual([
      ['stored', 'stored'],
      ['g'],
    ])
  })

  test('of plain creates of one key, one is stored and the others get an error', async () => {
    expect(await sendConcurrently(times(6, () => 'createTag(data: { name: "h" }) { id }'))).toEqual({
      stored: 1,
      UNIQUE_VIOLATION: 5,
    })
  })

  test('of updates of one version, one wins and the others get an error', async () => {
    await mutate(api, 'createPost(data: { id: 40 }) { id }')
    const update = (version, title) =>
      `updatePost(by: { id: 40 }, version: ${version}, data: { title: "${title}" }) { id }`
    expect(
      await overlap(update(0, 'first'), update(0, 'second'), 'deletePost(by: { id: 40 }, version: 0) { id }'),
    ).toEqual(['stored', 'VERSION_CONFLICT', 'VERSION_CONFLICT'])
    expect(await values(api, '{ post(by: { id: 40 }) { title version } }')).toEqual(['first', 1])
    expect(await sendConcurrently(times(10, (n) => update(1, n)))).toEqual({ stored: 1, VERSION_CONFLICT: 9 })
  })

  test('no increment is lost, and none passes its minimum', async () => {
    await mutate(api, 'createTag(data: { name: "stock" }) { id }')
    expect(await sendConcurrently(times(12, () => add('stock')))).toEqual({ stored: 12 })
    expect(await sendConcurrently(times(8, () => add('stock', -2)))).toEqual({ stored: 6, BAD_USER_INPUT: 2 })
    expect(await uses('stock')).toBe(0)
  })

  test('a deadlock is retried, and each operation is stored once', async () => {
    await mutate(api, 'createTags(data: [{ name: "x" }, { name: "y" }]) { id }')
    expect(await overlap(`${add('x')} ${PAUSE} ${add('y')}`, `${add('y')} ${PAUSE} ${add('x')}`)).toEqual([
      'stored',
      'stored',
    ])
    expect([await uses('x'), await uses('y')]).toEqual([2, 2])
  })

  test.each([
    ['by key', 50, 'subject: { connect: { Post: { id: 50 } } }', 'NOT_FOUND'],
    ['by its columns', 51, 'subjectType: "Post", subjectId: 51', 'FOREIGN_KEY_VIOLATION'],
  ])('a link that is set %s never outlives its target', async (_, id, subject, refusal) => {
    const [create, note, remove] = [
      `createPost(data: { id: ${id} }) { id }`,
      `createNote(data: { id: 1, ${subject} }) { id }`,
      `deletePost(by: { id: ${id} }, version: 0) { id }`,
    ]
    await mutate(api, create)
    expect(await overlap(remove, note)).toEqual(['stored', refusal])
    await mutate(api, create)
    expect(await overlap(note, remove)).toEqual(['stored', 'stored'])
    expect(await count(api, 'Note')).toBe(0)
  })

  test('connecting to a row that is being deleted does not find it', async () => {
    await mutate(api, 'createTag(data: { name: "z" }) { id }')
    expect(
      await overlap(
        'deleteTag(by: { name: "z" }) { id }',
        'createPost(data: { id: 60, main: { connect: { name: "z" } } }) { id }',
      ),
    ).toEqual(['stored', 'NOT_FOUND'])
  })
})
