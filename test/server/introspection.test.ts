import { buildClientSchema, getIntrospectionQuery } from 'graphql'
import { describe, expect, it } from 'vitest'
import { useGateway } from '../support/index.ts'
import { gatewayFor, httpHandlers, NOTES, post, send } from './support.ts'

describe.each(httpHandlers)('with introspection off, through the %s handler', (handler) => {
  const api = useGateway({ dialect: 'sqlite', schema: NOTES, introspection: false })

  it.each(['{ __schema { types { name } } }', '{ ...F } fragment F on Query { a: __type(name: "Note") { name } }'])(
    'refuses %s',
    async (query) => {
      const answer = await post(api, handler, query)
      expect([answer.code, answer.data]).toEqual(['GRAPHQL_VALIDATION_FAILED', undefined])
    },
  )

  it('still gives __typename', async () => {
    expect((await post(api, handler, '{ __typename }')).data).toEqual({ __typename: 'Query' })
  })

  it.each([
    ['a field', { query: '{ notes { ownes } }' }],
    ['an input field', { query: '{ notes(where: { ownes: {} }) { id } }' }],
    ['a variable', { query: 'query ($w: NoteWhere) { notes(where: $w) { id } }', variables: { w: { ownes: {} } } }],
  ])('suggests no name for a typo in %s', async (_, params) => {
    const { errors } = await post(api, handler, params)
    expect(errors[0].message).toContain('ownes')
    expect(errors[0].message).not.toContain('owner')
  })
})

it('by default answers introspection and suggests names, and shows no GraphiQL', async () => {
  const api = await gatewayFor({ limits: { depth: 3, fields: 5 } })
  expect(buildClientSchema(await api.data(getIntrospectionQuery())).getType('Note')).toBeDefined()
  expect((await api.error('{ notes { ownes } }')).message).toContain('Did you mean "owner"')
  expect((await send(await api.listen(), { headers: { accept: 'text/html' } })).text).not.toMatch(/<html/i)
})

it('shows GraphiQL when asked to', async () => {
  const api = await gatewayFor({ graphiql: true })
  const page = await send(await api.listen(), { headers: { accept: 'text/html' } })
  expect([page.status, /<title>Heirloom/.test(page.text)]).toEqual([200, true])
})
