// @module-tag slow
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, it, onTestFinished } from 'vitest'
import WebSocket from 'ws'
import { send } from '../server/support.ts'
import { COMMAND, createDatabase, dialects, eventually, SECRET } from '../support/index.ts'
import { books, project, SCHEMA } from './support.ts'

async function library(dialect) {
  const db = await createDatabase(dialect)
  onTestFinished(() => db.drop())
  await db.exec(
    `create table "Book" (id integer primary key, title text not null); insert into "Book" values (1, 'Emma')`,
  )
  return db
}

const EMMA = { data: { books: [{ title: 'Emma' }] } }

describe.each(dialects)('serve on %s', (dialect) => {
  it('takes its dialect from the URL, says where it is, and by default shows nothing but the API', async () => {
    const server = await project().serve(['--db', (await library(dialect)).url])
    expect(await server.run('{ books { title } }')).toEqual(EMMA)
    expect((await send(server.url, { headers: { accept: 'text/html' } })).text).not.toMatch(/<html/i)
    expect((await send(new URL('/diagram', server.url).href)).status).toBe(404)
    expect((await send(server.url, { headers: { host: 'example.com' } })).status).toBe(403)
    const { headers } = await server.request('{ __typename }', { headers: { origin: 'http://localhost:5173' } })
    expect(headers.has('access-control-allow-origin')).toBe(false)
    expect(await server.stop()).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^Heirloom is ready at http:\/\/127\.0\.0\.1:\d+\/graphql\n$/),
      stderr: '',
    })
  })

  it('names each missing table and column, and alters nothing', async () => {
    const db = await library(dialect)
    const folder = project({ [SCHEMA]: `${books('pages Int?')}model Shelf {\n  id Int @id\n}` })
    const message = await folder.fails(['serve', '--db', db.url, '--port', '0'])
    for (const name of ['pages', 'Shelf']) expect(message).toContain(name)
    expect(await db.sql('select * from "Book"')).toEqual([[1, 'Emma']])
  })
})

describe('serve with no schema file', () => {
  it('introspects in memory, and says so', async () => {
    const folder = project({})
    const server = await folder.serve(['--db', (await library('sqlite')).url])
    expect(await server.run('{ books { title } }')).toEqual(EMMA)
    expect(server.output.stderr).toMatch(/introspected in memory/)
    expect(folder.has('prisma')).toBe(false)
  })

  it('does not where a schema was named, or callers are checked', async () => {
    const args = ['serve', '--db', (await library('sqlite')).url, '--port', '0']
    expect(await project({}).fails([...args, '--schema', 'gone.prisma'])).toMatch(/gone\.prisma/)
    expect(await project({}).fails(args, { HEIRLOOM_JWT_SECRET: 'hunter2' })).toMatch(/access rules/)
  })
})

it('serve takes --explain, --open and --prefix, and HEIRLOOM_LOG', async () => {
  const args = ['--db', (await library('sqlite')).url, '--explain', '--open', '--prefix', 'Shop']
  const server = await project().serve(args, { HEIRLOOM_LOG: 'info' })
  // Java's client offers HTTP/2 with every request.
  const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' }
  const headers = { host: 'example.com', 'content-type': 'application/json', 'x-request-id': 'one', ...offer }
  const { data, extensions } = await send(server.url, { headers, body: '{"query":"{ shopBooks { __typename } }"}' })
  expect(data).toEqual({ shopBooks: [{ __typename: 'ShopBook' }] })
  expect(extensions).toEqual({ sql: [{ sql: expect.stringContaining('"Book"'), ms: expect.any(Number), rows: 1 }] })
  expect(JSON.parse((await server.stop()).stderr)).toMatchObject({ level: 'info', requestId: 'one', type: 'query' })
})

it('serve takes its database and its secret from .env, and serves sockets', async () => {
  const folder = project({
    [SCHEMA]: books().replace('model', '/// @api.allow(read, signedIn: true)\nmodel'),
    '.env': `DATABASE_URL="${(await library('sqlite')).url}"\nHEIRLOOM_JWT_SECRET=${SECRET}`,
  })
  const server = await folder.serve([])
  expect(await server.run('{ books { title } }', { claims: { sub: 'ann' } })).toEqual(EMMA)
  expect(await server.data('{ books { title } }')).toEqual({ books: [] })
  const socket = new WebSocket(server.url, 'graphql-transport-ws')
  await once(socket, 'open')
  const [[code], { status }] = await Promise.all([once(socket, 'close'), server.stop()])
  expect([code, status]).toEqual([1001, 0])
})

it('serve listens on port 4000 unless told otherwise', async () => {
  const args = [COMMAND, 'serve', '--db', (await library('sqlite')).url]
  const child = spawn(process.execPath, args, { cwd: project().cwd })
  onTestFinished(() => void child.kill('SIGKILL'))
  let printed = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      printed += text
    })
  }
  // Something else on this machine may have the port.
  await eventually(() => expect(printed).toMatch(/ready at http:\/\/127\.0\.0\.1:4000\/|^Port 4000 on 127\.0\.0\.1/))
})
