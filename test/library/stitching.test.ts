import { makeExecutableSchema } from '@graphql-tools/schema'
import { stitchSchemas, ValidationLevel } from '@graphql-tools/stitch'
import { stitchingDirectives } from '@graphql-tools/stitching-directives'
import { graphql } from 'graphql'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { remote, subschema } from '../../examples/stitched/stitch.ts'
import { datasource, heirloom, scratch, startGateway, token, useGateway } from '../support/index.ts'
import { addFirms, FAR_DAY, ZOO_ROWS, zoo } from './zoo.ts'

/** Another database's parts of the zoo's Cat and Meal. */
const CLINIC = `
  /// @api.plural(patients)
  model Cat {
    id     Int @id
    weight Int
  }

  /// @api.plural(checkedMeals)
  model Meal {
    animalId Int
    day      BigInt
    healthy  Boolean

    @@id([animalId, day])
  }
`
const MANY_IDS = Array.from({ length: 200 }, (_, index) => 100 + index)
const CLINIC_ROWS = `
  INSERT INTO "Cat" VALUES (1, 4), (3, 6), ${MANY_IDS.map((id) => `(${id}, ${id})`)};
  INSERT INTO "Meal" VALUES (1, 1, false), (1, ${FAR_DAY}, true);`

/** With no prefix, like-named inputs merge too, and stitching would warn of each of their fields. */
const typeMergingOptions = { validationSettings: { validationLevel: ValidationLevel.Off } }
const stitch = (services) =>
  stitchSchemas({ subschemas: services.map((service) => subschema(service)), typeMergingOptions })

const calls: string[] = []
const noted = <T>(name: string, value: T) => {
  calls.push(name)
  return value
}

const photos = (Cat: string) =>
  makeExecutableSchema({
    typeDefs: `${stitchingDirectives().allStitchingDirectivesTypeDefs}
      type ${Cat} @key(selectionSet: "{ id }") { id: Int!, photo: String! }
      type Query { famous: [${Cat}]!, _pictured(ids: [Int!]!): [${Cat}]! @merge(keyField: "id") }`,
    resolvers: {
      Query: {
        famous: () => noted('photos', [{ id: 3 }, { id: 1 }]),
        _pictured: (_, { ids }) =>
          noted(
            'photos',
            ids.map((id) => ({ id })),
          ),
      },
      [Cat]: { photo: ({ id }) => `${id}.jpg` },
    },
  })

/** Notes each call of a root field. */
function watched(name: string, { gateway }) {
  for (const field of Object.values<{ resolve }>(gateway.schema.getQueryType().getFields())) {
    const { resolve } = field
    field.resolve = (...args) => noted(name, resolve(...args))
  }
}

describe.each([
  { how: 'in process', dialects: ['sqlite', 'postgresql'] },
  { how: 'over HTTP', dialects: ['postgresql', 'sqlite'] },
] as const)('two databases and a hand-written service, stitched $how', ({ how, dialects }) => {
  const animals = useGateway({ dialect: dialects[0], schema: zoo({ rules: true }), seed: ZOO_ROWS, stitching: true })
  const clinic = useGateway({ dialect: dialects[1], schema: CLINIC, seed: CLINIC_ROWS, stitching: true })
  let ask: (source: string, claims?: Record<string, unknown>) => Promise<unknown>
  beforeAll(async () => {
    watched('zoo', animals)
    watched('clinic', clinic)
    const join = async (api) => (how === 'in process' ? { schema: api.gateway.schema } : remote(await api.listen()))
    const schema = stitch([{ schema: photos('Cat') }, await join(clinic), await join(animals)])
    ask = async (source, claims = { role: 'admin' }) => {
      calls.length = 0
      const request = new Request('http://localhost', { headers: { authorization: `Bearer ${token(claims)}` } })
      const { data, errors } = await graphql({ schema, source, contextValue: { claims, request } })
      expect(errors).toBeUndefined()
      return data
    }
  })

  it('merges a subtype, whichever service is asked first', async () => {
    const [tom, kit] = [
      { name: 'Tom', weight: 4, photo: '1.jpg' },
      { name: 'Kit', weight: 6, photo: '3.jpg' },
    ]
    const all = '{ name weight photo }'
    expect(await ask(`{ animals(first: 3) { ... on Cat ${all} } patients(first: 2) ${all} famous ${all} }`)).toEqual({
      animals: [tom, {}, kit],
      patients: [tom, kit],
      famous: [kit, tom],
    })
  })

  it('merges on a compound key', async () => {
    expect(await ask('{ checkedMeals { healthy grams } meals(first: 2) { healthy } }')).toEqual({
      checkedMeals: [
        { healthy: false, grams: 10 },
        { healthy: true, grams: 20 },
      ],
      meals: [{ healthy: false }, { healthy: true }],
    })
  })

  it("applies the caller's rules", async () => {
    expect(await ask('{ famous { lives price } }', { sub: '1' })).toEqual({
      famous: [
        { lives: null, price: null },
        { lives: 9, price: null },
      ],
    })
  })

  it('writes, and merges the result', async () => {
    expect(
      await ask('mutation { updateAnimal(by: { id: 1 }, data: { price: "8" }) { price ... on Cat { weight } } }'),
    ).toEqual({
      updateAnimal: { price: '8', weight: 4 },
    })
  })

  it('calls each service once for hundreds of rows', async () => {
    await addFirms(animals, MANY_IDS.length)
    expect(await ask('{ patients(skip: 2) { weight photo keeper { name } } }')).toEqual({
      patients: MANY_IDS.map((id) => ({ weight: id, photo: `${id}.jpg`, keeper: { name: `P${id}` } })),
    })
    expect(calls.sort()).toEqual(['clinic', 'photos', 'zoo'])
  })
})

