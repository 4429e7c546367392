// @module-tag slow
// Small requests that cause a great deal of work, and large ones of the most wasteful shapes.
import { describe, expect, it } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { send } from '../server/support.ts'
import { dialects } from '../support/index.ts'
import { aliases, LONG_TIMEOUT, useCappedServer } from './support.ts'

const ALL = 'players(first: 10000)'

describe.each(dialects)('a response too large to build, on %s', LONG_TIMEOUT, (dialect) => {
  const server = useCappedServer(dialect)

  it.each([
    ['lists in lists', `{ ${ALL} { team { players { team { players { id } } } } } }`],
    ['one list many times', `{ ${aliases(500, `${ALL} { id }`)} }`],
    ['one field many times in each row', `{ ${ALL} { ${aliases(9000, 'id')} } }`],
    ['one relation many times in each row', `{ ${ALL} { ${aliases(3000, 'team { id }')} } }`],
    ['a long alias in each row', `{ ${ALL} { ${'a'.repeat(1_000_000)}: id } }`],
    ['a large value joined to each row', `{ ${ALL} { team { motto } } }`],
    ['a large value fetched many times', `{ ${aliases(700, 'team(by: { id: 1 }) { motto }')} }`],
    ['a large value under many aliases', `{ teams { ${aliases(2000, 'motto')} } }`],
    ['a large value in a shared list', `{ ${ALL} { team { players(first: 1) { team { motto } } } } }`],
  ])('is refused: %s', async (_, query) => {
    expect(await server.refusal(query)).toMatch(/objects|size limit/)
  })

  it('undoes the mutation that asked for it', async () => {
    await server.refusal(
      `mutation { createTick(data: { id: 1 }) { id } updateTeam(by: { id: 1 }, data: {}) { ${aliases(200, 'motto')} } }`,
    )
    expect(await server.db.sql('select id from "Tick"')).toEqual([])
  })
})

describe('a request too costly to read', LONG_TIMEOUT, () => {
  const server = useCappedServer('sqlite')
  const doubling = times(40, (n) => `fragment F${n} on Team { ...F${n + 1} ... on Team { ...F${n + 1} } }`).join(' ')
  const ids = times(100_000, (n) => n)

  it.each([
    ['a million open selections', '{ a '.repeat(1_000_000), /levels/],
    ['a million open lists', `{ teams(where: ${'['.repeat(1_000_000)}) }`, /levels/],
    ['fragments that double', `{ teams { ...F1 } } ${doubling} fragment F41 on Team { id }`, /fields|repeats/],
    ['a chain of fragments', `{ ...F1 } ${times(5000, (n) => `fragment F${n} on Query { ...F${n + 1} }`)}`, /levels/],
    [
      'one field over and over, each time with more',
      `{ ${times(4000, (n) => `teams(first: 1) { a${n}: id }`)} }`,
      /repeats/,
    ],
    ['millions of comments', `${'#\n'.repeat(3_000_000)}{ __typename }`, /comments/],
    ['millions of written values', `{ teams(where: { id: { in: [${'1 '.repeat(4_000_000)}] } }) { id } }`, /values/],
    ['very many variables', `query (${times(10_001, (n) => `$v${n}: Int`)}) { __typename }`, /variables/],
    [
      'a long list in a fragment that is spread many times',
      `{ ${aliases(2000, 'teams { ...F }')} } fragment F on Team { players(where: { id: { in: [${ids}] } }) { id } }`,
      /written out/,
    ],
    [
      'introspection that multiplies',
      `{ __schema { ${aliases(30, 'types { ...T }')} } } fragment T on __Type { inputFields { type { inputFields { ${aliases(25, 'name')} } } } }`,
      /introspection/,
    ],
  ])('is refused: %s', async (_, query, message) => {
    expect(await server.refusal(query)).toMatch(message)
  })

  it('is refused: a long list in a variable that is used many times', async () => {
    const query = (uses) =>
      `query ($ids: [Int!]) { teams(where: { OR: [${'{ id: { in: $ids } } '.repeat(uses)}] }) { id } }`
    expect(await server.data(query(2), { variables: { ids } })).toEqual({ teams: [{ id: 1 }] })
    expect(await server.refusal(query(5000), { ids })).toMatch(/written out/)
  })

  it.each([
    ['a million open lists', '['.repeat(1_000_000), 'LIMIT_EXCEEDED'],
    ['millions of objects', `[${'{},'.repeat(3_000_000)}{}]`, 'LIMIT_EXCEEDED'],
    ['millions of wrong values', `[${'"",'.repeat(3_000_000)}""]`, 'BAD_USER_INPUT'],
    ['millions of values', `[${'1,'.repeat(5_000_000)}1]`, 'LIMIT_EXCEEDED'],
    ['numbers that no double holds', `[${'1e999,'.repeat(1_700_000)}1]`, 'BAD_USER_INPUT'],
  ])('is refused: variables with %s', async (_, json, code) => {
    const query = 'query ($ids: [Int!]) { teams(where: { id: { in: $ids } }) { id } }'
    const body = `{"query":"${query}","variables":{"ids":${json}}}`
    const answer = await send(server.url, { body, headers: { 'content-type': 'application/json' } })
    expect(answer.code).toBe(code)
    expect(answer.text.length).toBeLessThan(200_000)
  })
})
