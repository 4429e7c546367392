import { graphql } from 'graphql'
import { describe, expect, test } from 'vitest'
import { changeLog } from '../history/support.ts'
import { dialects, startGateway, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from '../write/support.ts'

const schema = `${changeLog()}
/// @api.history
/// @api.embed(home, type: Address)
model Side {
  id Boolean @id
  homeCity String?
  coins Coin[]
}
model Coin {
  id Decimal @id
  sideId Boolean
  side Side @relation(fields: [sideId], references: [id])
}`

function extend(builder) {
  builder.prismaObjectField('Side', 'coinCount', (t) => t.relationCount('coins'))
  builder.mutationField('attempt', (t) =>
    t.boolean({
      args: { source: t.arg.string({ required: true }) },
      resolve: (_root, { source }, context, info) =>
        context.prisma
          .$transaction(async () => {
            await graphql({ schema: info.schema, source, contextValue: context })
            throw new Error('Undo it.')
          })
          .catch(() => false),
    }),
  )
}

describe.each(dialects)('edge cases of extend on %s', (dialect) => {
  const api = useGateway({ dialect, schema, extend, federation: true })

  test('a computed field selects a relation of a row with a Boolean key', async () => {
    await mutate(api, 'createSide(data: { id: true, coins: { create: { id: "1.5" } } }) { id }')
    expect(await values(api, '{ sides { coinCount } }')).toEqual([1])
  })

  test('a savepoint that rolls back a generated mutation fails the operation, and logs nothing', async () => {
    const write = 'attempt(source: "mutation { createSide(data: { id: false }) { id } }")'
    await refused(api, write, 'RULE_VIOLATION', /rolled back a generated mutation/)
    expect(await mutate(api, 'attempt(source: "{ sides { id } }")')).toEqual([false])
  })

  test('a key that the database cannot hold fails no other entity', async () => {
    const given = ['1.5', '0.12345678901234567891'].map((id) => ({ __typename: 'Coin', id }))
    const query = 'query ($given: [_Any!]!) { _entities(representations: $given) { ... on Coin { id } } }'
    expect((await api.run(query, { variables: { given } })).data).toEqual({ _entities: [{ id: '1.5' }, null] })
  })
})

test.each(['Address', 'SideConnection'])('%s, which is no row, takes no field', async (type) => {
  const onPart = (builder) => builder.objectField(type, 'line', (t) => t.string({ resolve: () => '' }))
  await expect(startGateway({ dialect: 'sqlite', schema, extend: onPart })).rejects.toThrow(
    `${type} cannot take the field "line"`,
  )
})
