import { describe, expect, onTestFinished, test } from 'vitest'
import { dialects, startGateway, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { changeLog } from './support.ts'

const schema = `${changeLog()}
enum Stage {
  DRAFT
  LIVE
}
/// @api.history
model Post {
  id Int @id
  stage Stage
  /// @api.allow([create, update])
  /// @api.allow(read, where: { stage: { equals: LIVE } })
  body String
}
/// @api.history
model Queue {
  id Stage @id
}`

describe.each(dialects)('history after a change to the schema, on %s', (dialect) => {
  const api = useGateway({ dialect, schema })
  async function restarted(changed) {
    const later = await startGateway({ dialect, schema: changed, db: api.db })
    onTestFinished(later.close)
    return later
  }
  const publish = (id) =>
    api.data(`mutation {
      createPost(data: { id: ${id}, stage: DRAFT, body: "secret" }) { id }
      updatePost(by: { id: ${id} }, data: { stage: LIVE, body: "public" }) { id } }`)
  const pastOf = async (later, id) =>
    (await later.data(`{ post(by: { id: ${id} }) { history { after } } }`)).post.history.map(({ after }) => after)

  test('an enum value that was renamed is found, shown and authorized under its new name', async () => {
    await publish(1)
    await api.data('mutation { createQueue(data: { id: DRAFT }) { id } }')
    const later = await restarted(schema.replace('  DRAFT', '/// @api.name(PENDING)\nDRAFT'))
    expect(await pastOf(later, 1)).toEqual([
      { id: 1, stage: 'PENDING', body: null },
      { id: 1, stage: 'LIVE', body: 'public' },
    ])
    expect(await values(later, '{ queues { history { action after } } }')).toEqual(['CREATE', 'PENDING'])
    await later.data('mutation { createPost(data: { id: 3, stage: PENDING, body: "" }) { id } }')
    expect(await pastOf(api, 3)).toEqual([{ id: 3, stage: 'DRAFT', body: null }])
  })

  test('a field rule on a column that the events lack shows none of their values', async () => {
    await publish(2)
    const later = await restarted(
      schema.replace('stage Stage', 'phase Stage @map("stage")').replace('{ stage:', '{ phase:'),
    )
    expect((await pastOf(later, 2)).map(({ body }) => body)).toEqual([null, null])
  })
})
