// @module-tag slow
import { describe, expect, test } from 'vitest'
import { datasource, dialects, heirloom, nextMillisecond, scratch, useGateway } from '../support/index.ts'
import { changeLog, latestCursor, transports } from './support.ts'

const schema = `${changeLog()}
/// @api.history
model Counter {
  id Int @id
  value Int
}`

const EXPIRED = {
  message: expect.stringMatching(/pruned/),
  extensions: { code: 'BAD_USER_INPUT', reason: 'CURSOR_EXPIRED' },
}

describe.each(dialects)('pruning on %s', (dialect) => {
  const api = useGateway({ dialect, schema })
  async function set(value) {
    await api.data(
      `mutation { upsertCounter(by: { id: 1 }, create: { id: 1, value: ${value} }, update: { value: ${value} }) { id } }`,
    )
    await nextMillisecond()
    return (await api.data('{ changes { cursor at } }')).changes.at(-1)
  }
  const since = (cursor) => `{ changes${cursor ? `(after: "${cursor}")` : ''} { after } }`
  const values = async (cursor?) => (await api.data(since(cursor))).changes.map(({ after }) => after.value)
  const run = (...args) =>
    heirloom(['prune', '--db', api.db.url, ...args], {
      cwd: scratch({ 'prisma/schema.prisma': `${schema}\n${datasource(dialect)}` }),
    })

  test('a cursor works if nothing after it was pruned, and is refused otherwise', async () => {
    const start = await latestCursor(api)
    const [one, two, three] = [await set(1), await set(2), await set(3)]
    expect(await api.gateway.pruneHistory(three.at)).toBe(2)
    expect(await values()).toEqual([3])
    expect(await values(two.cursor)).toEqual([3])
    for (const cursor of [start, one.cursor]) expect(await api.error(since(cursor))).toMatchObject(EXPIRED)
    expect(await api.error(`{ counters { history(after: "${one.cursor}") { at } } }`)).toMatchObject(EXPIRED)
    const stream = await transports.SSE(await api.listen(), `subscription { changes(after: "${one.cursor}") { at } }`)
    await stream.ended
    expect(stream.results).toMatchObject([{ errors: [EXPIRED] }])

    const asOf = (at) => `{ counter(by: { id: 1 }, asOf: "${at}") { value } }`
    expect(await api.data(asOf(two.at))).toEqual({ counter: { value: 2 } })
    expect((await api.error(asOf(one.at))).message).toMatch(/history up to .* has been pruned/)
  })

  test('the command prunes it all, leaves no value behind, and the log goes on', async () => {
    const last = await latestCursor(api)
    expect(await run('--keep-days', '1')).toMatchObject({ status: 0, stderr: 'Pruned 0 events.\n' })
    expect(await run('--keep-days', '0')).toMatchObject({ status: 0, stderr: 'Pruned 1 event.\n' })
    expect(await api.sql('SELECT action, key, before, after FROM "ChangeLog"')).toEqual([['PRUNED', '', null, null]])
    expect(await latestCursor(api)).toBe(last)
    await set(4)
    expect(await values(last)).toEqual([4])
  })

  test('a log of more events than one transaction takes is pruned whole', async () => {
    const data = Array.from({ length: 6000 }, (_, n) => ({ id: n + 2, value: 0 }))
    await api.data('mutation ($data: [CounterCreate!]!) { createCounters(data: $data) { id } }', {
      variables: { data },
    })
    expect(await api.gateway.pruneHistory(new Date(Date.now() + 1000))).toBe(6001)
  })

  test('old rows that were deleted by hand leave no silent gap either', async () => {
    const start = await latestCursor(api)
    await set(5)
    await set(6)
    await api.exec('DELETE FROM "ChangeLog" WHERE id < (SELECT max(id) FROM "ChangeLog")')
    expect(await api.error(since(start))).toMatchObject(EXPIRED)
  })

  test('the command says what it lacks', async () => {
    expect(await run()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/either --before DATE or --keep-days/),
    })
    expect(await run('--before', 'May')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/"May" is not a date/),
    })
  })
})
