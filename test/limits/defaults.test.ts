// @module-tag slow
import { describe, expect, it } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { send } from '../server/support.ts'
import { dialects } from '../support/index.ts'
import { aliases, LONG_TIMEOUT, series, useCappedServer } from './support.ts'

const MEGABYTE = 2 ** 20

describe.each(dialects)('at each default limit, and one past it, on %s', LONG_TIMEOUT, (dialect) => {
  const server = useCappedServer(dialect)
  const ticks = async () => Number((await server.db.sql('select count(*) from "Tick"'))[0][0])

  it('rows in a list', async () => {
    expect((await server.data('{ players(where: { id: { gt: 1 } }) { id } }')).players).toHaveLength(10_000)
    expect(await server.refusal('{ players { id } }')).toMatch(/players.*10,?000/)
    expect(await server.refusal('{ players(first: 10001) { id } }')).toMatch(/first/)
  })

  it('objects in a response', async () => {
    // Each player brings 19 more objects, and the response itself is one.
    const query = (more) =>
      `{ players(first: 9999) { team { players(first: 18) { id } } } rest: players(first: ${more}) { id } }`
    expect((await server.data(query(19))).players[9998].team.players).toHaveLength(18)
    expect(await server.refusal(query(21))).toMatch(/200000 objects/)
  })

  it('bytes in a response', async () => {
    const query = (count) => `{ players(first: ${count}) { team { motto } } }`
    expect((await server.data(query(99))).players[98].team.motto).toHaveLength(MEGABYTE)
    expect(await server.refusal(query(100))).toMatch(/size limit/)
  })

  it('depth of a selection', async () => {
    const query = (leaf) =>
      `{ player(by: { id: 1 }) { ${'team { players(first: 1) { '.repeat(9)}${leaf}${' } }'.repeat(9)} } }`
    expect(JSON.stringify(await server.data(query('id')))).toContain('{"id":1}')
    expect(await server.refusal(query('team { id }'))).toMatch(/20 levels/)
  })

  it('nesting of a filter, written out and as a variable', async () => {
    const nested = (levels) => (levels === 2 ? { id: { equals: 1 } } : { AND: [nested(levels - 1)] })
    const written = (levels) => `{ teams(where: ${JSON.stringify(nested(levels)).replaceAll('"', '')}) { id } }`
    const query = 'query ($where: TeamWhere) { teams(where: $where) { id } }'
    expect(await server.data(written(64))).toEqual({ teams: [{ id: 1 }] })
    expect(await server.data(query, { variables: { where: nested(64) } })).toEqual({ teams: [{ id: 1 }] })
    expect(await server.refusal(written(65))).toMatch(/64 levels/)
    expect(await server.refusal(query, { where: nested(65) })).toMatch(/64 levels/)
  })

  it('fields in an operation', async () => {
    const query = (count) => `{ team(by: { id: 1 }) { ...F } } fragment F on Team { ${aliases(count - 1, 'id')} }`
    expect(Object.keys((await server.data(query(10_000))).team)).toHaveLength(9999)
    expect(await server.refusal(query(10_001))).toMatch(/10000 fields/)
  })

  it('fields in an operation, where fragments double', async () => {
    const doubling = times(13, (n) => `fragment F${n} on Team { ...F${n - 1} ...F${n - 1} }`)
    const query = (more) =>
      `{ team(by: { id: 1 }) { ...F13 ${'id '.repeat(more)} } } ${doubling} fragment F0 on Team { id }`
    expect(await server.data(query(9999 - 2 ** 13))).toEqual({ team: { id: 1 } })
    expect(await server.refusal(query(10_000 - 2 ** 13))).toMatch(/10000 fields/)
  })

  it.each(['teams(first: 1) { id }', '...F', '... on Query { ...F }'])(
    'fields, where %s is written over and over',
    async (text) => {
      const query = (count) => `{ ...F ${`${text} `.repeat(count - 1)} } fragment F on Query { teams(first: 1) { id } }`
      expect(await server.data(query(5000))).toEqual({ teams: [{ id: 1 }] })
      expect(await server.refusal(query(5001))).toMatch(/10000 fields/)
    },
  )

  it('values in one in', async () => {
    const query = 'query ($ids: [Int!]) { playersAggregate(where: { id: { in: $ids } }) { count } }'
    const ids = (count) => ({ ids: times(count, (n) => n) })
    expect(await server.data(query, { variables: ids(100_000) })).toEqual({ playersAggregate: { count: 10_001 } })
    expect(await server.refusal(query, ids(100_001))).toMatch(/100000/)
  })

  it('rows named in an input', async () => {
    const parts = (total) =>
      times(Math.ceil(total / 10_000), (part) =>
        times(Math.min(10_000, total - (part - 1) * 10_000), (n) => ({ id: part * 10_000 + n })),
      )
    const operation = (total) => {
      const lists = parts(total)
      const declared = lists.map((_, n) => `$p${n}: [TickCreate!]!`)
      const fields = lists.map((_, n) => `p${n}: createTicks(data: $p${n}) { id }`)
      return [`mutation (${declared}) { ${fields} }`, Object.fromEntries(lists.map((list, n) => [`p${n}`, list]))]
    }
    expect(await server.refusal(...operation(50_001))).toMatch(/50000 rows/)
    expect(await ticks()).toBe(0)
    const [under, variables] = operation(50_000)
    await server.data(under, { variables })
    expect(await ticks()).toBe(50_000)
  })

  it('rows that one list of an input names', async () => {
    await server.db.exec('delete from "Tick"')
    const query = 'mutation ($data: [TickCreate!]!) { createTicks(data: $data) { id } }'
    const rows = (count) => ({ data: times(count, (id) => ({ id })) })
    expect(await server.refusal(query, rows(50_001))).toMatch(/50000 rows/)
    expect((await server.data(query, { variables: rows(50_000) })).createTicks).toHaveLength(50_000)
  })

  it('rows that an operation changes', async () => {
    await server.db.exec(`delete from "Tick"; insert into "Tick" ${series(100_001)} select i, null from n`)
    const query = (from) => `mutation { updateTicks(where: { id: { gte: ${from} } }, data: { flag: 1 }) { count } }`
    expect(await server.refusal(query(1))).toMatch(/100000 rows/)
    expect(await server.db.sql('select id from "Tick" where flag = 1 limit 1')).toEqual([])
    expect(await server.data(query(2))).toEqual({ updateTicks: { count: 100_000 } })
  })

  it.each([
    ['declared', {}],
    ['sent in chunks', { 'transfer-encoding': 'chunked' }],
  ])('bytes in a body, %s', async (_, more) => {
    const headers = { 'content-type': 'application/json', ...more }
    const sized = (bytes) =>
      send(server.url, { body: '{"query":"{ __typename }"}'.padEnd(bytes), headers, agent: undefined })
    expect((await sized(10 * MEGABYTE)).data).toEqual({ __typename: 'Query' })
    expect(await sized(10 * MEGABYTE + 1)).toMatchObject({ status: 413, code: 'LIMIT_EXCEEDED' })
  })
})
