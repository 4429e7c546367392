import { describe, expect, it } from 'vitest'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { sampleFleet } from '../fixtures/fleet/sample.ts'
import { executeWithGraphqlJs } from '../fixtures/random/compare.ts'
import { useGateway } from '../support/index.ts'

const cases = strategiesAndDialects.filter(([name]) => ['table per type', 'table per concrete type'].includes(name))

describe.each(cases)('selections under %s on %s', (_, dialect, strategy) => {
  const api = useGateway({ dialect, schema: fleetSchema(strategy), seed: storeFleet(strategy, sampleFleet()) })

  /** Compares as text, so the order of fields counts too. */
  async function expectData(query, data, variables = {}) {
    expect(JSON.stringify(await api.data(query, { variables }))).toBe(JSON.stringify(data))
    expect(JSON.stringify(await executeWithGraphqlJs(api, query, variables))).toBe(JSON.stringify({ data }))
  }

  it('answers one relation twice, under aliases with other arguments', () =>
    expectData(
      '{ depot(by: { id: 1 }) { a: vehicles(first: 1, orderBy: { label: ASC }) { label } b: vehicles(first: 1, orderBy: { label: DESC }) { id } } }',
      { depot: { a: [{ label: 'bike' }], b: [{ id: 3 }] } },
    ))

  it('follows @skip and @include from one request to the next', async () => {
    const query = `query ($flag: Boolean!) { bikes { id ...More @skip(if: $flag) gears @include(if: $flag) } }
      fragment More on Vehicle { depot { name } }`
    for (const flag of [true, false, true]) {
      await expectData(query, { bikes: [flag ? { id: 1, gears: 21 } : { id: 1, depot: { name: 'North' } }] }, { flag })
    }
  })

  it('merges a field from two fragments, for the types that have both', () =>
    expectData(
      `{ vehicles(where: { depotId: { equals: 1 } }, orderBy: { label: ASC }, first: 2) { ...A ...B } }
       fragment A on Vehicle { depot { name tagged: notes { id } } } fragment B on Car { seats depot { rank tagged: notes { text } } }`,
      {
        vehicles: [
          { depot: { name: 'North', tagged: [{ id: 1 }] } },
          { depot: { name: 'North', tagged: [{ id: 1, text: 'on north' }], rank: 2 }, seats: 6 },
        ],
      },
    ))

  it('lets sibling types give one alias to different fields', () =>
    expectData(
      '{ vehicles(orderBy: { label: ASC }, first: 2) { ... on Bike { n: gears } ... on Taxi { n: seats } } }',
      {
        vehicles: [{ n: 21 }, { n: 6 }],
      },
    ))

  it('gives an empty object for a row that no fragment fits', () =>
    expectData('{ motors(first: 2, orderBy: { label: ASC }) { ... on Taxi { licence } } }', {
      motors: [{ licence: 'T1' }, {}],
    }))

  it("takes aliases that are other fields' names, or Object's", () =>
    expectData('{ bikes { label: gears gears: label constructor: id toString: depot { then: name } } }', {
      bikes: [{ label: 21, gears: 'bike', constructor: 1, toString: JSON.parse('{ "then": "North" }') }],
    }))

  it('keeps __proto__ as a plain alias', () =>
    expectData(
      '{ bikes { __proto__: depot { name } } }',
      JSON.parse('{ "bikes": [{ "__proto__": { "name": "North" } }] }'),
    ))

  it('answers aliases, fragments and __typename in connections and aggregates', () =>
    expectData(
      `{ __typename ... { bikesConnection { __typename a: nodes { id } b: nodes { gears } edges { __typename x: node { id } y: node { label } }
         ... on BikeConnection { n: totalCount } info: pageInfo { __typename more: hasNextPage } } }
         bikesAggregate { __typename a: sum { g: gears } b: sum { price } } bikesGroups(by: [gears]) { __typename k: key { g: gears } } }`,
      {
        __typename: 'Query',
        bikesConnection: {
          __typename: 'BikeConnection',
          a: [{ id: 1 }],
          b: [{ gears: 21 }],
          edges: [{ __typename: 'BikeEdge', x: { id: 1 }, y: { label: 'bike' } }],
          n: 1,
          info: { __typename: 'PageInfo', more: false },
        },
        bikesAggregate: { __typename: 'BikeAggregate', a: { g: '21' }, b: { price: '0.1' } },
        bikesGroups: [{ __typename: 'BikeGroup', k: { g: 21 } }],
      },
    ))

  it("uses a variable's default until one is given", async () => {
    const query =
      'query ($where: DepotWhere = { rank: { lt: 2 } }, $first: Int = 1) { depots(where: $where, first: $first) { id } }'
    await expectData(query, { depots: [{ id: 2 }] })
    await expectData(query, { depots: [{ id: 1 }, { id: 2 }, { id: 3 }] }, { where: null, first: null })
  })

  it('answers introspection beside data', () =>
    expectData('{ __type(name: "Car") { kind } bikes { id } }', { __type: { kind: 'INTERFACE' }, bikes: [{ id: 1 }] }))
})
