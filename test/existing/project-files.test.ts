// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { datasource, scratch } from '../support/index.ts'
import { database, fails, read, serving, succeeds } from './support.ts'

const SCHEMA = `${datasource('sqlite')}\n/// Un café.\nmodel Drink {\n  id Int @id\n  name String @default("thé")\n}\n`
const FOLDER = 'Mes données (été) #1 100%?'

const crlf = (text: string) => text.replaceAll('\n', '\r\n')
const SAVED = {
  'a byte-order mark and CRLF': (text: string) => Buffer.from(`\ufeff${crlf(text)}`),
  'UTF-16': (text: string) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'big-endian UTF-16': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a legacy code page': (text: string) => Buffer.from(crlf(text), 'latin1'),
}

test.each(Object.entries(SAVED))('a project saved with %s, in an odd folder, runs', async (_, save) => {
  const files = {
    'schéma de base/app.prisma': SCHEMA,
    '.env': `# Réglages\nexport NAME=ma\nDATABASE_URL="file:./données/\${NAME} base.db" # ici\n`,
    'prisma.config.ts': `import 'dotenv/config'\nimport { defineConfig, env } from 'prisma/config'\n
      export default defineConfig({ schema: 'schéma de base', datasource: { url: env('DATABASE_URL') } })\n`,
  }
  const root = scratch(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, save(text)])),
  )
  const api = await serving(['dev'], { cwd: path.join(root, FOLDER) })
  expect(await api.data('mutation { createDrink(data: { id: 1 }) { name } }')).toEqual({ createDrink: { name: 'thé' } })
  expect(await api.data('{ __type(name: "Drink") { description } }')).toEqual({ __type: { description: 'Un café.' } })
  expect(fs.existsSync(path.join(root, FOLDER, 'données/ma base.db'))).toBe(true)
})

describe('a project from before Prisma 7', () => {
  test.each([
    ['in the root', { 'schema.prisma': SCHEMA }],
    [
      'in package.json',
      { 'package.json': '\ufeff{ "prisma": { "schema": "db/app.prisma" } }', 'db/app.prisma': SCHEMA },
    ],
  ])('has its schema found %s', async (_, files) => {
    expect((await succeeds(['sdl'], { cwd: scratch(files) })).stdout).toContain('type Drink ')
  })

  test("has prisma/.env read, and a relative SQLite path taken from the schema's folder", async () => {
    const files = { 'schema.prisma': SCHEMA, '.env': 'DATABASE_URL=file:./old.db', 'old.db': '' }
    const root = scratch(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`${FOLDER}/prisma/${name}`, text])),
    )
    const cwd = path.join(root, FOLDER)
    await succeeds(['push'], { cwd })
    expect(fs.readdirSync(cwd)).toEqual(['prisma'])
    expect((await succeeds(['introspect'], { cwd })).stdout).toContain('model Drink')
  })
})

test('a SQLite URL may be escaped, quoted, or carry parameters', async () => {
  const cwd = scratch()
  const file = path.join(cwd, 'ma base é.db')
  fs.copyFileSync((await database('sqlite', 'CREATE TABLE drinks (id integer PRIMARY KEY)')).url.slice(5), file)
  const urls = [pathToFileURL(file).href, 'file:./ma%20base%20%C3%A9.db', '"file:ma base é.db?connection_limit=1"']
  for (const url of urls) expect((await succeeds(['introspect', '--db', url], { cwd })).stdout).toContain('model Drink')
  expect(await fails(['introspect', '--db', 'ma base é.db'], { cwd })).toContain('file:')
})

test('introspect keeps the annotations and the mode of a file that was saved as UTF-16', async () => {
  const db = await database('sqlite', 'CREATE TABLE "Drink" (id integer PRIMARY KEY, name text, size integer)')
  const cwd = scratch({ 'a b.prisma': SAVED['UTF-16'](SCHEMA.replace('model', '/// @api.readonly\nmodel')) })
  fs.chmodSync(path.join(cwd, 'a b.prisma'), 0o600)
  await succeeds(['introspect', '--db', db.url, '--out', 'a b.prisma'], { cwd })
  expect(read(cwd, 'a b.prisma')).toMatch(/Un café.\r\n\/\/\/ @api.readonly\r\nmodel Drink \{[^}]*size/)
  expect(fs.statSync(path.join(cwd, 'a b.prisma')).mode & 0o777).toBe(0o600)
})

test('check reports a faulty filter together with the other errors', async () => {
  const schema = `/// @api.check({ size: { gt: 1 } })\nmodel A {\n id Int @id\n /// @api.hiden\n n Int\n}\n${datasource('sqlite')}`
  const said = await fails(['check'], { cwd: scratch({ 'prisma/schema.prisma': schema }) })
  expect(said.match(/:\d+: error: @api\.\w+/g)).toEqual([':1: error: @api.check', ':4: error: @api.hiden'])
})
