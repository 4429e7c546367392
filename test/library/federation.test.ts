import { composeServices } from '@apollo/composition'
import { buildSubgraphSchema } from '@apollo/subgraph'
import { parse } from 'graphql'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { startRouter } from '../../examples/federated/router.ts'
import { createClient, datasource, dialects, heirloom, scratch, startGateway, useGateway } from '../support/index.ts'
import { ADMIN, ANN, addFirms, FAR_DAY, ZOO_ROWS, zoo } from './zoo.ts'
import { extend } from './zoo-extension.ts'

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@interfaceObject"])'
const subgraph = (sdl, resolvers) => buildSubgraphSchema({ typeDefs: parse(`${LINK} ${sdl}`), resolvers })
const sdlOf = async (api) => (await api.data('{ _service { sdl } }'))._service.sdl

/** One extends entities, and one adds to the top and the middle of a three-level hierarchy. */
const others = (Zoo: string) => ({
  kitchen: subgraph(
    `type ${Zoo}Meal @key(fields: "animalId day") { animalId: Int!, day: ${Zoo}BigInt!, cook: String! }
     type ${Zoo}Cat @key(fields: "id") { id: Int! }
     scalar ${Zoo}BigInt
     type Query { cooked: [${Zoo}Meal]!, hungry: [${Zoo}Cat]! }`,
    {
      Query: { cooked: () => [{ animalId: 1, day: FAR_DAY }], hungry: () => [{ id: 3 }, { id: 1 }] },
      [`${Zoo}Meal`]: { cook: ({ animalId, day }) => `cook of ${animalId}/${day}` },
    },
  ),
  ledger: subgraph(
    `type ${Zoo}Party @key(fields: "id") @interfaceObject { id: Int!, owes: Int! }
     type Query { debtors(ids: [Int!]!): [${Zoo}Party!]! }`,
    { Query: { debtors: (_, { ids }) => ids.map((id) => ({ id })) }, [`${Zoo}Party`]: { owes: ({ id }) => id * 10 } },
  ),
  school: subgraph(`type ${Zoo}Person @key(fields: "email") @interfaceObject { email: String!, pupil: Boolean! }`, {
    [`${Zoo}Person`]: { pupil: ({ email }) => email.startsWith('ann') },
  }),
})

describe.each([
  { dialect: 'sqlite', prefix: undefined },
  { dialect: 'postgresql', prefix: 'Zoo' },
] as const)("behind Apollo's gateway, on $dialect with the prefix $prefix", ({ dialect, prefix }) => {
  const Zoo = prefix ?? ''
  const root = (name) => (prefix ? `${name}: zoo${name[0].toUpperCase()}${name.slice(1)}` : name)
  const statements: number[] = []
  const count = {
    onExecute: () => ({ onExecuteDone: ({ result }) => void statements.push(result.extensions.sql.length) }),
  }
  const api = useGateway({
    dialect,
    prefix,
    schema: zoo({ rules: true }),
    seed: ZOO_ROWS,
    federation: true,
    extend,
    plugins: [count],
  })
  let router: Awaited<ReturnType<typeof startRouter>>
  const client = createClient((init) => fetch(router.url, init))
  beforeAll(async () => {
    router = await startRouter({ zoo: await api.listen(), ...others(Zoo) }, 0)
  })
  afterAll(() => router?.stop())

  it('adds the fields of other subgraphs at each level of a hierarchy', async () => {
    expect(await client.data(`{ ${root('parties')} { __typename owes ... on ${Zoo}Person { pupil } } }`)).toEqual({
      parties: [
        { __typename: `${Zoo}PlainPerson`, owes: 10, pupil: true },
        { __typename: `${Zoo}Vet`, owes: 20, pupil: false },
        { __typename: `${Zoo}Firm`, owes: 30 },
      ],
    })
  })

  it("reaches the top's added field from a middle interface through a fragment", async () => {
    expect(await client.data(`{ ${root('people')} { ... on ${Zoo}Party { owes } } }`)).toEqual({
      people: [{ owes: 10 }, { owes: 20 }],
    })
    expect(await client.errorCode(`{ ${root('people')} { owes } }`)).toBe('GRAPHQL_VALIDATION_FAILED')
  })

  it('tells the types of rows that another subgraph knows only by their interface', async () => {
    const { debtors } = await client.data(
      `{ debtors(ids: [3, 2]) { __typename owes label ... on ${Zoo}Vet { licence } } }`,
    )
    expect(debtors).toEqual([
      { __typename: `${Zoo}Firm`, owes: 30, label: 'Acme Ltd <acme@example.com>' },
      { __typename: `${Zoo}Vet`, owes: 20, label: 'Bo <bo@example.com>', licence: 'V-2' },
    ])
  })

  it('joins on a compound key in both directions', async () => {
    expect(
      await client.data(`{ cooked { grams } ${root('meals')}(where: { grams: { equals: 20 } }) { cook } }`),
    ).toEqual({
      cooked: [{ grams: 20 }],
      meals: [{ cook: `cook of 1/${FAR_DAY}` }],
    })
  })

  it("applies the caller's rules to entities", async () => {
    const query = '{ hungry { lives price } }'
    expect((await client.data(query, ADMIN)).hungry).toEqual([
      { lives: 7, price: '3.5' },
      { lives: 9, price: '1.5' },
    ])
    expect((await client.data(query, ANN)).hungry).toEqual([
      { lives: null, price: null },
      { lives: 9, price: null },
    ])
  })

  it('writes', async () => {
    const data = await client.data(
      `mutation { ${root('updateFirm')}(by: { id: 3 }, data: { tradeName: "A" }) { tradeName owes } }`,
    )
    expect(data).toEqual({ updateFirm: { tradeName: 'A', owes: 30 } })
  })

  it('answers for hundreds of entities in one request, with a statement for each list', async () => {
    await addFirms(api, 300)
    statements.length = 0
    const ids = Array.from({ length: 300 }, (_, index) => 399 - index)
    const { debtors } = await client.data(`{ debtors(ids: [${ids}]) { name animals { name } } }`, ADMIN)
    expect(debtors).toEqual(ids.map((id) => ({ name: `P${id}`, animals: [{ name: `C${id}` }] })))
    expect(statements).toEqual([2])
  })
})

