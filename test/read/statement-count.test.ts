import { describe, expect, it } from 'vitest'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { randomDataset } from '../fixtures/random/dataset.ts'
import { Chance } from '../fixtures/random/values.ts'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { sqlOf, statements, values } from '../support/queries.ts'

describe.each(strategiesAndDialects)('the statements of a read under %s on %s', (_, dialect, strategy) => {
  const api = useGateway({
    dialect,
    schema: fleetSchema(strategy),
    seed: storeFleet(strategy, randomDataset(new Chance(11), strategy)),
  })

  it.each([
    ['a list', 'depots', 'vehicles { label ... on Car { driver { name } } }', 2],
    ['a list through join rows', 'depots', 'visitorsConnection { edges { link { minutes } node { label } } }', 2],
    ['an implicit many-to-many', 'depots', 'teams { name }', 2],
    ['a list of values', 'depots', 'tags', 2],
    ['a tree', 'depots', 'ancestors { name } descendants { name }', 3],
    ['a fallback, a period and an embedded object', 'depots', 'region rate { amount } address { city }', 1],
    ['an aggregate', 'depots', 'vehiclesAggregate { count sum { price } }', 2],
    ['a counted page', 'depots', 'vehiclesConnection(first: 1) { totalCount nodes { label } }', 3],
    ['a link to a union', 'notes', 'subject { ... on Depot { name } ... on Motor { power } }', 1],
    ['a composite key', 'drivers', 'cars { seats } badge { level }', 2],
    ['the lists of a mixed list', 'vehicles', 'notes { text }', strategy.concrete ? 5 : 2],
  ])('takes a fixed number of statements for %s', async (_, root, select, most) => {
    expect((await values(api, `{ ${root} { __typename } }`)).length).toBeGreaterThan(most)
    expect((await statements(api, `{ ${root} { ${select} } }`)).length).toBeLessThanOrEqual(most)
  })

  it('reads only the selected columns', async () => {
    const sql = await sqlOf(api, '{ vehicles { label ... on Bike { gears } } }')
    expect(sql).toMatch(/"label"[\s\S]*"gears"|"gears"[\s\S]*"label"/)
    expect(sql).not.toMatch(/"(price|built|power|seats|licence|load)"|\.\*/)
  })

  it("reads no table that a subtype's list does not need", async () => {
    expect(await sqlOf(api, '{ bikes { label gears } }')).not.toMatch(/"(Depot|Driver)"/)
    if (strategy.tags || strategy.concrete)
      expect(await sqlOf(api, '{ bikes { label gears } }')).not.toMatch(/"(Motor|Car|Van|Taxi)"/)
    if (strategy.tags)
      expect(await sqlOf(api, '{ vehicles { __typename label } }')).not.toMatch(/"(Bike|Motor|Car|Van|Taxi)"/)
  })

  it('reads no rows for a count alone', async () => {
    expect((await statements(api, '{ vehiclesConnection { totalCount } }')).map(({ rows }) => rows)).toEqual([1])
  })
})

const schema = `
model User {
  id Int @id
  posts Post[]
}
model Post {
  id Int @id
  userId Int
  user User @relation(fields: [userId], references: [id])
  @@index([userId, id])
}
model Shelf {
  room String
  number Int
  boxes Box[]
  @@id([room, number])
}
model Box {
  id Int @id
  room String
  number Int
  shelf Shelf @relation(fields: [room, number], references: [room, number])
  @@index([room, number])
}`

const counting = (to) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${to})`

describe.each(dialects)('large reads on %s', { tags: 'slow' }, (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `${counting(50)} insert into "User" select i from n;
      ${counting(50_000)} insert into "Post" select i, i % 50 + 1 from n;
      ${counting(10_000)} insert into "Shelf" select 'room ' || (i % 7), i from n;
      insert into "Box" select number, room, number from "Shelf"; analyze;`,
  })

  it('limits each parent inside the database', async () => {
    const rows = (await statements(api, '{ users { posts(first: 3) { id } } }')).map((statement) => statement.rows)
    expect(rows).toEqual([50, 150])
  })

  it('takes two in lists of 40,000 values', async () => {
    const variables = { a: times(40_000, (n) => n), b: times(40_000, (n) => n + 39_000) }
    const query =
      'query ($a: [Int!], $b: [Int!]) { posts(where: { AND: [{ id: { in: $a } }, { id: { in: $b } }] }) { id } }'
    expect(await values(api, query, { variables })).toEqual(times(1000, (n) => n + 39_000))
  })

  it('batches 10,000 parents with composite keys', async () => {
    const { data, extensions } = await api.run('{ shelves { number boxes { id } } }')
    expect(data.shelves.filter(({ number, boxes }) => boxes.length === 1 && boxes[0].id === number)).toHaveLength(
      10_000,
    )
    expect(extensions.sql).toHaveLength(2)
  })

  it('looks up many nodes of one type in one statement', async () => {
    const ids = await values(api, '{ users { nodeId } }')
    expect(
      await statements(api, 'query ($ids: [ID!]!) { nodes(nodeIds: $ids) { ... on User { id } } }', {
        variables: { ids },
      }),
    ).toHaveLength(1)
  })
})
