import { describe, expect, it } from 'vitest'
import { dialects, token } from '../support/index.ts'
import { gatewayFor, httpHandlers, post, recorder } from './support.ts'

const QUERY = '{ notes { id } }'

describe.each(dialects)('an unexpected error on %s', (dialect) => {
  async function withoutTable(setup) {
    const api = await gatewayFor({ dialect, ...setup })
    await api.exec('alter table "Note" rename to "Gone"')
    return api
  }

  it('is masked for the client, and logged once with the id of its request', async () => {
    const { log, lines } = recorder()
    const api = await withoutTable({ log })
    for (const handler of httpHandlers) {
      for (const query of [QUERY, 'mutation { createNote(data: { id: 3, owner: "", text: "" }) { id } }']) {
        lines.length = 0
        const { errors, headers, extensions } = await post(api, handler, query)
        expect(errors.map(({ message, extensions }) => ({ message, extensions }))).toEqual([
          { message: 'Unexpected error.', extensions: { code: 'INTERNAL_SERVER_ERROR' } },
        ])
        expect(extensions).toBeUndefined()
        expect(lines.filter(({ level }) => level === 'error')).toMatchObject([
          { requestId: headers['x-request-id'], error: { message: expect.stringContaining('Note') } },
        ])
      }
    }
    expect(JSON.stringify(await api.gateway.execute({ query: QUERY }))).not.toContain('Note')
  })

  it('shows its cause with explain', async () => {
    const { extensions } = await (await withoutTable({ explain: true })).error(QUERY)
    expect(extensions.originalError.message).toMatch(/no such table|does not exist/)
  })
})

describe.each(httpHandlers)('the log, through the %s handler', (handler) => {
  it('has one line for each request, answered or refused, and none of its secrets', async () => {
    const { log, lines } = recorder()
    const api = await gatewayFor({ log })
    const claims = { sub: 'secret-subject' }
    const query = 'mutation Add($t: String!) { createNote(data: { id: 1, owner: "secret-literal", text: $t }) { id } }'
    const as = (id, more) => ({ claims, headers: { 'x-request-id': id, cookie: 'secret-cookie', ...more } })
    await post(api, handler, QUERY, as('a'))
    await post(api, handler, { query, variables: { t: 'secret-variable' } }, as('b'))
    await post(api, handler, QUERY, as('c', { authorization: 'Bearer secret-token' }))
    await post(api, handler, '{ notes(first: "secret-typo") { id } }', as('d'))
    expect(lines).toEqual([
      { level: 'info', message: 'Operation.', requestId: 'a', type: 'query', ms: expect.any(Number) },
      expect.objectContaining({ requestId: 'b', type: 'mutation', name: 'Add', errors: ['UNIQUE_VIOLATION'] }),
      { level: 'info', message: 'Refused.', requestId: 'c', errors: ['UNAUTHENTICATED'] },
      { level: 'info', message: 'Refused.', requestId: 'd', errors: ['GRAPHQL_VALIDATION_FAILED'] },
    ])
    expect(JSON.stringify(lines)).not.toMatch(new RegExp(`secret|${token(claims)}`))
  })

  it('makes up a request id where none is given, or one that is not safe to repeat', async () => {
    const api = await gatewayFor()
    const ids = new Set()
    for (const headers of [{}, {}, { 'x-request-id': '"><b>' }, { 'x-request-id': 'x'.repeat(129) }])
      ids.add((await post(api, handler, QUERY, { headers })).headers['x-request-id'])
    expect([...ids]).toEqual(Array(4).fill(expect.stringMatching(/^[\da-f-]{36}$/)))
  })
})
