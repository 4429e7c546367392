// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { dialects, eventually, scratch } from '../support/index.ts'
import { BLOG, BLOG_VIEW, header, large, MYSQL, SEVERAL_SCHEMAS } from './old-schemas.ts'
import { database, fails, serving, succeeds } from './support.ts'

const folderOf = (files: Record<string, string>) =>
  scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [`prisma/schema/${name}`, text])))

/** Preloaded in every thread. The one that is given the schema makes a file, and waits until the test removes it. */
const PAUSE_SCHEMA_THREAD = `
  const fs = require('node:fs')
  if (JSON.stringify(require('node:worker_threads').workerData)?.includes('model Part0')) {
    const paused = __filename + '.paused'
    fs.writeFileSync(paused, '')
    while (fs.existsSync(paused)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)
  }`

const RENAME_WITH_PRISMA = `export default {
  extend(builder) {
    builder.mutationField('rename', (t) =>
      t.int({ resolve: async (_root, _args, { prisma }) => (await prisma.part0.updateMany({ data: { name: 'a' } })).count }))
  },
}`

describe.each(dialects)('schemas from Prisma 5 and 6 on %s', (dialect) => {
  test.each(['foreignKeys', 'prisma'])('a folder with relationMode %s pushes, reads and writes', async (mode) => {
    const db = await database(dialect)
    const cwd = folderOf({ 'schema.prisma': header(dialect, `relationMode = "${mode}"`, ', "views"'), ...BLOG })
    const options = { cwd, env: { DATABASE_URL: db.url } }
    await succeeds(['push'], options)
    await db.exec(BLOG_VIEW)
    const [again, api] = await Promise.all([succeeds(['push'], options), serving([], options)])
    expect(again.stderr).toContain('already matches')
    expect(fs.readdirSync(cwd)).toEqual(['prisma'])

    const post = '{ title: "Hi", editor: { create: { id: 5 } }, tags: { create: [{ name: "news" }] } }'
    const { ada, bo } = await api.data(`mutation {
      ada: createUsers(data: { email: "ada@example.com", role: admin, posts: { create: [${post}] } }) { id }
      bo: createUsers(data: { email: "bo@example.com", votes: { create: [{ post_id: 1 }] } }) { id } }`)
    const query = `{ tags { posts { editor_id author { role settings } votes { user { email } } } } postCounts { author_id posts } }`
    expect(await api.data(query)).toEqual({
      tags: [
        {
          posts: [
            {
              editor_id: 5,
              author: { role: 'admin', settings: { theme: 'dark' } },
              votes: [{ user: { email: 'bo@example.com' } }],
            },
          ],
        },
      ],
      postCounts: [{ author_id: ada.id, posts: 1 }],
    })

    // The referential actions hold, whether or not the database knows of them.
    const remove = ({ id }: { id: string }) => `mutation { deleteUsers(by: { id: "${id}" }) { id } }`
    expect(await api.errorCode(remove(bo))).toBe('FOREIGN_KEY_VIOLATION')
    await api.data('mutation { deleteEditor(by: { id: 5 }) { id } }')
    expect(await db.sql('SELECT editor_id FROM blog_post')).toEqual([[null]])
    await api.data(remove(ada))
    for (const table of ['blog_post', 'post_vote', '"_blog_postTotag"'])
      expect([table, await db.sql(`SELECT * FROM ${table}`)]).toEqual([table, []])
  })

  test('300 models in 37 files push, read and write, and reads go on while Prisma Client is built', async () => {
    const models = large(300)
    const files = Array.from({ length: 36 }, (_, file) => [
      `part${file}.prisma`,
      models.filter((_, index) => index % 36 === file).join('\n'),
    ])
    const db = await database(dialect)
    const cwd = folderOf({ 'schema.prisma': header(dialect), ...Object.fromEntries(files) })
    fs.writeFileSync(path.join(cwd, 'heirloom.config.mjs'), RENAME_WITH_PRISMA)
    await succeeds(['push', '--db', db.url], { cwd })
    const preload = path.join(scratch({ 'pause.cjs': PAUSE_SCHEMA_THREAD }), 'pause.cjs')
    const paused = `${preload}.paused`
    const api = await serving(['--db', db.url], { cwd, env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } })
    onTestFinished(() => fs.rmSync(paused, { force: true }))
    const count = '{ part0sAggregate { count } }'
    await api.data(count)

    await api.data(
      'mutation { createPart0(data: { name: "x", parts2: { create: [{ id: 1, name: "b", parts5: { create: [{ id: 1, name: "c" }] } }] } }) { id } }',
    )
    expect(fs.existsSync(paused), 'a generated mutation does not need Prisma Client').toBe(false)

    let written = false
    const write = api.data('mutation { rename }').finally(() => {
      written = true
    })
    // Were Prisma Client built on the main thread, the write would end with no thread paused.
    await eventually(() => expect(written || fs.existsSync(paused)).toBe(true))
    for (let reads = 0; reads < 50; reads++) await api.data(count)
    expect(written).toBe(false)
    fs.rmSync(paused)
    await write
    expect(await api.data('{ part5s { state parent { parent { name } } } part299s { id } }')).toEqual({
      part5s: [{ state: 'OPEN', parent: { parent: { name: 'a' } } }],
      part299s: [],
    })
  }, 240_000)
})

test('several database schemas, with one table name in two, push, read and write', async () => {
  const db = await database('postgresql')
  const options = { cwd: scratch({ 'prisma/schema.prisma': SEVERAL_SCHEMAS }), env: { DATABASE_URL: db.url } }
  await succeeds(['push'], options)
  await db.exec(`INSERT INTO shop."Place" VALUES (1, '(1,2)')`)
  const [again, api] = await Promise.all([succeeds(['push'], options), serving([], options)])
  expect(again.stderr).toContain('already matches')
  await api.data(`mutation { createAccount(data: {
    plans: [PAID], buyers: { create: [{ plan: PAID }] }, groups: { create: [{ id: 1 }] } }) { id } }`)
  await api.data('mutation { updateBuyer(by: { id: 1 }, data: { plan: FREE }) { id } }')
  const query = '{ buyers(where: { plan: { equals: FREE } }) { id account { plans groups { id } } } places { id } }'
  expect(await api.data(query)).toEqual({
    buyers: [{ id: '1', account: { plans: ['PAID'], groups: [{ id: 1 }] } }],
    places: [{ id: 1 }],
  })
  expect(api.output.stderr).toMatch(/warning: .*Place/)
})

test('a MySQL schema prints its SDL, and serve says which databases it supports', async () => {
  const cwd = scratch({ 'prisma/schema.prisma': MYSQL })
  const env = { DATABASE_URL: 'mysql://root:hunter2@localhost/app' }
  expect((await succeeds(['sdl'], { cwd, env })).stdout).toMatch(/type Link implements Node \{[^}]*live: Boolean!/)
  for (const options of [{ cwd }, { cwd, env }]) {
    const said = await fails(['serve', '--port', '0'], options)
    expect(said).toMatch(/mysql.*Heirloom serves PostgreSQL .* and SQLite/)
    expect(said).not.toContain('hunter2')
  }
})
