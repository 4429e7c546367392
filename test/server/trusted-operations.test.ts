import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { scratch, useGateway } from '../support/index.ts'
import { gatewayFor, httpHandlers, NOTES, post, send, TWO_NOTES } from './support.ts'

const documents = {
  one: 'query ($id: Int) { note(by: { id: $id }) { text } }',
  drop: 'mutation { deleteNote(by: { id: 2 }) { id } }',
}
const variables = { id: 1 }
const FIRST = { note: { text: 'first' } }
const OTHER = '{ notes { text } }'

describe.each(httpHandlers)('only trusted operations, through the %s handler', (handler) => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: NOTES,
    seed: TWO_NOTES,
    trustedOperations: { documents, only: true },
  })

  it.each([
    ['documentId', { documentId: 'one' }],
    ["Apollo's extension", { extensions: { persistedQuery: { version: 1, sha256Hash: 'one' } } }],
    ['its exact text', { query: documents.one }],
    ['its id, whatever text comes along', { documentId: 'one', query: OTHER }],
  ])('runs one by %s', async (_, params) => {
    await api.gateway.execute({ query: documents.one })
    expect((await post(api, handler, { ...params, variables })).data).toEqual(FIRST)
  })

  it.each([
    ['another text', { query: OTHER }, 'FORBIDDEN'],
    ['introspection', { query: '{ __schema { types { name } } }' }, 'FORBIDDEN'],
    ['another text with an unknown id', { query: OTHER, documentId: 'two' }, 'FORBIDDEN'],
    ['an unknown id', { documentId: 'two' }, 'PERSISTED_QUERY_NOT_FOUND'],
    ['an id that every object has', { documentId: 'constructor' }, 'PERSISTED_QUERY_NOT_FOUND'],
    ['an id that is no string', { documentId: ['one'] }, 'PERSISTED_QUERY_NOT_FOUND'],
  ])('refuses %s', async (_, params, code) => {
    const answer = await post(api, handler, params)
    expect([answer.code, answer.data]).toEqual([code, undefined])
  })

  it('takes a query by id in a URL, but no mutation', async () => {
    const get = async (params) => send(`${await api.listen()}?${new URLSearchParams(params)}`)
    expect((await get({ documentId: 'one', variables: JSON.stringify(variables) })).data).toEqual(FIRST)
    expect((await get({ documentId: 'drop' })).status).toBe(405)
    expect((await get({ query: OTHER })).code).toBe('FORBIDDEN')
  })
})

describe('a file of trusted operations', () => {
  const fromFile = (text) =>
    gatewayFor({ trustedOperations: { documents: path.join(scratch({ 'trusted.json': text }), 'trusted.json') } })
  const apollo = { format: 'apollo-persisted-query-manifest', operations: [{ id: 'one', body: documents.one }] }

  it.each([
    ['texts by id', documents],
    ["Apollo's manifest", apollo],
  ])('may hold %s, and without "only" other operations run too', async (_, manifest) => {
    const api = await fromFile(JSON.stringify(manifest))
    expect((await post(api, 'yoga', { documentId: 'one', variables })).data).toEqual(FIRST)
    expect((await post(api, 'yoga', OTHER)).data.notes).toHaveLength(2)
  })

  it('stops the start when it holds something else', async () => {
    await expect(fromFile('{')).rejects.toThrow(/Cannot read the trusted operations in .*trusted\.json/)
    await expect(fromFile('{ "one": 1 }')).rejects.toThrow(/operation texts by id/)
  })
})
