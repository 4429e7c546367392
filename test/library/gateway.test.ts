import path from 'node:path'
import { extendSchema, graphql, parse } from 'graphql'
import { describe, expect, it } from 'vitest'
import * as library from '../../src/index.ts'
import { createDatabase, datasource, dialects, scratch, startGateway, useGateway } from '../support/index.ts'
import { ZOO_ROWS, zoo } from './zoo.ts'

const NOTES = 'model Note {\n id Int @id\n text String\n}\n'
const TABLE = 'CREATE TABLE "Note" (id integer PRIMARY KEY, text text NOT NULL)'

describe('the library', () => {
  it('exports two functions', () => {
    expect(Object.keys(library).sort()).toEqual(['createGateway', 'defineConfig'])
  })

  it('names a misspelt option', async () => {
    await expect(library.createGateway({ extnd() {} } as never)).rejects.toThrow('Did you mean "extend"?')
  })

  it('runs two gateways of one schema file, each with its own data, limits and end', async () => {
    const schema = path.join(scratch({ 'schema.prisma': NOTES + datasource('sqlite') }), 'schema.prisma')
    const databases = await Promise.all([createDatabase('sqlite'), createDatabase('postgresql')])
    for (const db of databases) await db.exec(TABLE)
    const [a, b] = await Promise.all([
      library.createGateway({ schema, db: databases[0].url, limits: { listRows: 1 }, log: 'silent' }),
      library.createGateway({
        schema,
        db: databases[1].url,
        extend: (builder) =>
          builder.prismaObjectField('Note', 'loud', (t) => t.string({ resolve: ({ text }) => text.toUpperCase() })),
      }),
    ])
    const add = 'mutation ($text: String!) { createNotes(data: [{ id: 1, text: $text }]) { id } }'
    await Promise.all([
      a.execute({ query: add, variables: { text: 'a' } }),
      b.execute({ query: add, variables: { text: 'b' } }),
    ])
    await b.prisma.note.create({ data: { id: 2, text: 'c' } })

    const query = '{ notes { text } }'
    expect(await a.execute({ query })).toEqual({ data: { notes: [{ text: 'a' }] } })
    expect(await b.execute({ query })).toEqual({ data: { notes: [{ text: 'b' }, { text: 'c' }] } })
    expect((await a.execute({ query: '{ notes { loud } }' })).errors[0].message).toContain('Cannot query field "loud"')
    expect((await a.execute({ query: '{ notes(first: 2) { id } }' })).errors[0].extensions.code).toBe('LIMIT_EXCEEDED')
    await a.close()
    expect((await a.execute({ query })).errors[0].extensions.code).toBe('UNAVAILABLE')
    expect(await b.execute({ query: '{ notes(first: 2) { loud } }' })).toEqual({
      data: { notes: [{ loud: 'B' }, { loud: 'C' }] },
    })
    await b.close()
    for (const db of databases) await db.drop()
  })

  it("reads its own database when it is handed another gateway's context", async () => {
    const inner = await startGateway({
      dialect: 'sqlite',
      schema: NOTES,
      seed: `INSERT INTO "Note" VALUES (1, 'inner')`,
    })
    const outer = await startGateway({
      dialect: 'sqlite',
      schema: NOTES,
      seed: `INSERT INTO "Note" VALUES (1, 'outer')`,
      extend: (builder) =>
        builder.queryField('theirs', (t) =>
          t.field({
            type: 'Json',
            resolve: (_root, _args, contextValue) =>
              graphql({ schema: inner.gateway.schema, source: '{ notes { text } }', contextValue }),
          }),
        ),
    })
    expect((await outer.data('{ theirs }')).theirs).toEqual({ data: { notes: [{ text: 'inner' }] } })
    await Promise.all([inner.close(), outer.close()])
  })
})

describe.each(dialects)('gateway.schema under plain graphql-js on %s', (dialect) => {
  const api = useGateway({ dialect, schema: zoo({ rules: true }), seed: ZOO_ROWS })
  const run = (source, claims?, schema = api.gateway.schema) =>
    graphql({ schema, source, contextValue: claims && { claims } })

  it.each([[undefined], [{ sub: '1' }], [{ role: 'admin' }]])(
    'answers as the gateway does, for the claims %j',
    async (claims) => {
      const query = `{
      partiesConnection(first: 2) { totalCount edges { cursor node { nodeId ... on Vet { licence } animals { __typename price } } } }
      animalsGroups(by: [keeperId]) { key { keeperId } sum { eaten } }
      homes { __typename size }
    }`
      expect(await run(query, claims)).toEqual({ data: await api.data(query, { claims }) })
    },
  )

  it('stores nothing when a later field of a mutation fails', async () => {
    const { errors } = await run(
      'mutation { createCage(data: { id: 2, size: 1 }) { id } again: createCage(data: { id: 1, size: 1 }) { id } }',
    )
    expect(errors[0].extensions.code).toBe('UNIQUE_VIOLATION')
    expect(await api.sql('SELECT id FROM "Cage"')).toEqual([[1]])
  })

  it("loads the fields of rows that an app's own resolver gives, under the rules", async () => {
    const schema = extendSchema(api.gateway.schema, parse('extend type Query { picks: [Animal]! }'))
    schema.getQueryType().getFields().picks.resolve = () => [
      { id: 1 },
      { id: 3, __typename: 'Cat', name: 'Kit' },
      { id: 2 },
    ]
    const { data, errors } = await run('{ picks { __typename name mealsAggregate { count } } }', { sub: '1' }, schema)
    expect(data.picks).toEqual([
      { __typename: 'Cat', name: 'Tom', mealsAggregate: { count: 2 } },
      null,
      { __typename: 'Dog', name: 'Rex', mealsAggregate: { count: 0 } },
    ])
    expect(errors[0]).toMatchObject({ path: ['picks', 1, expect.any(String)], extensions: { code: 'NOT_FOUND' } })
  })
})
