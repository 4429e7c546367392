// @module-tag slow
import { describe, expect, it, onTestFinished } from 'vitest'
import { send } from '../server/support.ts'
import { createDatabase, dialects, eventually } from '../support/index.ts'
import { books, project, SCHEMA } from './support.ts'

/** Makes a change, and gives what the server then printed, up to the result of the reload. */
async function after(server, change) {
  const { length } = server.output.stderr
  change()
  await eventually(() => expect(server.output.stderr.slice(length)).toMatch(/Reloaded\.|last good schema\./))
  return server.output.stderr.slice(length)
}

describe.each(dialects)('dev on %s', (dialect) => {
  it('pushes, follows the schema, and keeps the last good one through errors and losses', async () => {
    const db = await createDatabase(dialect)
    onTestFinished(() => db.drop())
    const folder = project()
    const server = await folder.serve(['dev', '--db', db.url])
    const edit = (more) => after(server, () => folder.write(SCHEMA, books(more)))
    await server.data('mutation { createBook(data: { id: 1, title: "Emma" }) { id } }')

    expect(await edit('pages Int @default(7)')).toMatch(/Reloaded/)
    const expectPages = async () => expect(await server.data('{ books { pages } }')).toEqual({ books: [{ pages: 7 }] })
    await expectPages()

    expect(await edit('pages Integer')).toMatch(/schema\.prisma:7: error: .*Integer.*last good/s)
    await expectPages()
    expect(await edit('')).toMatch(/could lose data.*pages.*last good/s)
    await expectPages()

    expect(await edit('/// @api.name(length)\npages Int @default(7)')).toMatch(/Reloaded/)
    expect(await server.data('{ books { title length } }')).toEqual({ books: [{ title: 'Emma', length: 7 }] })
    expect((await server.stop('SIGINT')).status).toBe(0)
  })
})

it('dev has GraphiQL, the diagram and explain, allows localhost origins, and follows a folder and the config', async () => {
  const folder = project({
    'models/books.prisma': books(),
    'heirloom.config.ts': 'export default { schema: "models" }',
  })
  const server = await folder.serve(['dev'])
  const diagram = new URL('/diagram', server.url).href
  expect(folder.has('prisma/dev.db')).toBe(true)
  expect((await server.run('{ books { id } }')).extensions.sql).toHaveLength(1)
  expect((await send(server.url, { headers: { accept: 'text/html' } })).text.includes('<title>Heirloom')).toBe(true)
  expect(server.output.stderr).toContain(diagram)
  expect((await send(diagram, { headers: { host: 'example.com' } })).status).toBe(403)

  const allows = async (origin) =>
    (await server.request('{ __typename }', { headers: { origin } })).headers.has('access-control-allow-origin')
  expect([await allows('http://localhost:5173'), await allows('https://example.com')]).toEqual([true, false])

  expect((await send(diagram)).text.includes('Bookcase')).toBe(false)
  await after(server, () => folder.write('models/cases.prisma', 'model Bookcase {\n  id Int @id\n}'))
  expect(await server.data('{ bookcases { id } }')).toEqual({ bookcases: [] })
  expect((await send(diagram)).text.includes('Bookcase')).toBe(true)

  const configure = (text) => after(server, () => folder.write('heirloom.config.ts', `export default { ${text} }`))
  expect(await configure('schema: "models", limit: {}')).toMatch(/Did you mean "limits".*last good/s)
  await configure('schema: "models", limits: { listRows: 1 }')
  expect(await server.errorCode('{ books(first: 2) { id } }')).toBe('LIMIT_EXCEEDED')
})

it('dev notices a config that is written later, and follows it to another schema', async () => {
  const folder = project({ [SCHEMA]: books(), 'other.prisma': books('pages Int?') })
  const server = await folder.serve(['dev'])
  folder.write('heirloom.config.ts', 'export default { schema: "other.prisma" }')
  await eventually(() => server.data('{ books { pages } }'))
  folder.write('other.prisma', books('pages Int?\nyear Int?'))
  await eventually(async () => expect(await server.data('{ books { year } }')).toEqual({ books: [] }))
})
