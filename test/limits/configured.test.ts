import { describe, expect, it } from 'vitest'
import { gatewayFor, httpHandlers, post } from '../server/support.ts'

const filtered = (where) => ({
  query: 'query ($where: NoteWhere) { notes(where: $where) { id } }',
  variables: { where },
})
const create = (...ids) =>
  `mutation { createNotes(data: [${ids.map((id) => `{ id: ${id}, owner: "", text: "" }`)}]) { id } }`
const update = (ids) => `mutation { updateNotes(where: { id: { in: [${ids}] } }, data: { text: "" }) { count } }`
const padded = (bytes) => ({ query: '{ notes { id } }'.padEnd(bytes - '{"query":""}'.length) })

describe.each(httpHandlers)('a limit from the config holds, through the %s handler', (handler) => {
  it.each([
    ['listRows', 1, '{ notes(skip: 1) { id } }', '{ notes { id } }'],
    ['responseObjects', 3, '{ notes { id } }', '{ a: notes { id } b: notes { id } }'],
    ['responseBytes', 100, '{ notes { id } }', `{ notes { ${'a'.repeat(50)}: id } }`],
    ['depth', 2, '{ notes { id } }', '{ notesConnection { nodes { id } } }'],
    ['inputDepth', 2, filtered({ id: { gt: 0 } }), filtered({ NOT: { id: { gt: 0 } } })],
    ['fields', 3, '{ notes { id text } }', '{ notes { id text owner } }'],
    ['inValues', 2, filtered({ id: { in: [1, 2] } }), filtered({ id: { in: [1, 2, 3] } })],
    ['inputRows', 2, create(3, 4), create(5, 6, 7)],
    ['changedRows', 1, update([1]), update([1, 2])],
    ['bodyBytes', 100, padded(100), padded(101)],
  ])('%s', async (name, limit, under, over) => {
    const api = await gatewayFor({ limits: { [name]: limit } })
    expect((await post(api, handler, under)).errors).toBeUndefined()
    expect((await post(api, handler, over)).code).toBe('LIMIT_EXCEEDED')
  })
})
