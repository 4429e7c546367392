// @module-tag slow
import { describe, expect, test } from 'vitest'
import { Chance, rounds, seedFor } from '../fixtures/random/values.ts'
import { dialects, useGateway } from '../support/index.ts'
import { operationOf, randomField } from './fields.ts'
import { interpret } from './interpret.ts'
import { Library } from './library.ts'
import { type Layout, schemaOf } from './schema.ts'
import { stored } from './stored.ts'

const layouts: Layout[] = [
  { strategy: 'one table', softItems: false },
  { strategy: 'table per type', softItems: false },
  { strategy: 'table per type', softItems: true },
  { strategy: 'mixed tables', softItems: false },
  { strategy: 'table per concrete type', softItems: false },
  { strategy: 'table per concrete type', softItems: true },
]
const cases = dialects.flatMap((dialect) => layouts.map((layout) => ({ dialect, ...layout })))

describe.each(cases)('random graph writes: $strategy, soft items $softItems, $dialect', ({ dialect, ...layout }) => {
  const api = useGateway({ dialect, schema: schemaOf(layout) })

  test('leave the database as a plain model says, and a failure leaves nothing', {
    timeout: rounds(180_000),
  }, async () => {
    const chance = new Chance(seedFor(`${dialect} ${layout.strategy} ${layout.softItems}`))
    const library = new Library(layout.softItems)
    const outcomes = []
    let codes = 0

    for (let round = 0; round < rounds(60); round++) {
      const before = structuredClone(library.rows)
      const [fields, answers] = [[], {}]
      for (const wanted = chance.between(1, 3); fields.length < wanted && library.errorCodes.size === 0; ) {
        const field = randomField(chance, layout, library, () => `c${++codes}`)
        if (field) answers[`f${fields.push(field) - 1}`] = interpret(library, field)
      }
      library.endOperation()

      const operation = operationOf(fields)
      const { data, errors } = await api.run(operation)
      const context = `round ${round}: ${operation}\n${errors?.[0].message ?? ''}\n`
      if (library.errorCodes.size > 0) {
        expect([...library.errorCodes], context).toContain(errors?.[0].extensions.code)
        expect(data, context).toBeNull()
        library.rows = before
        library.errorCodes.clear()
      } else expect(data, context).toEqual(answers)
      outcomes.push(errors?.[0].extensions.code ?? 'stored')

      const { state, ids } = await stored(api, layout)
      expect(state, context).toEqual(library.expected())
      for (const row of library.rows.values()) row.id = ids.get(row.code)
    }
    expect(outcomes.filter((outcome) => outcome === 'stored').length).toBeGreaterThan(outcomes.length / 3)
    expect(new Set(outcomes).size).toBeGreaterThan(2)
  })
})
