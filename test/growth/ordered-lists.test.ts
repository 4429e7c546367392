import { describe, expect, it } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, startGateway } from '../support/index.ts'
import { statements } from '../support/queries.ts'
import { atSizes, numbers } from './support.ts'

const schema = `
model Board {
  id Int @id
  /// @api.ordered(position)
  cards Card[]
}
model Card {
  id Int @id
  boardId Int
  board Board @relation(fields: [boardId], references: [id])
  position Int
  @@unique([boardId, position])
}`

const change = (cards: string) => `mutation { updateBoard(by: { id: 1 }, data: { cards: { ${cards} } }) { id } }`
const move = (id: number, to: number) => `{ by: { id: ${id} }, to: ${to} }`
const stored = (api) => api.sql('select id, position from "Card" order by position')
const numbered = (ids: number[]) => ids.map((id, position) => [id, position])

describe.each(dialects)('a long ordered list on %s', (dialect) => {
  const start = (size: number) =>
    startGateway({
      dialect,
      schema,
      seed: `insert into "Board" values (1); ${numbers(size)} insert into "Card" select i, 1, i - 1 from n`,
    })

  it('fetches only the rows that shift', async () => {
    const [small, large] = await atSizes([200, 2000], start, async (api, size) => {
      const ids = times(size, (id) => id)
      const fetched = []
      async function check(cards: string, apply: () => unknown) {
        fetched.push((await statements(api, change(cards))).reduce((sum, { rows }) => sum + rows, 0))
        apply()
        expect(await stored(api), cards).toEqual(numbered(ids))
      }
      await check(`move: [${move(50, 50)}]`, () => ids.splice(49, 2, 51, 50))
      await check(`move: [${move(1, size - 1)}, ${move(size, 0)}]`, () =>
        Object.assign(ids, { 0: size, [size - 1]: 1 }),
      )
      await check(`move: [${move(2, 0)}]`, () => ids.splice(0, 2, 2, size))
      await check(`delete: [{ id: ${size - 2} }]`, () => ids.splice(-3, 1))
      await check(`create: [{ id: 9000, position: ${size - 4} }]`, () => ids.splice(size - 4, 0, 9000))
      return fetched
    })
    expect(large).toEqual(small)
  })

  it('still closes gaps that it did not make', () =>
    atSizes([200], start, async (api) => {
      await api.sql('delete from "Card" where id = 10')
      await api.data(change(`move: [${move(150, 149)}]`))
      const ids = times(200, (id) => id).filter((id) => id !== 10)
      ids.splice(148, 2, 151, 150)
      expect(await stored(api)).toEqual(numbered(ids))
    }))
})
