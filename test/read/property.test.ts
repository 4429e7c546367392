// @module-tag slow
import { describe, expect, it } from 'vitest'
import { answer, arrange, object, rootEntries } from '../fixtures/evaluator/answer.ts'
import { Shape } from '../fixtures/evaluator/shape.ts'
import { View } from '../fixtures/evaluator/view.ts'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { executeWithGraphqlJs, roundAverages } from '../fixtures/random/compare.ts'
import { randomDataset } from '../fixtures/random/dataset.ts'
import { Operations, plural } from '../fixtures/random/operations.ts'
import { literal, printArguments, printSelection, withVariables } from '../fixtures/random/print.ts'
import { Chance, rounds, seedFor } from '../fixtures/random/values.ts'
import { useGateway } from '../support/index.ts'
import { paginate } from '../support/queries.ts'

describe.each(strategiesAndDialects)('random reads under %s on %s', (name, dialect, strategy) => {
  const api = useGateway({ dialect, schema: fleetSchema(strategy) })
  const shape = new Shape(strategy)

  /** Runs `check` again and again, with new rows every tenth time. */
  const property = (title, count, check) =>
    it(title, { timeout: rounds(120_000) }, async () => {
      const chance = new Chance(seedFor(`${title} ${name} ${dialect}`))
      const seed = () => chance.between(1, 2_000_000_000)
      let view = new View(shape, [])
      for (let round = 0; round < rounds(count); round++) {
        if (round % 10 === 0) {
          view = new View(shape, randomDataset(chance, strategy))
          await api.exec(storeFleet(strategy, view.dataset))
        }
        const seeds = { fields: seed(), forms: seed(), values: seed() }
        await check(
          view,
          (...fresh) => new Operations(shape, { ...seeds, ...Object.fromEntries(fresh.map((key) => [key, seed()])) }),
        )
      }
    })

  async function expectAnswer(view, select, mode = undefined) {
    const text = printSelection(select)
    const { query, variables } = mode ? withVariables(api.gateway.schema, text, mode) : { query: text, variables: {} }
    const { data, errors } = await api.run(query, { variables })
    expect(errors, text).toBeUndefined()
    expect(roundAverages(data), text).toEqual(roundAverages(answer(view, select)))
  }

  property('literal arguments give what the evaluator gives', 60, (view, draw) => expectAnswer(view, draw().query()))

  property('one operation follows the values of its variables', 15, async (view, draw) => {
    for (let repeat = 0; repeat < 3; repeat++) await expectAnswer(view, draw('values').query(), 'leaves')
  })

  property('one operation follows the shapes of its variables', 10, async (view, draw) => {
    for (const fresh of [[], ['values'], ['forms'], ['forms', 'values'], []]) {
      await expectAnswer(view, draw(...fresh).query(), 'arguments')
    }
  })

  property('graphql-js gives the same answer from the resolvers', 20, async (_, draw) => {
    const text = printSelection(draw().query(), true)
    const { query, variables } = withVariables(api.gateway.schema, text, 'arguments')
    const data = await api.data(query, { variables })
    expect(JSON.stringify(await executeWithGraphqlJs(api, query, variables)), text).toBe(JSON.stringify({ data }))
  })

  async function expectPages(view, operations, type, entriesOf, options) {
    const args = operations.sorted(type, 85)
    const select = [operations.pick('__typename'), ...shape.key(type).map((key) => operations.pick(key))]
    const expected = arrange(view, type, entriesOf(args), args).map(({ node }) => object(view, node, select))
    const page = { ...options, args: printArguments(args).slice(1, -1), select: printSelection(select).slice(1, -1) }
    for (const backward of [false, true]) {
      const size = operations.chance.between(1, 4)
      expect(await paginate(api, { ...page, size, backward }), `${page.field}(${page.args})`).toEqual(expected)
    }
  }

  property('paginating returns each row once', 15, async (view, draw) => {
    const operations = draw()
    const type = operations.type()
    await expectPages(view, operations, type, (args) => rootEntries(view, type, args), {
      field: `${plural(type)}Connection`,
    })
  })

  property("paginating returns each row of a parent's list once", 20, async (view, draw) => {
    const operations = draw()
    const type = operations.chance.pick(['Depot', 'Depot', 'Depot', 'Driver', 'Van'])
    const [list, field] = operations.chance.pick(operations.draw.fields(type, ({ kind }) => kind === 'many'))
    const length = (row) => view.read(row, list, field).length
    const [parent] = view.rows(type).toSorted((a, b) => length(b) - length(a))
    if (!parent) return
    const by = literal(Object.fromEntries(shape.key(type).map((key) => [key, parent[key]])))
    const within = (inner) => `${type.toLowerCase()}(by: ${by}) { ${inner} }`
    await expectPages(view, operations, field.target, (args) => view.read(parent, list, field, args), {
      field: `${list}Connection`,
      within,
    })
  })
})
