// @module-tag slow
import { buildSchema } from 'graphql'
import { expect, it } from 'vitest'
import { books, project, SCHEMA } from './support.ts'

const named = (name) => books().replace('Book', name)

it('init, push, introspect, diagram and sdl work one after the other with no flags', async () => {
  // Not from the bundle, so that these commands are also loaded as a user's are.
  const folder = project({}, [])
  await folder.succeeds(['init'])
  const sdl = await folder.succeeds(['sdl'])
  expect([sdl.stderr, folder.has('prisma/dev.db')]).toEqual(['', false])
  const [, model] = /^model (\w+)/m.exec(
    (await folder.succeeds(['push']).then(() => folder.succeeds(['introspect']))).stdout,
  )
  expect(folder.has('prisma/dev.db')).toBe(true)
  expect(buildSchema(sdl.stdout).getType(model)).toBeDefined()
  expect((await folder.succeeds(['diagram'])).stdout).toMatch(new RegExp(`classDiagram.*${model}`, 's'))
})

it('finds the schema by --schema, then the config, then prisma.config.ts', async () => {
  const folder = project({
    [SCHEMA]: named('Usual'),
    'db/prisma.prisma': named('ByPrisma'),
    'flag.prisma': named('ByFlag'),
    'settings/config.prisma': named('ByConfig'),
    'settings/other.ts': `import { defineConfig } from 'heirloom-graphql'
      const prefix: string = 'My'
      export default defineConfig({ schema: 'config.prisma', prefix })`,
    'prisma.config.ts': `import 'dotenv/config'
      import { defineConfig, env } from 'prisma/config'
      export default defineConfig({ schema: 'db/prisma.prisma', datasource: { url: env('DATABASE_URL') } })`,
  })
  const typeIn = async (...args) =>
    /^type (\w+) implements/m.exec((await folder.succeeds(['sdl', ...args])).stdout)?.[1]
  expect(await typeIn()).toBe('ByPrisma')
  expect(await typeIn('--config', 'settings/other.ts')).toBe('MyByConfig')
  expect(await typeIn('--config', 'settings/other.ts', '--schema', 'flag.prisma')).toBe('MyByFlag')
})

it('finds the database by --db, then the config, then the environment, then .env', async () => {
  const folder = project({ [SCHEMA]: books(), '.env': 'DATABASE_URL=file:dotenv.db' })
  const pushed = async (args, env?) => /(\w+)\.db now/.exec((await folder.succeeds(['push', ...args], env)).stderr)?.[1]
  const env = { DATABASE_URL: 'file:environment.db' }
  expect(await pushed([])).toBe('dotenv')
  expect(await pushed([], env)).toBe('environment')
  folder.write('heirloom.config.ts', 'export default { db: "file:config.db" }')
  expect(await pushed([], env)).toBe('config')
  expect(await pushed(['--db', 'file:flag.db'], env)).toBe('flag')
})

it('lists its commands and its version', async () => {
  const { stdout } = await project().succeeds(['--help'])
  const commands = [...stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name)
  expect(commands).toEqual(['dev', 'serve', 'push', 'introspect', 'check', 'sdl', 'diagram', 'prune', 'init', 'help'])
  expect((await project().succeeds(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+/)
})
