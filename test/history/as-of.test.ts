import { execute, parse } from 'graphql'
import { beforeAll, describe, expect, test } from 'vitest'
import { dialects, nextMillisecond, useGateway } from '../support/index.ts'
import { changeLog } from './support.ts'

const schema = (dialect) => `${changeLog()}
model Author {
  id Int @id
  name String
  posts Post[]
}

/// @api.history
/// @api.embed(place, type: Place)
model Post {
  id Int @id
  slug String @unique
  title String
  price Decimal?
  large BigInt?
  due DateTime?
  cover Bytes?
  meta Json?
  flag Boolean?
  placeCity String?
  ${dialect === 'postgresql' ? 'tags String[]\n day DateTime? @db.Date\n guid String? @db.Uuid' : ''}
  /// @api.softDelete
  deletedAt DateTime?
  /// @api.hidden
  authorId Int
  author Author @relation(fields: [authorId], references: [id], onDelete: Cascade)
  comments Comment[]
}

model Comment {
  id Int @id
  postId Int
  post Post @relation(fields: [postId], references: [id], onDelete: Cascade)
}`

describe.each(dialects)('asOf on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `INSERT INTO "Author" VALUES (1, 'Ann'), (2, 'Bo');
      INSERT INTO "Post" (id, slug, title, "authorId") VALUES (9, 'old', 'From before', 1)`,
  })
  const native = dialect === 'postgresql'
  const fields = `nodeId title price large due cover meta flag place { city } author { name } ${native ? 'tags day guid' : ''}`
  const moments = {}
  async function remember(name, mutation) {
    if (mutation) await api.data(`mutation { ${mutation} { id } }`)
    const { post } = await api.data(`{ post(by: { id: 1 }) { ${fields} } }`)
    moments[name] = { at: new Date().toISOString(), post }
    await nextMillisecond()
  }
  const lookUp = (moment, args = 'by: { id: 1 }', selection = fields) =>
    `{ post(${args}, asOf: "${moments[moment].at}") { ${selection} } }`

  beforeAll(async () => {
    await remember('unborn')
    await remember(
      'created',
      `createPost(data: { id: 1, slug: "a", title: "Draft", price: "19.99", large: "9007199254740993", due: "2030-01-01T10:00:00.123Z",
        cover: "AP8=", meta: { a: [1, null] }, flag: true, place: { city: "Ely" }, author: { connect: { id: 1 } }
        ${native ? 'tags: ["x", "y\\"z"], day: "2030-02-03", guid: "123e4567-e89b-12d3-a456-426614174000"' : ''} })`,
    )
    await remember(
      'edited',
      `updatePost(by: { id: 1 }, data: { slug: "b", title: "Final", price: null, large: null, due: null, cover: null, meta: null,
        flag: false, place: { city: null }, author: { connect: { id: 2 } }, comments: { create: [{ id: 1 }] } })`,
    )
    await remember('deleted', 'deletePost(by: { id: 1 })')
    await remember('restored', 'restorePost(by: { id: 1 })')
  })

  test.each(['unborn', 'created', 'edited', 'deleted', 'restored'])(
    'gives what a lookup gave when the row was %s',
    async (moment) => {
      const data = { post: moments[moment].post }
      expect(await api.data(lookUp(moment))).toEqual(data)
      expect(await execute({ schema: api.gateway.schema, document: parse(lookUp(moment)) })).toEqual({ data })
    },
  )

  test('finds the row by a node id, and by any key that it has now', async () => {
    for (const by of [`nodeId: "${moments.created.post.nodeId}"`, 'slug: "b"'])
      expect((await api.data(lookUp('created', `by: { ${by} }`, 'slug'))).post).toEqual({ slug: 'a' })
  })

  test('takes variables, and null means now', async () => {
    const query = 'query ($id: Int, $at: DateTime) { post(by: { id: $id }, asOf: $at) { title } }'
    const titleAt = async (at) => (await api.data(query, { variables: { id: 1, at } })).post?.title
    expect([await titleAt(moments.created.at), await titleAt(moments.edited.at), await titleAt(null)]).toEqual([
      'Draft',
      'Final',
      'Final',
    ])
  })

  test('shows a row that was soft-deleted then only with withDeleted', async () => {
    expect((await api.data(lookUp('deleted', 'by: { id: 1 }, withDeleted: true', 'deletedAt'))).post.deletedAt).toMatch(
      /^20/,
    )
  })

  test('gives related rows as they are now', async () => {
    expect((await api.data(lookUp('created', 'by: { id: 1 }', 'comments { id }'))).post).toEqual({
      comments: [{ id: 1 }],
    })
  })

  test('gives a row that is older than the log', async () => {
    const before = lookUp('unborn', 'by: { id: 9 }', 'title')
    expect((await api.data(before)).post).toEqual({ title: 'From before' })
    await api.data('mutation { updatePost(by: { id: 9 }, data: { title: "Since" }) { id } }')
    expect((await api.data(before)).post).toEqual({ title: 'From before' })
  })

  test('gives a row that has been removed since', async () => {
    await api.data('mutation { deleteAuthor(by: { id: 2 }) { id } }')
    expect(await api.sql('SELECT id FROM "Post"')).toEqual([[9]])
    expect((await api.data(lookUp('created'))).post).toEqual(moments.created.post)
    expect((await api.data(lookUp('edited', 'by: { id: 1 }', 'title'))).post).toEqual({ title: 'Final' })
  })

  test('says so where a required relation has lost the row that it had then', async () => {
    expect(await api.error(lookUp('edited', 'by: { id: 1 }', 'author { name }'))).toMatchObject({
      message: expect.stringMatching(/Author .* "author" .* no longer/),
      path: ['post', 'author'],
      extensions: { code: 'NOT_FOUND' },
    })
  })
})
