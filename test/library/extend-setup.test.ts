import { isIntrospectionType, isSpecifiedScalarType, parse, subscribe } from 'graphql'
import { describe, expect, it } from 'vitest'
import { startGateway, useGateway } from '../support/index.ts'
import { ZOO_ROWS, zoo } from './zoo.ts'
import { extend } from './zoo-extension.ts'

describe('an extension under a prefix', () => {
  const api = useGateway({ dialect: 'sqlite', schema: zoo(), seed: ZOO_ROWS, extend, prefix: 'zoo' })

  it('has it on every type and root field', () => {
    const { schema } = api.gateway
    const types = Object.values(schema.getTypeMap()).filter(
      (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
    )
    expect(
      types
        .map(({ name }) => name)
        .filter((name) => !name.startsWith('Zoo'))
        .sort(),
    ).toEqual(['Mutation', 'Query'])
    const roots = Object.keys({ ...schema.getQueryType().getFields(), ...schema.getMutationType().getFields() })
    expect(roots).toEqual(expect.arrayContaining(['zooAnimals', 'zooEveryAnimal', 'zooRename']))
    expect(roots.filter((name) => !name.startsWith('zoo'))).toEqual([])
  })

  it('works unchanged', async () => {
    expect(
      await api.data(
        '{ zooAttractions { __typename } zooSomeHomes { __typename roomy } zooPortraits { __typename keeper { heads } } }',
      ),
    ).toEqual({
      zooAttractions: [{ __typename: 'ZooWeather' }, { __typename: 'ZooCat' }],
      zooSomeHomes: [
        { __typename: 'ZooPond', roomy: true },
        { __typename: 'ZooCage', roomy: false },
      ],
      zooPortraits: [{ __typename: 'ZooPortrait', keeper: { heads: 3 } }],
    })
    expect(await api.data('mutation { zooRename(id: 1, name: "Tim") { name doubled } }')).toEqual({
      zooRename: { name: 'Tim', doubled: '3' },
    })
  })
})

describe('extend', () => {
  const schema = '/// @api.readonly\nmodel Note {\n id Int @id\n text String\n}'

  it('leaves out the root types that stay empty', async () => {
    const api = await startGateway({ dialect: 'sqlite', schema, extend: () => {} })
    expect([api.gateway.schema.getMutationType(), api.gateway.schema.getSubscriptionType()]).toEqual([
      undefined,
      undefined,
    ])
    await api.close()
  })

  it('adds the first mutation and the first subscription', async () => {
    const api = await startGateway({
      dialect: 'sqlite',
      schema,
      extend(builder) {
        builder.mutationField('jot', (t) =>
          t.prismaField({
            type: 'Note',
            resolve: (_query, _root, _args, { prisma }) => prisma.note.create({ data: { id: 1, text: 'a' } }),
          }),
        )
        builder.subscriptionField('notes', (t) =>
          t.field({
            type: 'Note' as never,
            async *subscribe(_root, _args, { prisma }) {
              yield* await prisma.note.findMany({ select: { id: true } })
            },
            resolve: (note) => note,
          }),
        )
      },
    })
    expect(await api.data('mutation { jot { text } }')).toEqual({ jot: { text: 'a' } })
    const events = (await subscribe({
      schema: api.gateway.schema,
      document: parse('subscription { notes { text } }'),
    })) as AsyncGenerator
    expect((await events.next()).value).toEqual({ data: { notes: { text: 'a' } } })
    await api.close()
  })

  const field = (t) => t.int({ resolve: () => 1 })
  it.each([
    ['a taken name', (b) => b.prismaObjectField('Meal', 'grams', field), /Duplicate field grams on Meal/],
    ['an unknown model', (b) => b.prismaObjectField('Mael', 'x', field), /Mael/],
    [
      'an interface taken for an object',
      (b) => b.prismaObjectField('Party', 'x', field),
      /Party fields with prismaInterfaceField/,
    ],
    [
      'a field that a subtype has otherwise',
      (b) => b.prismaInterfaceField('Party', 'licence', field),
      /licence expects type Int/,
    ],
    ['an async function', async () => {}, /must not be async/],
  ])('refuses %s at start-up', async (_, extend, message) => {
    await expect(startGateway({ dialect: 'sqlite', schema: zoo(), extend })).rejects.toMatchObject({
      name: 'SetupError',
      message: expect.stringMatching(new RegExp(`^"extend" failed: .*${message.source}`)),
    })
  })
})
