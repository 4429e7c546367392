// @module-tag slow
import { describe, expect, it } from 'vitest'
import { answer } from '../fixtures/evaluator/answer.ts'
import { Shape } from '../fixtures/evaluator/shape.ts'
import { View } from '../fixtures/evaluator/view.ts'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { roundAverages } from '../fixtures/random/compare.ts'
import { randomDataset } from '../fixtures/random/dataset.ts'
import { Operations, plural } from '../fixtures/random/operations.ts'
import { printArguments, printSelection } from '../fixtures/random/print.ts'
import { annotationsOf, changeHiddenData, randomClaims, randomRules } from '../fixtures/random/rules.ts'
import { Chance, rounds, seedFor } from '../fixtures/random/values.ts'
import { times } from '../fixtures/rows.ts'
import { useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'

/** Each way to reach a value, whichever of them the random operations happen to take. */
const EVERY_PATH = `{
  depots(where: { OR: [{ region: { not: "a" } }, { vehicles: { some: { price: { gt: 1 } } } }] }, orderBy: { region: ASC }) {
    id region parent { name } ancestors { id } descendants { id } vehicles { label } notes { text } tags rate { amount }
    visitorsConnection(orderBy: { label: DESC }) { totalCount edges { cursor link { minutes } node { label } } }
  }
  counted: depots(orderBy: { visitors: { _count: DESC } }) { id vehiclesAggregate { count sum { price } max { built } } }
  depotsGroups(by: [region]) { key { region } count }
  notes(where: { subject: { _exists: true } }) { subject { __typename ... on Depot { region } ... on Vehicle { label } } }
}`

describe.each(strategiesAndDialects)('random access rules under %s on %s', (name, dialect, strategy) => {
  const shape = new Shape(strategy)
  const rules = randomRules(new Chance(seedFor(`rules ${name} ${dialect}`)), shape)
  const api = useGateway({ dialect, schema: fleetSchema(strategy, annotationsOf(rules)) })
  const timeout = rounds(120_000)

  const operations = (chance) => {
    const seed = () => chance.between(1, 2_000_000_000)
    return new Operations(shape, { fields: seed(), forms: seed(), values: seed() })
  }

  it('answers each caller in turn from the rows and fields that their rules allow', { timeout }, async () => {
    const chance = new Chance(seedFor(`callers ${name} ${dialect}`))
    for (let round = 0; round < rounds(2); round++) {
      const dataset = randomDataset(chance, strategy)
      await api.exec(storeFleet(strategy, dataset))
      const callers = times(3, () => new View(shape, dataset, randomClaims(chance), rules))
      for (const select of times(10, () => operations(chance).query())) {
        const query = printSelection(select)
        for (const view of callers) {
          const data = await api.data(query, { claims: view.claims })
          expect(roundAverages(data), `${query} as ${JSON.stringify(view.claims)}`).toEqual(
            roundAverages(answer(view, select)),
          )
        }
      }
    }
  })

  /** Every row's node id, as a caller who has seen them all would hold them. */
  const nodeIds = (dataset) =>
    dataset.map((row) => {
      const table = strategy.concrete || !shape.leaves('Vehicle').includes(row.type) ? row.type : 'Vehicle'
      return Buffer.from(JSON.stringify([table, ...shape.key(row.type).map((key) => row[key])])).toString('base64url')
    })

  async function secondPage(chance, claims) {
    const draw = operations(chance)
    const type = draw.type()
    const field = (more) => `${plural(type)}Connection${printArguments({ ...args, ...more })}`
    const args = draw.sorted(type, 100)
    const [after] = await values(api, `{ ${field({ first: 2 })} { pageInfo { endCursor } } }`, { claims })
    return `{ ${field({ after })} { edges { cursor node { nodeId } } } }`
  }

  it("never lets what a caller may not read change that caller's answers", { timeout }, async () => {
    const chance = new Chance(seedFor(`secrets ${name} ${dialect}`))
    for (let round = 0; round < rounds(2); round++) {
      const view = new View(shape, randomDataset(chance, strategy), randomClaims(chance), rules)
      const { claims } = view
      await api.exec(storeFleet(strategy, view.dataset))
      const queries = [
        `{ nodes(nodeIds: ${JSON.stringify(nodeIds(view.dataset))}) { __typename ... on Depot { region } ... on Vehicle { label } } }`,
        EVERY_PATH,
        `{ ${nodeIds(view.dataset)
          .slice(0, 10)
          .map((id, n) => `n${n}: node(nodeId: "${id}") { __typename }`)} }`,
        ...times(15, () => printSelection(operations(chance).query(), true)),
        ...(await Promise.all(times(4, () => secondPage(chance, claims)))),
      ]
      const ask = () => Promise.all(queries.map((query) => api.data(query, { claims })))
      const before = await ask()
      expect(before[0].nodes.map(Boolean)).toEqual(view.dataset.map((row) => view.has(row)))

      const { dataset, changes } = changeHiddenData(chance, view)
      expect(changes).toBeGreaterThan(0)
      await api.exec(storeFleet(strategy, dataset))
      for (const [index, data] of (await ask()).entries()) expect(data, queries[index]).toEqual(before[index])
    }
  })
})
