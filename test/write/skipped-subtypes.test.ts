// A row that spans several tables is stored, changed or deleted whole, whichever of them skips it.
import { describe, expect, test } from 'vitest'
import { changeLog, eventsOf } from '../history/support.ts'
import { useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { skipRow, trigger } from './database-support.ts'
import { everyStrategy, hierarchy, modelOf } from './strategies.ts'
import { mutate, refused } from './support.ts'

describe.each(everyStrategy)('a trigger skips a subtype in $strategy on $dialect', ({ dialect, strategy }) => {
  const base = strategy === 'table per concrete type' ? 'Drum' : 'Instrument'
  const own = modelOf(strategy, 'Instrument', 'Drum')
  const skip = (event: string, table: string, when: string) =>
    trigger(dialect, `BEFORE ${event} ON "${table}"`, when, skipRow(dialect))
  const api = useGateway({
    dialect,
    schema:
      hierarchy(strategy, {
        name: 'Instrument',
        annotations: '/// @api.history',
        fields: 'price Int',
        subtypes: { Drum: ['skins Int!'], Horn: ['valves Int!'] },
      }) + changeLog(),
    seed:
      skip('INSERT', base, 'NEW.price < 0') +
      skip('INSERT', own, 'NEW.skins < 0') +
      skip('UPDATE', own, 'NEW.skins < 0') +
      skip('DELETE', base, 'OLD.price = 0'),
  })

  test('a list goes on without the row', async () => {
    const rows = '{ id: 1, price: -1, skins: 1 }, { id: 2, price: 5, skins: 2 }'
    expect(await eventsOf(api, `mutation { createDrums(data: [${rows}]) { id } }`)).toMatchObject([
      { after: { id: 2 } },
    ])
    expect(await api.sql(`SELECT id, skins FROM "${own}" WHERE id < 3`)).toEqual([[2, 2]])
  })

  test('no half of a row is stored or changed', async () => {
    await refused(api, 'createDrum(data: { id: 3, price: 5, skins: -1 }) { id }', 'FORBIDDEN')
    await mutate(api, 'createDrum(data: { id: 3, price: 5, skins: 1 }) { id }')
    await refused(api, 'updateDrum(by: { id: 3 }, data: { price: 6, skins: -1 }) { id }', 'FORBIDDEN')
  })

  test('a row that is not deleted keeps all its parts', async () => {
    await mutate(api, 'createDrums(data: [{ id: 4, price: 0, skins: 4 }, { id: 5, price: 5, skins: 5 }]) { id }')
    await refused(api, 'deleteDrum(by: { id: 4 }) { id }', 'FORBIDDEN')
    expect(await mutate(api, 'deleteDrums(where: { id: { gt: 3 } }) { count }')).toEqual([1])
    expect(await values(api, '{ drums(where: { id: { gt: 3 } }) { price skins } }')).toEqual([0, 4])
  })
})
