// A WebSocket has the same authentication and limits as HTTP.
import { createClient } from 'graphql-ws'
import { expect, it, onTestFinished } from 'vitest'
import WebSocket from 'ws'
import { token } from '../support/index.ts'
import { GUARDED_NOTES, gatewayFor } from './support.ts'

const QUERY = '{ notes { id } }'

/** Gives a function that asks, and gives the data, the first error's code, or the code that the socket closed with. */
async function connect(setup, bearer = token({ sub: 'ann' })) {
  const api = await gatewayFor({ schema: GUARDED_NOTES, ...setup })
  const connectionParams = { authorization: `Bearer ${bearer}` }
  const client = createClient({ url: await api.listen(), webSocketImpl: WebSocket, connectionParams, retryAttempts: 0 })
  onTestFinished(() => void Promise.resolve(client.dispose()).catch(() => {}))
  return async (query, more?) => {
    try {
      const { value } = await client.iterate({ query, ...more }).next()
      return value.errors?.[0].extensions.code ?? value.data
    } catch (failure) {
      return Array.isArray(failure) ? failure[0].extensions.code : failure.code
    }
  }
}

it("answers with the token's rows, and hangs up on a bad token", async () => {
  expect(await (await connect({}))(QUERY)).toEqual({ notes: [{ id: 1 }] })
  expect(await (await connect({}, token({ sub: 'ann' }, 'another')))(QUERY)).toBe(4403)
})

it('refuses mutations, introspection that is off, and what passes a limit', async () => {
  const ask = await connect({ introspection: false, limits: { depth: 2, bodyBytes: 1000 } })
  expect(await ask('mutation { deleteNote(by: { id: 1 }) { id } }')).toBe('BAD_REQUEST')
  expect(await ask('{ __schema { __typename } }')).toBe('GRAPHQL_VALIDATION_FAILED')
  expect(await ask('{ notesConnection { nodes { id } } }')).toBe('LIMIT_EXCEEDED')
  expect(await ask(QUERY.padEnd(1000))).toBe(1009)
})

it('runs only trusted operations, and counts each against the rate', async () => {
  const trustedOperations = { documents: { mine: QUERY }, only: true }
  const ask = await connect({ trustedOperations, rateLimit: { requests: 2, seconds: 3600 } })
  expect(await ask('{ notes { text } }')).toBe('FORBIDDEN')
  expect(await ask('', { extensions: { persistedQuery: { sha256Hash: 'mine' } } })).toEqual({ notes: [{ id: 1 }] })
  expect(await ask(QUERY)).toBe('LIMIT_EXCEEDED')
})
