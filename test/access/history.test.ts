// @module-tag slow
import { describe, expect, it } from 'vitest'
import { Shape } from '../fixtures/evaluator/shape.ts'
import { View } from '../fixtures/evaluator/view.ts'
import { isA } from '../fixtures/fleet/hierarchy.ts'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { randomDataset } from '../fixtures/random/dataset.ts'
import { singular } from '../fixtures/random/operations.ts'
import { literal } from '../fixtures/random/print.ts'
import { annotationsOf, changeHiddenData, randomClaims, randomRules } from '../fixtures/random/rules.ts'
import { Chance, rounds, seedFor } from '../fixtures/random/values.ts'
import { changeLog } from '../history/support.ts'
import { useGateway } from '../support/index.ts'

describe.each(strategiesAndDialects)('history under random access rules, %s on %s', (name, dialect, strategy) => {
  const shape = new Shape(strategy)
  const rules = randomRules(new Chance(seedFor(`history rules ${name} ${dialect}`)), shape)
  const recorded = ['Depot', 'Driver', ...(strategy.concrete ? strategy.tables : ['Vehicle'])]
  const fleet = fleetSchema(strategy, (subject, only) => [
    ...annotationsOf(rules)(subject, only),
    // Rules for reading are the subject here; a writer of its own makes the events.
    ...(rules[subject] ? [`allow(all, role: writer${only ? `, only: ${only}` : ''})`] : []),
    ...(recorded.includes(subject) && !only ? ['history'] : []),
  ])
  // No rule names the new column, so that the writes do not change which rows a caller may read.
  const schema = fleet.replace(new RegExp(`^model (${recorded.join('|')}) \\{`, 'gm'), '$&\ntouched Int?') + changeLog()
  const api = useGateway({ dialect, schema })

  async function storeWithEvents(dataset) {
    await api.exec(`delete from "ChangeLog"; ${storeFleet(strategy, dataset)}`)
    const fields = ['Depots', 'Drivers', 'Vehicles'].map(
      (types) => `update${types}(where: { _all: true }, data: { touched: 1 }) { count }`,
    )
    await api.data(`mutation { ${fields} }`, { claims: { role: 'writer' } })
  }

  function pastOf(row, place) {
    const by = Object.fromEntries(shape.key(row.type).map((part) => [part, row[part]]))
    const fields = isA(row.type, 'Vehicle')
      ? 'label price built state depot { name }'
      : {
          Depot: 'name rank region address { city zip } teams { name }',
          Driver: 'name grade profile badge { level } ',
        }[row.type]
    return `row${place}: ${singular(row.type)}(by: ${literal(by)}, asOf: "2001-01-01") { ${fields} history { before after } }`
  }

  it("never lets what a caller may not read change that caller's events", { timeout: rounds(120_000) }, async () => {
    const chance = new Chance(seedFor(`history secrets ${name} ${dialect}`))
    let seen = 0
    for (let round = 0; round < rounds(2); round++) {
      const view = new View(shape, randomDataset(chance, strategy), randomClaims(chance), rules)
      const rows = view.dataset.filter(({ type }) => ['Depot', 'Driver', 'Vehicle'].some((root) => isA(type, root)))
      async function ask() {
        const query = `{ changes { nodeId action type before after } ${rows.map(pastOf)} }`
        const { changes, ...past } = await api.data(query, { claims: view.claims })
        return { changes: changes.toSorted((a, b) => a.nodeId.localeCompare(b.nodeId)), past }
      }
      await storeWithEvents(view.dataset)
      const before = await ask()
      expect(Object.values(before.past).map(Boolean)).toEqual(rows.map((row) => view.has(row)))
      expect(before.changes).toHaveLength(rows.filter((row) => view.has(row)).length)
      seen += before.changes.length

      await storeWithEvents(changeHiddenData(chance, view).dataset)
      expect(await ask()).toEqual(before)
    }
    expect(seen).toBeGreaterThan(0)
  })
})
