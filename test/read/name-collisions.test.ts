import { validateSchema } from 'graphql'
import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { fieldsOf, values } from '../support/queries.ts'

const bare = [
  ...[
    'News',
    'Region',
    'Regions',
    'User',
    'UserConnection',
    'UserWhere',
    'Person',
    'order_line',
    'line_item',
    'LineItem',
  ],
  ...['Query', 'Mutation', 'Subscription', 'Node', 'PageInfo', 'ID', 'StringFilter'],
]

const schema = `${bare.map((name, index) => `model ${name} {\n id Int @id\n @@map("t${index}")\n}`).join('\n')}
model Café {
  id Int @id
  crème String
  nodeId Int
  AND Int @map("conjunction")
  answer Answer
  tips Tip[]
  tipsAggregate Int
}
model Tip {
  id Int @id
  cafeId Int
  café Café @relation(fields: [cafeId], references: [id])
}
model Switch {
  on Boolean @id
}
enum Answer {
  true
  null
  peutÊtre
}`

describe.each(dialects)('name collisions on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `${bare.map((_, index) => `insert into t${index} values (${index});`).join('')}
      insert into "Café" values (1, 'yes', 7, 8, 'null', 9), (2, 'no', 0, 0, 'peutÊtre', 0); insert into "Tip" values (1, 1);`,
  })
  const tableBehind = async (field) => bare[(await values(api, `{ ${field} { id } }`))[0]]

  it('makes a valid schema', () => {
    expect(validateSchema(api.gateway.schema)).toEqual([])
  })

  it.each([
    ['people', 'Person'],
    ['orderLines', 'order_line'],
    ['newsList', 'News'],
    ['regionList', 'Region'],
    ['regionsList', 'Regions'],
    ['userConnections', 'UserConnection'],
  ])('lists %s from %s', async (field, model) => {
    expect(await tableBehind(field)).toBe(model)
  })

  it('gives every model a list of its own', async () => {
    const lists = Object.values(api.gateway.schema.getQueryType().getFields()).filter((field) =>
      field.args.some((arg) => arg.name === 'skip'),
    )
    const reached = await Promise.all(
      lists.filter((field) => !/Cafe|Tip|Switch/.test(String(field.type))).map((field) => tableBehind(field.name)),
    )
    expect(reached.sort()).toEqual(bare.toSorted())
  })

  it('renames a model whose name GraphQL or Heirloom needs', () => {
    for (const name of ['Query', 'Mutation', 'Subscription', 'Node', 'PageInfo', 'ID'])
      expect(fieldsOf(api, `${name}Model`)).toContain('id')
  })

  it("renames a generated name that collides with a user's", async () => {
    expect(await values(api, '{ usersConnection { __typename } userConnections { __typename } }')).toEqual([
      'UserConnection_',
      'UserConnection',
    ])
    expect(fieldsOf(api, 'UserWhere_')).toContain('AND')
    expect(fieldsOf(api, 'StringFilter_')).toContain('contains')
    expect(await values(api, '{ cafe(by: { id: 1 }) { tipsAggregate tipsAggregate_ { count } } }')).toEqual([9, 1])
  })

  it('keeps the spellings of two models with one PascalCase name', () => {
    expect([fieldsOf(api, 'line_item'), fieldsOf(api, 'LineItem')]).toEqual([
      expect.arrayContaining(['id']),
      expect.arrayContaining(['id']),
    ])
  })

  it("renames a user's nodeId and AND fields, and drops accents", async () => {
    expect(
      await values(
        api,
        '{ cafes(where: { AND: [{ AND_: { equals: 8 } }] }) { __typename creme nodeId_ tips { cafe { id } } } }',
      ),
    ).toEqual(['Cafe', 'yes', 7, 1])
  })

  it('renames enum values that GraphQL cannot take', async () => {
    expect(await values(api, '{ cafes(where: { answer: { in: [null_, true_, peutEtre] } }) { answer } }')).toEqual([
      'null_',
      'peutEtre',
    ])
  })

  it('leaves out a field whose type would be empty', () => {
    expect(fieldsOf(api, 'SwitchAggregate')).toEqual(['count'])
  })
})

describe.each(dialects)('a prefix on %s', (dialect) => {
  const api = useGateway({
    dialect,
    prefix: 'Shop',
    schema: 'model Tag {\n id Int @id\n}',
    seed: 'insert into "Tag" values (1);',
  })

  it('is on every type and root field', async () => {
    const own = Object.keys(api.gateway.schema.getTypeMap()).filter((name) => !/^(__|Shop)/.test(name))
    expect(
      own.filter(
        (name) => !['Query', 'Mutation', 'Subscription', 'Int', 'Float', 'String', 'Boolean', 'ID'].includes(name),
      ),
    ).toEqual([])
    const [nodeId] = await values(api, '{ shopTags { nodeId } }')
    expect(
      await values(
        api,
        `{ shopNode(nodeId: "${nodeId}") { __typename ... on ShopTag { id } } shopTagsConnection { __typename } }`,
      ),
    ).toEqual(['ShopTag', 1, 'ShopTagConnection'])
  })
})