describe('stitching with prefixes', () => {
  const north = useGateway({ dialect: 'sqlite', schema: CLINIC, seed: CLINIC_ROWS, stitching: true, prefix: 'North' })
  const south = useGateway({
    dialect: 'postgresql',
    schema: CLINIC,
    seed: 'INSERT INTO "Cat" VALUES (1, 9)',
    prefix: 'South',
  })

  it('keeps two services of one schema apart, and still merges', async () => {
    const schema = stitch(
      [north.gateway, south.gateway].map(({ schema }) => ({ schema })).concat({ schema: photos('NorthCat') }),
    )
    const source = '{ famous { weight } northCat(by: { id: 1 }) { weight photo } southCat(by: { id: 1 }) { weight } }'
    expect(await graphql({ schema, source, contextValue: {} })).toEqual({
      data: {
        famous: [{ weight: 6 }, { weight: 4 }],
        northCat: { weight: 4, photo: '1.jpg' },
        southCat: { weight: 9 },
      },
    })
  })

  it('merges a type that the gateway renames, while each service keeps its own inputs', async () => {
    const animals = await startGateway({ dialect: 'postgresql', schema: zoo(), seed: ZOO_ROWS, stitching: true })
    onTestFinished(animals.close)
    const subschemas = [
      subschema({ schema: north.gateway.schema }, { NorthCat: 'Cat' }),
      subschema({ schema: animals.gateway.schema }),
    ]
    const source = `mutation {
      createCat(data: { id: 50, name: "Pip", keeperId: 1 }) { id }
      northCreateCat(data: { id: 50, weight: 2 }) { name }
      updateCat(by: { id: 50 }, data: { lives: 9 }) { weight }
    }`
    expect(await graphql({ schema: stitchSchemas({ subschemas }), source, contextValue: {} })).toEqual({
      data: { createCat: { id: 50 }, northCreateCat: { name: 'Pip' }, updateCat: { weight: 2 } },
    })
  })

  it('gives a row or null for each key, and an error for a bad one', async () => {
    const { data, errors, extensions } = await north.run(
      '{ _northPatientsByKey(keys: [{ id: 3 }, { id: 2 }, {}, { id: 3 }]) { weight } }',
    )
    expect(data._northPatientsByKey).toEqual([{ weight: 6 }, null, null, { weight: 6 }])
    expect(errors).toMatchObject([{ path: ['_northPatientsByKey', 2], extensions: { code: 'BAD_USER_INPUT' } }])
    expect(extensions.sql).toHaveLength(1)
  })

  it('prints with the command what it serves as _sdl', { tags: 'slow' }, async () => {
    const cwd = scratch({ 'prisma/schema.prisma': CLINIC + datasource('sqlite') })
    const { stdout } = await heirloom(['sdl', '--stitching', '--prefix', 'North'], { cwd })
    expect(stdout).toContain('type NorthMeal implements NorthNode @key(selectionSet: "{ animalId day }")')
    expect(stdout).toBe(`${(await north.data('{ _sdl }'))._sdl}\n`)
  })
})
