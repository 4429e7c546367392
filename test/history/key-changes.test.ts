import { describe, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { startReplay } from './replay.ts'
import { changeLog } from './support.ts'

const keys = `
model Album {
  id Int @id
  /// @api.ordered(position)
  pages Page[]
  marks Mark[]
}
/// @api.history
model Page {
  albumId Int
  position Int
  text String
  album Album @relation(fields: [albumId], references: [id], onDelete: Cascade)
  @@id([albumId, position])
}
/// @api.history
model Mark {
  albumId Int
  name String
  /// @api.softDelete
  goneAt DateTime?
  album Album @relation(fields: [albumId], references: [id], onDelete: Cascade)
  @@id([albumId, name])
}`

describe.each(dialects)('rows whose keys change, on %s', (dialect) => {
  const api = useGateway({ dialect, schema: keys + changeLog() })

  test("are all kept when they take each other's keys", async () => {
    const follow = await startReplay(api)
    await follow(
      'createAlbum(data: { id: 1, pages: { create: [{ text: "a" }, { text: "b" }, { text: "c" }] } }) { id }',
    )
    const pages = (write) => follow(`updateAlbum(by: { id: 1 }, data: { pages: { ${write} } }) { id }`)
    await pages('move: [{ by: { albumId: 1, position: 2 }, to: 0 }]')
    await pages('create: [{ text: "d", position: 0 }]')
    await pages('delete: [{ albumId: 1, position: 1 }]')
  })

  test('do not come back if they were soft-deleted', async () => {
    const follow = await startReplay(api)
    await follow('createAlbum(data: { id: 2, marks: { create: [{ name: "a" }, { name: "b" }] } }) { id }')
    await follow('deleteMark(by: { albumId: 2, name: "a" }) { name }')
    await follow('updateAlbum(by: { id: 2 }, data: { id: 3 }) { id }')
    await follow('restoreMark(by: { albumId: 3, name: "a" }) { name }')
  })
})
