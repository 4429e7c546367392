import { execute, parse } from 'graphql'
import { describe, expect, test } from 'vitest'
import { fleetSchema, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { nextMillisecond, useGateway } from '../support/index.ts'
import { changeLog, eventsOf } from './support.ts'

const shared = { label: 'Cab', price: null, built: null, state: 'NEW', scrappedAt: null, depotId: null, power: 1.5 }

describe.each(strategiesAndDialects)('history under %s on %s', (_, dialect, strategy) => {
  const roots = strategy.concrete ? strategy.tables : ['Vehicle']
  const annotations = (subject, only) => (roots.includes(subject) && !only ? ['history'] : [])
  const api = useGateway({ dialect, schema: fleetSchema(strategy, annotations) + changeLog() })
  const taxi = {
    id: 1,
    ...shared,
    seats: 4,
    driverTeam: null,
    driverNumber: null,
    licence: 'A',
    ...(strategy.concrete ? {} : { towedById: null }),
  }
  const instants = []
  async function step(mutation, options?) {
    const events = await eventsOf(api, `mutation { ${mutation} { id } }`, options)
    instants.push(new Date().toISOString())
    await nextMillisecond()
    return events
  }

  test('an event has the whole row, whichever level changed', async () => {
    expect(
      await step('createTaxi(data: { id: 1, label: "Cab", state: NEW, power: 1.5, seats: 4, licence: "A" })'),
    ).toEqual([{ action: 'CREATE', type: 'Taxi', before: null, after: taxi }])
    expect(await step('updateTaxi(by: { id: 1 }, data: { licence: "B" })')).toEqual([
      { action: 'UPDATE', type: 'Taxi', before: taxi, after: { ...taxi, licence: 'B' } },
    ])
  })

  test('a type includes its descendants', async () => {
    await step('createBike(data: { id: 2, label: "Push", gears: 3 })')
    const types = async (name) =>
      (await api.data(`{ changes(types: ["${name}"]) { type } }`)).changes.map(({ type }) => type)
    expect(await types('Vehicle')).toEqual(['Taxi', 'Taxi', 'Bike'])
    expect(await types('Motor')).toEqual(['Taxi', 'Taxi'])
    expect(await types('PlainCar')).toEqual([])
  })

  test('an interface has history, under any executor', async () => {
    const query = '{ vehicles(orderBy: { id: ASC }) { history { action node { __typename } } } }'
    const of = (__typename, ...actions) => ({ history: actions.map((action) => ({ action, node: { __typename } })) })
    const vehicles = [of('Taxi', 'CREATE', 'UPDATE'), of('Bike', 'CREATE')]
    expect(await api.data(query)).toEqual({ vehicles })
    expect(await execute({ schema: api.gateway.schema, document: parse(query) })).toEqual({ data: { vehicles } })
  })

  const asOf = async (instant) => {
    const by = strategy.concrete ? '{ Taxi: { id: 1 } }' : '{ id: 1 }'
    const selection = '__typename label state ... on Taxi { licence } ... on Van { load }'
    return (await api.data(`{ vehicle(by: ${by}, asOf: "${instant}") { ${selection} } }`)).vehicle
  }
  const cab = (licence) => ({ __typename: 'Taxi', label: 'Cab', state: 'NEW', licence })

  test('a lookup gives the row as it stood', async () => {
    expect(await asOf('2001-01-01')).toBeNull()
    expect(await asOf(instants[0])).toEqual(cab('A'))
    expect(await asOf(instants[1])).toEqual(cab('B'))
  })

  test.skipIf(strategy.concrete)(
    'a conversion is an update, and a delete to those who follow the old type',
    async () => {
      const [event, ...others] = await step('convertVehicle(by: { id: 1 }, to: { Van: { load: "9" } })')
      expect(others).toEqual([])
      expect(event).toMatchObject({
        action: 'UPDATE',
        type: 'Van',
        before: { licence: 'B' },
        after: { label: 'Cab', load: '9' },
      })
      expect(event.after).not.toHaveProperty('licence')
      const { changes } = await api.data('{ changes(types: ["Car"]) { action type after } }')
      expect(changes.at(-1)).toEqual({ action: 'DELETE', type: 'Taxi', after: null })

      expect(await asOf(instants[1])).toEqual(cab('B'))
      expect(await asOf(instants.at(-1))).toEqual({ __typename: 'Van', label: 'Cab', state: 'NEW', load: '9' })
      const typed = await api.data(
        `{ taxi(by: { id: 1 }, asOf: "${instants[1]}") { licence } van(by: { id: 1 }, asOf: "${instants[1]}") { id } }`,
      )
      expect(typed).toEqual({ taxi: { licence: 'B' }, van: null })
    },
  )
})
