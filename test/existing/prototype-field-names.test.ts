import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'

const schema = `
  model Constructor {
    id      Int      @id
    results Result[]
  }
  model Result {
    id            Int          @id
    valueOf       Json?
    toString      String?
    constructorId Int?
    constructor   Constructor? @relation(fields: [constructorId], references: [id])
  }`

describe.each(dialects)('fields named like properties of Object.prototype, on %s', (dialect) => {
  const api = useGateway({ dialect, schema, explain: false })
  const post = async (query: string, variables: string) => {
    const body = `{ "query": ${JSON.stringify(query)}, "variables": ${variables} }`
    const headers = { 'content-type': 'application/json' }
    return (await api.gateway.fetch(new Request('http://localhost/graphql', { method: 'POST', headers, body }))).text()
  }

  it('may be left out of a variable, or given in one', async () => {
    const create = 'mutation ($data: [ResultCreate!]!) { createResults(data: $data) { id } }'
    const data = `[{ "id": 1, "toString": "a", "constructor": { "create": { "id": 7 } } },
      { "id": 2, "valueOf": 9007199254740993 }, { "id": 3 }]`
    expect(await post(create, `{ "data": ${data} }`)).toBe('{"data":{"createResults":[{"id":1},{"id":2},{"id":3}]}}')
    const read = `query ($where: ResultWhere, $order: [ResultOrder!]) {
      results(where: $where, orderBy: $order) { toString valueOf constructor { id } } }`
    expect(await post(read, '{ "where": { "id": { "lt": 3 } }, "order": [{ "id": "DESC" }] }')).toBe(
      '{"data":{"results":[{"toString":null,"valueOf":9007199254740993,"constructor":null},' +
        '{"toString":"a","valueOf":null,"constructor":{"id":7}}]}}',
    )
  })

  it('are written one row at a time too', async () => {
    const { createResult } = await api.data(
      'mutation { createResult(data: { id: 9, toString: "b", valueOf: [1] }) { toString valueOf constructor { id } } }',
    )
    expect(Object.values(createResult)).toEqual(['b', [1], null])
  })

  it('leave a variable that is wrong its own error', async () => {
    const answer = await post('query ($by: ResultWhere) { results(where: $by) { id } }', '{ "by": { "nope": 1 } }')
    expect(JSON.parse(answer).errors).toMatchObject([{ message: expect.stringContaining('"nope" is not defined') }])
  })
})
