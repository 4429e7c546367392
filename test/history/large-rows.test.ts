// @module-tag slow
import { describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { changeLog, latestCursor, transports } from './support.ts'

const MEGABYTE = 2 ** 20
const schema = `${changeLog()}
/// @api.history
/// @api.allow(all, where: { owner: { equals: $sub } })
model Scan {
  id Int @id
  owner String
  text String
}`

describe.each(dialects)('a log of large rows on %s', (dialect) => {
  const api = useGateway({ dialect, schema, limits: { responseBytes: 3 * MEGABYTE } })
  const [ann, bo] = [{ sub: 'ann' }, { sub: 'bo' }]
  const create = (claims, id, bytes) =>
    api.data('mutation ($data: ScanCreate!) { createScan(data: $data) { id } }', {
      claims,
      variables: { data: { id, owner: claims.sub, text: 'x'.repeat(bytes) } },
    })

  test('can be followed to its end, by their owner and by others', async () => {
    const after = await latestCursor(api)
    for (const id of times(10, (n) => n)) await create(bo, id, MEGABYTE)
    await create(ann, 11, 1)
    const query = (first) => `{ changes(after: "${after}", first: ${first}) { node { ... on Scan { id } } } }`
    const ids = async (claims, first) => (await api.data(query(first), { claims })).changes.map(({ node }) => node.id)
    expect(await ids(ann, 100)).toEqual([11])
    expect(await ids(bo, 2)).toEqual([1, 2])
    expect(await api.errorCode(query(4), { claims: bo })).toBe('LIMIT_EXCEEDED')

    const { results, ended } = await transports.SSE(await api.listen(), `subscription ${query(10)}`, { claims: bo })
    await ended
    expect(results.map(({ data }) => data.changes.node.id)).toEqual(times(10, (n) => n))
  })
})
