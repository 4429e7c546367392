// An operation that has been validated before is answered without Yoga. A client must not be able to tell.
import { serverAudits } from 'graphql-http'
import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { GUARDED_NOTES, gatewayFor, httpHandlers, post, send, TWO_NOTES } from './support.ts'

const ann = { sub: 'ann' }
const CASES = [
  ['a query', { query: '{ notes { id text size } }' }],
  ['text beyond ASCII', { query: 'mutation { updateNote(by: { id: 1 }, data: { text: "né 😀" }) { text } }' }],
  ['a chosen operation', { query: 'query A { notes { id } } query B { __typename }', operationName: 'B' }],
  ['no choice of operation', { query: 'query A { notes { id } } query B { __typename }' }],
  ['variables', { query: 'query ($id: Int) { note(by: { id: $id }) { id } }', variables: { id: 1 } }],
  ['a wrong variable', { query: 'query ($id: Int) { note(by: { id: $id }) { id } }', variables: { id: 'x' } }],
  ['a missing variable', { query: 'mutation ($id: Int!) { deleteNote(by: { id: $id }) { id } }' }],
  ['variables that are a list', { query: '{ notes { id } }', variables: [] }],
  ['null parameters', { query: '{ notes { id } }', variables: null, operationName: null, extensions: null }],
  ['an unknown parameter', { query: '{ notes { id } }', other: 1 }],
  ['a field error', { query: '{ notes { id } note(by: {}) { id } }' }],
  ['a limit', { query: '{ notes(first: 10001) { id } }' }],
  ['a refused write', { query: 'mutation { createNote(data: { id: 3, owner: "bob", text: "" }) { id } }' }],
  ['a broken key', { query: 'mutation { createNote(data: { id: 1, owner: "ann", text: "" }) { id } }' }],
  ['introspection', { query: '{ __type(name: "Note") { fields { name } } }' }],
  ['a bad token', { query: '{ notes { id } }' }, { authorization: 'Bearer bad' }],
]
const ACCEPTS = [
  '*/*',
  'application/json',
  'application/graphql-response+json',
  'application/graphql-response+json, application/json',
  'application/json, text/event-stream',
]

describe.each(dialects)('the direct handler and Yoga on %s', (dialect) => {
  const handlers = []
  const api = useGateway({
    dialect,
    schema: GUARDED_NOTES,
    seed: TWO_NOTES,
    explain: false,
    cors: { origins: ['https://app.example.com'] },
    claims({ request, token }) {
      // Yoga has a Request class of its own.
      handlers.push(request instanceof Request ? 'direct' : 'yoga')
      return token
    },
  })

  it('each get the requests that these tests mean for them', async () => {
    for (const handler of httpHandlers) await post(api, handler, '{ notes { owner } }')
    expect(handlers).toEqual(httpHandlers)
  })

  it.each(CASES)('give the same status, headers and body for %s', async (_, params, more) => {
    for (const accept of ACCEPTS) {
      const headers = { accept, origin: 'https://app.example.com', 'x-request-id': 'same', ...more }
      const answers = []
      for (const handler of httpHandlers) {
        const answer = await post(api, handler, params, { claims: ann, headers })
        answers.push({ ...answer, text: undefined, headers: { ...answer.headers, date: undefined } })
      }
      expect(answers[0], accept).toEqual(answers[1])
      expect(answers[0].data ?? answers[0].code).toBeTruthy()
    }
  })
})

describe.each(httpHandlers)('request bodies, through the %s handler', (handler) => {
  const schema = 'model Doc {\nid Int @id\nbody Json\n}'
  const api = useGateway({ dialect: 'postgresql', schema, explain: false })
  const query = 'mutation ($body: Json!) { createDoc(data: { id: 1, body: $body }) { body } }'
  const postBytes = async (body) => {
    await post(api, handler, query)
    return send((await api.listen()) + (handler === 'yoga' ? '?yoga' : ''), {
      body,
      headers: { 'content-type': 'application/json' },
    })
  }
  const withBody = (json) => `{"query":${JSON.stringify(query)},"variables":{"body":${json}}}`

  it.each([
    ['broken JSON', '{"query":', /not valid JSON/],
    ['nothing', '', /not valid JSON/],
    ['a batch', `[${withBody('1')}]`, /one JSON object/],
    ['bytes that are not UTF-8', Buffer.from(withBody('"é"'), 'latin1'), /UTF-8/],
  ])('refuses %s', async (_, body, message) => {
    const answer = await postBytes(body)
    expect(answer).toMatchObject({ status: 400, code: 'BAD_REQUEST' })
    expect(answer.errors[0].message).toMatch(message)
  })

  it('keeps a long number exact, in and out', async () => {
    expect((await postBytes(withBody('[12345678901234567890.5]'))).text).toContain('[12345678901234567890.5]')
  })
})

it('answers under a path that an app mounts it on', async () => {
  const { gateway } = await gatewayFor()
  const response = await gateway.fetch('http://localhost/api/graphql?query={__typename}')
  expect(await response.json()).toEqual({ data: { __typename: 'Query' } })
  expect((await gateway.fetch('http://localhost/api/other?query={__typename}')).status).toBe(404)
})

it('passes the GraphQL over HTTP audit', async () => {
  const url = await (await gatewayFor()).listen()
  const failed = []
  // The second time round, the direct handler knows the operations.
  for (const audit of [...serverAudits({ url }), ...serverAudits({ url })]) {
    const result = await audit.fn()
    if (result.status !== 'ok') failed.push(`${result.name}: ${result.reason}`)
  }
  expect(failed).toEqual([])
})
