// @module-tag slow
// Whatever is kept between requests has a bound, so that asking something new each time cannot fill the heap.
import { expect, it, onTestFinished } from 'vitest'
import { rateLimiter } from '../../src/server/access/rate-limit.ts'
import { gatewayFor, NOTES } from '../server/support.ts'
import { datasource, scratch, serve } from '../support/index.ts'
import { LONG_TIMEOUT } from './support.ts'

it('a server with a small heap outlives a stream of new operations', LONG_TIMEOUT, async () => {
  const { db } = await gatewayFor()
  const cwd = scratch({ 'prisma/schema.prisma': datasource('sqlite') + NOTES })
  const server = await serve(['--db', db.url], { cwd, flags: ['--max-old-space-size=256'] })
  onTestFinished(() => void server.stop('SIGKILL'))
  // Parsed, each of these takes about four megabytes.
  const comments = '#\n'.repeat(45_000)
  for (let n = 1; n <= 100; n++)
    expect((await server.data(`query Q${n} { notes { id } } ${comments}`)).notes).toHaveLength(2)
})

it('the rate limit forgets the callers that it saw longest ago', () => {
  const count = rateLimiter({ requests: 1, seconds: 3600 })
  const ask = (sub) => count({ claims: { sub }, incoming: { id: '', header: () => undefined } })
  ask('first')
  expect(() => ask('first')).toThrow(/Try again/)
  for (let n = 0; n < 100_000; n++) ask(n)
  expect(() => ask('first')).not.toThrow()
})

it('a PostgreSQL connection keeps at most 200 prepared statements', async () => {
  const api = await gatewayFor({ dialect: 'postgresql', via: (url) => `${url}?connection_limit=1` })
  // The bits of `n` choose the operators, so each query has a statement of its own.
  for (let n = 1; n <= 250; n++) {
    const conditions = [...n.toString(2)].map((bit) => `{ id: { ${bit === '1' ? 'gt' : 'lt'}: 0 } }`)
    await api.data(`{ notes(where: { OR: [${conditions}] }) { id } }`)
  }
  expect(await api.database.query('select count(*) from pg_prepared_statements', [])).toEqual([['200']])
})