describe.each(dialects)('_entities on %s', (dialect) => {
  const api = useGateway({ dialect, schema: zoo({ rules: true }), seed: ZOO_ROWS, federation: true })
  const query = 'query ($all: [_Any!]!) { _entities(representations: $all) { __typename ... on Party { name } } }'

  it('takes each key, in any mix, and gives null for a row that is missing, deleted, hidden or of another type', async () => {
    const { firm } = await api.data('{ firm(by: { id: 3 }) { nodeId } }')
    const all = [
      { __typename: 'Vet', licence: 'V-2' },
      { __typename: 'Party', nodeId: firm.nodeId },
      { __typename: 'Person', id: 1 },
      { __typename: 'Animal', id: 2 },
      ...[
        ['Party', 99],
        ['Dog', 4],
        ['Cat', 3],
        ['Person', 3],
      ].map(([__typename, id]) => ({ __typename, id })),
    ]
    expect((await api.data(query, { variables: { all }, ...ANN }))._entities).toEqual([
      { __typename: 'Vet', name: 'Bo' },
      { __typename: 'Firm', name: 'Acme Ltd' },
      { __typename: 'PlainPerson', name: 'Ann' },
      { __typename: 'Dog' },
      ...[null, null, null, null],
    ])
  })

  it('rounds no key that is written as a number', async () => {
    const meal = `{ __typename: "Meal", animalId: 1, day: ${FAR_DAY} }`
    expect(await api.data(`{ _entities(representations: [${meal}]) { ... on Meal { grams } } }`)).toEqual({
      _entities: [{ grams: 20 }],
    })
  })

  it('refuses a bad representation by itself', async () => {
    const all = [
      { __typename: 'Query' },
      { __typename: 'Meal', day: 1 },
      { __typename: 'Firm', id: 'x' },
      7,
      { __typename: 'Firm', nodeId: 'x' },
    ]
    const { data, errors } = await api.run(query, { variables: { all: [...all, { __typename: 'Firm', id: 3 }] } })
    expect(data._entities).toEqual([...all.map(() => null), { __typename: 'Firm', name: 'Acme Ltd' }])
    expect(errors.map(({ path, extensions }) => [path[1], extensions.code])).toEqual(
      all.map((_, at) => [at, 'BAD_USER_INPUT']),
    )
    expect(errors[1].message).toContain('Its keys are: animalId day; nodeId.')
  })
})

describe('the subgraph SDL', () => {
  const api = useGateway({ dialect: 'sqlite', schema: zoo(), federation: true })

  it('has keys on hierarchies but not across tables, and no ancestors on a middle interface', async () => {
    const sdl = await sdlOf(api)
    const keys = '@key(fields: "id") @key(fields: "email") @key(fields: "partyId")'
    expect(sdl).toContain(`interface Person implements Node ${keys} @key(fields: "nodeId") {`)
    expect(sdl).toMatch(/type Vet implements (?=.*Party)(?=.*Person).*@key\(fields: "licence"\)/)
    expect(sdl).toContain('interface Home implements Node {')
    expect(sdl).toContain('type PageInfo @shareable {')
  })

  it('is what the command prints', { tags: 'slow' }, async () => {
    const cwd = scratch({ 'prisma/schema.prisma': zoo() + datasource('sqlite').replace(/^/, '\n') })
    expect((await heirloom(['sdl', '--federation'], { cwd })).stdout).toBe(`${await sdlOf(api)}\n`)
  })

  it('composes with a prefixed Heirloom that points at its entities', async () => {
    const shop = await startGateway({
      dialect: 'sqlite',
      schema: 'model Toy {\n id Int @id\n catId Int\n}',
      federation: true,
      prefix: 'Shop',
      extend(builder) {
        const Cat = builder.objectRef<{ id: number }>('Cat').implement({
          extensions: { directives: { key: { fields: 'id', resolvable: false } } },
          fields: (t) => ({ id: t.exposeInt('id', { nullable: false }) }),
        })
        builder.prismaObjectField('Toy', 'cat', (t) => t.field({ type: Cat, resolve: (toy) => ({ id: toy.catId }) }))
      },
    })
    const services = Object.entries({ zoo: await sdlOf(api), shop: await sdlOf(shop) })
    await shop.close()
    const { errors, supergraphSdl } = composeServices(services.map(([name, sdl]) => ({ name, typeDefs: parse(sdl) })))
    expect(errors).toBeUndefined()
    expect(supergraphSdl).toMatch(/type ShopToy[^}]*cat: Cat\n/)
  })

  it('cannot also be for stitching', async () => {
    const both = startGateway({ dialect: 'sqlite', schema: zoo(), federation: true, stitching: true })
    await expect(both).rejects.toThrow('Choose federation or stitching')
  })
})
