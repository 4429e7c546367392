import { describe, expect, it } from 'vitest'
import { changeLog } from '../history/support.ts'
import { dialects, startGateway } from '../support/index.ts'
import { atSizes, numbers } from './support.ts'

const schema = `${changeLog()}
enum Audience {
  PRIVATE
  PUBLIC @map("public")
}
/// @api.history
/// @api.allow(all, role: admin)
/// @api.allow(read, where: { owner: { equals: $sub } })
/// @api.allow(read, where: { audience: { equals: PUBLIC }, draft: { equals: false }, team: { equals: $team } })
model Note {
  id Int @id
  owner String
  team Int @default(0)
  draft Boolean @default(false)
  audience Audience @default(PRIVATE)
}`

describe.each(dialects)("a feed of other people's events on %s", (dialect) => {
  const start = () => startGateway({ dialect, schema })
  const admin = { claims: { role: 'admin' } }

  it('takes as many statements for a long log as for a short one, and misses nothing', async () => {
    const [small, large] = await atSizes([1500, 6000], start, async (api, size) => {
      const write = (field: string) => api.data(`mutation { ${field} { id } }`, admin)
      await write('createNote(data: { id: 1, owner: "ann" })')
      await write('updateNote(by: { id: 1 }, data: { team: 3 })')
      await api.exec(`${numbers(size)} insert into "ChangeLog"
        select 2 + i, type, key, action, at, actor, before, after from n, "ChangeLog" where id = 2`)
      await write('createNote(data: { id: 2, owner: "bob" })')
      await write('createNote(data: { id: 3, owner: "bob" })')
      await write('updateNote(by: { id: 3 }, data: { owner: "ann" })')
      await write('createNote(data: { id: 4, owner: "ann", team: 7, audience: PUBLIC })')
      await write('deleteNote(by: { id: 4 })')

      const counts = []
      for (const [claims, expected] of [
        [{ sub: 'eve', team: 8 }, []],
        [
          { sub: 'bob' },
          [
            ['CREATE', 2],
            ['DELETE', undefined],
          ],
        ],
        [{ sub: 'eve', team: 7 }, [['DELETE', undefined]]],
      ] as const) {
        const { data, extensions } = await api.run('{ changes(first: 10) { action after } }', { claims })
        expect(data.changes.map(({ action, after }) => [action, after?.id])).toEqual(expected)
        counts.push(extensions.sql.length)
      }
      return counts
    })
    expect(large).toEqual(small)
  })
})
