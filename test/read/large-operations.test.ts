// @module-tag slow
import { describe, expect, it } from 'vitest'
import { fleetSchema, storeFleet, strategies } from '../fixtures/fleet/index.ts'
import { sampleFleet } from '../fixtures/fleet/sample.ts'
import { inserts, times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, values } from '../support/queries.ts'

const nest = (depth, wrap, inner) => times(depth, () => wrap).reduce((text, around) => around(text), inner)
const concrete = strategies.find((strategy) => strategy.concrete)

describe.each(dialects)('very large operations on %s', (dialect) => {
  const api = useGateway({ dialect, schema: fleetSchema(concrete), seed: storeFleet(concrete, sampleFleet()) })
  const south = (inner) => `{ depot(by: { id: 2 }) { ${inner} } }`

  it('follows more to-ones than one statement can join', async () => {
    const periods = times(100, (n) => `p${n}: rate(at: "${1900 + n}-01-01") { id }`)
    expect(await values(api, south(`${periods.join(' ')} parent { name }`))).toEqual([
      ...times(100, () => null),
      'North',
    ])
  })

  it('takes thousands of aliases of one field', async () => {
    for (const field of ['name', 'region', 'address { city }', 'parent { region }']) {
      const [one] = await values(api, south(field))
      expect(await values(api, south(times(2500, (n) => `a${n}: ${field}`).join(' '))), field).toEqual(
        times(2500, () => one),
      )
    }
  })

  it('takes thousands of aliases of one aggregate', async () => {
    const sums = times(2500, (n) => `a${n}: avg { rank }`).join(' ')
    expect(await values(api, `{ depotsAggregate { ${sums} } }`)).toEqual(times(2500, () => 1.5))
  })

  it('takes thousands of alternatives, and a deeply nested filter', async () => {
    const variables = { where: { OR: times(5000, (n) => ({ rank: { equals: n + 1 } })) } }
    expect(await values(api, 'query ($where: DepotWhere) { depots(where: $where) { name } }', { variables })).toEqual([
      'North',
    ])
    expect(
      await values(
        api,
        `{ depots(where: ${nest(60, (inner) => `{ NOT: ${inner} }`, '{ rank: { equals: 1 } }')}) { name } }`,
      ),
    ).toEqual(['South'])
    const there = nest(10, (inner) => `{ parent: { children: { some: ${inner} } } }`, '{ rank: { equals: 1 } }')
    expect(await values(api, `{ depots(where: ${there}) { name } }`)).toEqual(['South'])
  })

  it('refuses a filter that multiplies over the tables of an interface', () => {
    const where = nest(15, (inner) => `{ vehicles: { some: { depot: ${inner} } } }`, '{ rank: { equals: 1 } }')
    return expectError(api, `{ depots(where: ${where}) { name } }`, 'LIMIT_EXCEEDED', /tables/)
  })

  it('refuses an order through more tables than a statement can join', () =>
    expectError(
      api,
      `{ depots(orderBy: ${nest(62, (inner) => `{ parent: ${inner} }`, '{ name: ASC }')}) { name } }`,
      'LIMIT_EXCEEDED',
      /orderBy/,
    ))

  it('sorts by a repeated field once', async () => {
    const variables = { order: [...times(3000, () => ({ rank: 'DESC' })), { rank: 'ASC' }] }
    const query = 'query ($order: [DepotOrder!]) { depotsConnection(orderBy: $order) { nodes { name } } }'
    expect(await values(api, query, { variables })).toEqual(['Empty', 'North', 'South'])
  })
})

describe.each(dialects)('a filter as deep as the limit allows on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `model Link {
      id     Int    @id
      nextId Int?
      next   Link?  @relation("Chain", fields: [nextId], references: [id])
      before Link[] @relation("Chain")
    }`,
    seed: inserts({ Link: times(62, (id) => ({ id, nextId: id > 1 ? id - 1 : null })) }),
  })

  it.each([
    ['to-ones', 60, (inner) => `{ next: ${inner} }`, 1, [61]],
    ['some', 30, (inner) => `{ before: { some: ${inner} } }`, 32, [2]],
    ['every', 30, (inner) => `{ before: { every: ${inner} } }`, 32, [2, ...times(30, (n) => n + 32)]],
  ])('passes through %s', async (_, depth, wrap, id, expected) => {
    const where = nest(depth, wrap, `{ id: { equals: ${id} } }`)
    expect(await values(api, `{ links(where: ${where}) { id } }`)).toEqual(expected)
  })
})

const kinds = times(80, (n) => `Kind${n}`)
const wide = `/// @api.abstract
model Thing {
  id Int @id
  ${kinds.map((kind) => `as${kind} ${kind}?`).join('\n')}
}
${kinds.map((kind) => `/// @api.base(Thing)\nmodel ${kind} {\n id Int @id\n thing Thing @relation(fields: [id], references: [id])\n size Int\n}`).join('\n')}`

describe.each(dialects)('a hierarchy of 80 tables on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: wide,
    ddl: `create table "Thing" (id int primary key); ${kinds.map((kind) => `create table "${kind}" (id int primary key, size int not null);`).join('')}`,
    seed: inserts({ Thing: [{ id: 1 }, { id: 2 }], Kind1: [{ id: 1, size: 5 }], Kind80: [{ id: 2, size: 7 }] }),
  })

  it('reads, filters and sorts them all', async () => {
    const fragments = kinds.map((kind) => `... on ${kind} { size }`).join(' ')
    const where = `{ _as: { ${kinds.map((kind) => `${kind}: { size: { gt: 1 } }`)} } }`
    const query = `{ things(where: ${where}, orderBy: { _as: { Kind80: { size: ASC } } }) { __typename ${fragments} } }`
    expect(await values(api, query)).toEqual(['Kind80', 7, 'Kind1', 5])
  })
})
