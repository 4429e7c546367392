import { GraphQLError } from 'graphql'
import { describe, expect, it } from 'vitest'
import { useGateway } from '../support/index.ts'

describe('a response', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: 'model Note {\n  id Int @id\n}',
    explain: false,
    extend(builder) {
      builder.queryField('slow', (t) => t.int({ resolve: async () => 1 }))
      builder.queryField('broken', (t) =>
        t.int({
          resolve: () => Promise.reject(new AggregateError([new GraphQLError('One.'), new GraphQLError('Two.')])),
        }),
      )
      builder.queryField('quick', (t) => t.int({ resolve: () => 2 }))
    },
  })
  const post = (accept: string, query = '{ slow quick }') =>
    api.gateway.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept },
      body: JSON.stringify({ query }),
    })

  it('has its fields in the order of the query, whichever resolves first', async () => {
    expect(await (await post('application/json')).text()).toBe('{"data":{"slow":1,"quick":2}}')
  })

  it('has one error for each part of an AggregateError', async () => {
    const { errors } = await (await post('application/json', '{ broken }')).json()
    expect(errors).toMatchObject([
      { message: 'One.', path: ['broken'] },
      { message: 'Two.', path: ['broken'] },
    ])
  })

  it('can be cancelled before its event stream is read', async () => {
    await expect((await post('text/event-stream')).body?.cancel()).resolves.toBeUndefined()
  })
})
