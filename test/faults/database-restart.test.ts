// @module-tag slow
import { expect, it, onTestFinished } from 'vitest'
import { startPostgres } from '../../scripts/postgres.mjs'
import { times } from '../fixtures/rows.ts'
import { NOTES } from '../server/support.ts'
import { createDatabase, datasource, eventually, heirloom, scratch, serve } from '../support/index.ts'
import { noteIds, probe } from './support.ts'

/** Two rows at a time, so that half a transaction would show. */
const WRITE = `mutation ($a: Int!, $b: Int!) {
  a: createNote(data: { id: $a, owner: "", text: "" }) { id }
  b: createNote(data: { id: $b, owner: "", text: "" }) { id }
}`

it('keeps every acknowledged write through a stop and a crash of PostgreSQL under load', {
  timeout: 240_000,
}, async () => {
  const postgres = await startPostgres()
  onTestFinished(() => postgres.remove())
  const db = await createDatabase('postgresql', postgres.url)
  const cwd = scratch({ 'prisma/schema.prisma': datasource('postgresql') + NOTES })
  const env = { DATABASE_URL: db.url.replace('@', ':hunter2@') }
  await heirloom(['push'], { cwd, env })
  const server = await serve([], { cwd, env })
  onTestFinished(() => void server.stop('SIGKILL'))

  const acknowledged = []
  const failed = []
  const inDoubt = []
  const codes = new Set()
  let next = 1
  let loading = true
  onTestFinished(() => {
    loading = false
  })
  const load = times(4, async () => {
    while (loading) {
      const id = next++
      const answers = await Promise.all([
        server.run(WRITE, { variables: { a: id, b: -id } }),
        server.run('{ notes(first: 1) { id } }'),
      ])
      for (const { extensions } of answers.flatMap(({ errors = [] }) => errors)) codes.add(extensions.code)
      const [error] = answers[0].errors ?? []
      ;(!error ? acknowledged : /may or may not/.test(error.message) ? inDoubt : failed).push(id)
    }
  })
  const grows = async (list) => {
    const { length } = list
    await eventually(() => expect(list.length).toBeGreaterThan(length + 20))
  }

  for (const mode of ['fast', 'immediate']) {
    await grows(acknowledged)
    await postgres.stop(mode)
    await grows(failed)
    expect([await probe(server.url, '/ready'), await probe(server.url, '/health')]).toEqual([503, 200])
    await postgres.start()
    await eventually(async () => expect(await probe(server.url, '/ready')).toBe(200))
  }
  await grows(acknowledged)
  loading = false
  await Promise.all(load)

  const stored = new Set(await noteIds(db))
  expect(acknowledged.filter((id) => !stored.has(id))).toEqual([])
  expect(failed.filter((id) => stored.has(id))).toEqual([])
  expect([...stored].filter((id) => !stored.has(-id))).toEqual([])
  expect([...codes]).toEqual(['UNAVAILABLE'])

  const { status, stderr } = await server.stop()
  expect(status).toBe(0)
  const lines = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(lines[0]).toMatchObject({ level: 'warn', requestId: expect.any(String), cause: expect.any(String) })
  expect(stderr).not.toContain('hunter2')
})
