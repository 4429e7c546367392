import { describe, expect, it } from 'vitest'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { sampleFleet } from '../fixtures/fleet/sample.ts'
import { useGateway } from '../support/index.ts'
import { expectError, fieldsOf, paginateBothWays, statements, values } from '../support/queries.ts'

describe.each(strategiesAndDialects)('a hierarchy under %s on %s', (_, dialect, strategy) => {
  const api = useGateway({ dialect, schema: fleetSchema(strategy), seed: storeFleet(strategy, sampleFleet()) })
  const labels = (args) => values(api, `{ vehicles(${args}) { label } }`)

  it('gives each row of a mixed list its own type and fields', async () => {
    const { vehicles } = await api.data(`{ vehicles(orderBy: { label: ASC }) { __typename label
      ... on Bike { gears } ... on Motor { power } ... on Car { seats } ... on Taxi { licence } ... on Van { load } } }`)
    expect(vehicles).toEqual([
      { __typename: 'Bike', label: 'bike', gears: 21 },
      { __typename: 'Taxi', label: 'cab', power: 70, seats: 6, licence: 'T1' },
      { __typename: 'PlainCar', label: 'coupe', power: 200, seats: 2 },
      { __typename: 'PlainCar', label: 'estate', power: 90, seats: 5 },
      { __typename: 'Van', label: 'van', power: 120, load: '900' },
    ])
  })

  it('makes types with subtypes interfaces, implemented by every descendant', () => {
    const interfaces = (type) => api.gateway.schema.getType(type).getInterfaces().map(String).sort()
    expect(interfaces('Taxi')).toEqual(['Car', 'Motor', 'Node', 'Vehicle'])
    expect(interfaces('Car')).toEqual(['Motor', 'Node', 'Vehicle'])
    expect(interfaces('Bike')).toEqual(['Node', 'Vehicle'])
    expect(api.gateway.schema.getType('PlainMotor')).toBeUndefined()
  })

  it("shows neither a sibling's fields nor how the rows are stored", () => {
    for (const type of ['Van', 'VanWhere', 'VanOrder', 'Motor', 'Vehicle']) {
      expect(fieldsOf(api, type)).toContain('label')
      for (const name of ['gears', 'seats', 'driver', 'kind', 'base', 'asTaxi', 'asMotor']) {
        expect(fieldsOf(api, type)).not.toContain(name)
      }
    }
    expect(String(api.gateway.schema.getType('Taxi').getFields().seats.type)).toBe('Int!')
  })

  it("lists a middle level with its descendants, and follows the base's relation at each level", async () => {
    expect(await values(api, '{ motors(orderBy: { power: ASC }) { label } }')).toEqual([
      'cab',
      'estate',
      'van',
      'coupe',
    ])
    for (const level of ['vehicles', 'motors', 'cars', 'taxis']) {
      const query = `{ ${level}(where: { label: { equals: "cab" }, depot: { name: { equals: "North" } } }) { depot { name } } }`
      expect(await values(api, query)).toEqual(['North'])
    }
  })

  it("lists all of a base's rows, or exactly its own", async () => {
    expect(await values(api, '{ cars(orderBy: { label: ASC }) { label } }')).toEqual(['cab', 'coupe', 'estate'])
    expect(await values(api, '{ plainCars { label } }')).toEqual(['coupe', 'estate'])
    expect(await labels('where: { _type: [PlainCar] }')).toEqual(['coupe', 'estate'])
    expect(await labels('where: { _type: [] }')).toEqual([])
  })

  it('looks a row up through its own types only', async () => {
    const key = (type, id) => (strategy.concrete ? `{ ${type}: { id: ${id} } }` : `{ id: ${id} }`)
    expect(
      await api.data(`{ vehicle(by: ${key('Taxi', 4)}) { label } car(by: ${key('Taxi', 4)}) { seats }
        taxi(by: { id: 4 }) { licence } plainCar(by: { id: 4 }) { label } van(by: { id: 4 }) { label } }`),
    ).toEqual({ vehicle: { label: 'cab' }, car: { seats: 6 }, taxi: { licence: 'T1' }, plainCar: null, van: null })
  })

  it('gives a row one nodeId, however it is reached', async () => {
    const ids = await values(
      api,
      `{ taxis { nodeId } vehicles(where: { _type: [Taxi] }) { nodeId } stop(by: { id: 2 }) { vehicle { nodeId } } }`,
    )
    const [id] = ids
    expect(ids).toEqual([id, id, id])
    expect(
      await api.data(
        `query ($id: ID!) { node(nodeId: $id) { __typename ... on Car { seats } } motor(by: { nodeId: $id }) { label } van(by: { nodeId: $id }) { label } }`,
        { variables: { id } },
      ),
    ).toEqual({ node: { __typename: 'Taxi', seats: 6 }, motor: { label: 'cab' }, van: null })
  })

  it('filters by subtypes, descendants included', async () => {
    const sorted = (where) => labels(`where: ${where}, orderBy: { label: ASC }`)
    expect(await sorted('{ _as: { Car: { seats: { gt: 4 } }, Van: {} } }')).toEqual(['cab', 'estate', 'van'])
    expect(await sorted('{ NOT: { _as: { Car: { seats: { gt: 4 } } } } }')).toEqual(['bike', 'coupe', 'van'])
    expect(await sorted('{ _as: { Motor: { _as: { Taxi: { power: { lt: 80 } } } } } }')).toEqual(['cab'])
  })

  it('filters by subtypes at any depth, and on a union', async () => {
    expect(await values(api, '{ depots(where: { vehicles: { every: { _as: { Motor: {} } } } }) { name } }')).toEqual([
      'South',
      'Empty',
    ])
    expect(
      await values(
        api,
        '{ stops(where: { vehicle: { _as: { Car: { driver: { name: { equals: "Ada" } } } } } }) { id } }',
      ),
    ).toEqual([2])
    expect(
      await values(api, '{ notes(where: { subject: { _as: { Car: {}, Depot: { rank: { gt: 5 } } } } }) { text } }'),
    ).toEqual(['on cab'])
    expect(await values(api, '{ notes(where: { subject: { _type: [Bike, Depot] } }) { text } }')).toEqual([
      'on north',
      'on bike',
    ])
  })

  it("sorts by a subtype's field, which is null on the other rows", async () => {
    expect(await labels('orderBy: [{ _as: { Car: { seats: DESC } } }, { label: DESC }]')).toEqual([
      'van',
      'bike',
      'cab',
      'estate',
      'coupe',
    ])
  })

  it("pages by an inherited column, and by a subtype's", async () => {
    const paginate = (field, args) => paginateBothWays(api, { field, args, select: 'label' })
    expect(await paginate('motorsConnection', 'orderBy: { price: DESC }')).toEqual(['estate', 'cab', 'van', 'coupe'])
    expect(await paginate('vehiclesConnection', 'orderBy: { _as: { Motor: { power: ASC } } }')).toEqual([
      'cab',
      'estate',
      'van',
      'coupe',
      'bike',
    ])
  })

  it('aggregates and groups across subtypes', async () => {
    expect(await values(api, '{ vehiclesAggregate { count sum { price } max { label } } }')).toEqual([5, '10.3', 'van'])
    expect(await values(api, '{ motorsGroups(by: [depotId]) { key { depotId } count avg { power } } }')).toEqual([
      1, 2, 80, 2, 2, 160,
    ])
  })

  it('limits a mixed list for each parent', async () => {
    expect(await api.data('{ depots { vehicles(first: 1, skip: 1, orderBy: { label: DESC }) { label } } }')).toEqual({
      depots: [{ vehicles: [{ label: 'cab' }] }, { vehicles: [{ label: 'coupe' }] }, { vehicles: [] }],
    })
  })

  it('leads to a subtype, and back', async () => {
    expect(await values(api, '{ drivers { name cars { label driver { name } } } }')).toEqual([
      'Bo',
      'Ada',
      'coupe',
      'Ada',
      'cab',
      'Ada',
    ])
    expect(await values(api, '{ photos { owner { __typename ... on Van { photos { caption } } } } }')).toEqual([
      'Van',
      'side',
      'Depot',
    ])
  })

  it('keeps an ordered list of mixed types, with an entry for each join row', async () => {
    const query = '{ depot(by: { id: 1 }) { visitorsConnection { edges { link { minutes } node { __typename } } } } }'
    expect(await values(api, query)).toEqual([10, 'Taxi', 15, 'Van', 5, 'Van'])
  })

  it("leaves a soft-deleted row out of its subtype's fields too", async () => {
    expect(await values(api, '{ vans { label } van(by: { id: 6 }) { label } }')).toEqual(['van', null])
    expect(await values(api, '{ vans(withDeleted: true) { label } }')).toEqual(['van', 'wreck'])
  })

  it('joins to-ones and subtypes into the statement of their list', async () => {
    const query = '{ depots { vehicles { label depot { name } ... on Car { seats driver { name badge { code } } } } } }'
    expect(await statements(api, query)).toHaveLength(2)
  })

  it('refuses an order entry with two fields', () =>
    expectError(
      api,
      '{ vehicles(orderBy: { _as: { Car: { seats: ASC }, Van: { load: ASC } } }) { label } }',
      'BAD_USER_INPUT',
    ))
})
