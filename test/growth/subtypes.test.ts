import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { paginateBothWays, values } from '../support/queries.ts'
import { atSizes, numbers, startCounted, workOf } from './support.ts'

const subtype = (name: string, field: string) => `
/// @api.base(Party)
model ${name} {
  id Int @id
  party Party @relation(fields: [id], references: [id])
  ${field} String @unique
}`
const schema = `
/// @api.abstract
model Party {
  id Int @id
  rank Int
  person Person?
  company Company?
}${subtype('Person', 'email')}${subtype('Company', 'vat')}`

const seed = (size: number) => `${numbers(size)} insert into "Party" select i, i % 3 from n;
  ${numbers(size / 2)} insert into "Person" select 2 * i, 'e' || i from n;
  ${numbers(size / 2)} insert into "Company" select 2 * i - 1, 'v' || i from n`
const where = '_as: { Person: { email: { in: ["e2", "e5", "e9"] } }, Company: { vat: { in: ["v1", "v3", "v8"] } } }'

it.runIf(dialects.includes('postgresql'))('searches each subtype by its own index', () =>
  atSizes(
    [20_000, 40_000],
    (size) => startCounted({ schema, seed: seed(size) }),
    async (api) => {
      for (const query of [
        `{ parties(where: { ${where} }) { id } }`,
        `{ partiesAggregate(where: { ${where} }) { count } }`,
        '{ parties(where: { _as: { Person: { email: { gt: "a" } }, Company: { vat: { gt: "a" } } } }, first: 5) { id } }',
      ])
        expect((await workOf(api, query)).rows, query).toBeLessThan(150)
    },
  ),
)

describe.each(dialects)('a filter on two subtypes on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed: seed(20) })

  it('is sorted, paged and narrowed as one list', async () => {
    const args = `where: { ${where} }, orderBy: { rank: DESC }`
    expect(await paginateBothWays(api, { field: 'partiesConnection', args, select: 'id' })).toEqual([
      5, 1, 4, 10, 15, 18,
    ])
    expect(await values(api, `{ parties(where: { ${where}, rank: { lt: 2 } }, skip: 2, first: 2) { id } }`)).toEqual([
      10, 15,
    ])
  })
})
