// @module-tag slow
// Each gets exit status 1 and one message, with no stack and no password: `fails` checks those.
import net from 'node:net'
import { expect, inject, it } from 'vitest'
import { listening } from '../server/support.ts'
import { books, project, SCHEMA } from './support.ts'

const PORT = ['--port', '0']
const config = (text) => ({ 'heirloom.config.ts': text })

it.each([
  ['an unknown command', ['serv'], {}, /unknown command 'serv'.*serve/s],
  ['an unknown flag that holds a password', ['serve', '--url=postgresql://app:hunter2@db/app'], {}, /unknown option/],
  ['a port that is none', ['serve', '--port', '70000'], {}, /0 to 65535/],
  ['a prefix that is no name', ['sdl', '--prefix', '1-a'], {}, /prefix.*letter/],
  ['a missing schema', ['check', '--schema', 'gone.prisma'], {}, /gone\.prisma/],
  [
    'a schema that is not Prisma',
    ['dev', ...PORT],
    { [SCHEMA]: books('pages Integer') },
    /schema\.prisma:7: error: .*Integer/,
  ],
  ['a database of another kind', ['push', '--db', 'mysql://app:hunter2@db/app'], {}, /mysql:.*PostgreSQL.*SQLite/],
  ['a URL that cannot be read', ['serve', '--db', 'postgresql://app:hunter2/@db/app'], {}, /percent-encoded/],
  ['a SQLite file that is not there', ['serve', ...PORT], {}, /dev\.db does not exist.*heirloom push/],
  [
    'a file that is no database',
    ['serve', ...PORT],
    { 'prisma/dev.db': 'text '.repeat(100) },
    /dev\.db.*not a database/,
  ],
  ['a replica of SQLite', ['serve', '--replica', 'file:b.db', ...PORT], {}, /Replicas need PostgreSQL/],
  ['a public address with no rules', ['serve', '--host', '0.0.0.0', ...PORT], {}, /no access rules.*--open/],
  ['a missing config', ['sdl', '--config', 'gone.ts'], {}, /no config file at gone\.ts/],
  ['a config that does not parse', ['sdl'], config('export default {'), /Cannot load heirloom\.config\.ts/],
  ['a config that throws', ['sdl'], config('throw new Error("No key.")'), /heirloom\.config\.ts: No key/],
  ['a misspelt option', ['serve'], config('export default { limits: { dept: 3 } }'), /limits\.dept.*"depth"/],
])('%s', async (_, args, files, message) => {
  expect(await project({ [SCHEMA]: books(), ...files }).fails(args)).toMatch(message)
})

it('no schema at all', async () => {
  expect(await project({}).fails(['dev', ...PORT])).toMatch(/prisma\/schema\.prisma/)
})

it('several model errors, each with its line and a hint', async () => {
  const folder = project({ [SCHEMA]: books('/// @api.hiden\npages Int\n/// @api.readonli\nyear Int') })
  expect(await folder.fails(['check'])).toMatch(
    /^prisma\/schema\.prisma:7: error: .*\n {2}hint: .*hidden.*\nprisma\/schema\.prisma:9: error: .*\n {2}hint: .*readonly.*\n$/,
  )
})

it.each(['serve', 'push', 'check', 'introspect'])('a database that hangs up, for %s', async (command) => {
  const port = await listening(net.createServer((socket) => socket.destroy()))
  const message = await project().fails([command, '--db', `postgresql://app:hunter2@127.0.0.1:${port}/app`])
  expect(message).toMatch(new RegExp(`^Cannot open the database postgresql://app@127.0.0.1:${port}/app: .+\n$`))
})

it('a database that never answers', async () => {
  const port = await listening(net.createServer((socket) => socket.resume()))
  const url = `postgresql://app:hunter2@127.0.0.1:${port}/app?connect_timeout=1`
  expect(await project().fails(['serve', '--db', url])).toMatch(/^Cannot open the database .*timeout/)
})

it('a user that the database does not know', async () => {
  const url = Object.assign(new URL(inject('postgres')), { username: 'stranger', password: 'hunter2' })
  expect(await project().fails(['serve', '--db', url.href])).toMatch(/^Cannot open the database .*"stranger"/)
})

it('a busy port', async () => {
  const port = await listening(net.createServer())
  const message = await project().fails(['dev', '--port', String(port)])
  expect(message).toMatch(new RegExp(`\nPort ${port} on 127.0.0.1 is already in use.*--port.\n$`))
})
