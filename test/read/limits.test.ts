import { describe, expect, it } from 'vitest'
import { inserts, times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, values } from '../support/queries.ts'

const schema = `
model Team {
  id Int @id
  players Player[]
}
model Player {
  id Int @id
  teamId Int
  team Team @relation(fields: [teamId], references: [id])
}`

// Team 1 has exactly as many players as a list may hold, and team 2 one more.
const seed = inserts({
  Team: times(2, (id) => ({ id })),
  Player: times(21, (id) => ({ id, teamId: id <= 10 ? 1 : 2 })),
})

describe.each(dialects)('limits on reading on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed, limits: { listRows: 10, responseObjects: 121, inValues: 30 } })
  const tooMuch = (query, message) => expectError(api, query, 'LIMIT_EXCEEDED', message)
  const team = (id, inner) => `{ team(by: { id: ${id} }) { ${inner} } }`

  it('gives a list at the limit, and never shortens one past it', async () => {
    expect(await values(api, team(1, 'players { id }'))).toHaveLength(10)
    await tooMuch(team(2, 'players { id }'), /Team\.players.*10/)
    await tooMuch('{ teams { players { id } } }', /players/)
    await tooMuch('{ players { id } }', /players.*10/)
  })

  it('counts the rows that are left after skip', async () => {
    expect(await values(api, '{ teams { players(skip: 1) { id } } }')).toHaveLength(19)
    await tooMuch('{ players(skip: 10) { id } }', /players/)
  })

  it('holds for a size that is asked for', async () => {
    expect(
      await values(api, '{ players(first: 10) { id } playersConnection(last: 10) { nodes { id } } }'),
    ).toHaveLength(20)
    await tooMuch('{ teams(first: 11) { id } }', /first/)
    await tooMuch('{ teamsConnection(last: 11) { nodes { id } } }', /last/)
  })

  it('holds for groups and nodes, and not for counts', async () => {
    await tooMuch('{ playersGroups(by: [id]) { count } }', /playersGroups/)
    const [id] = await values(api, '{ teams { nodeId } }')
    await tooMuch(`{ nodes(nodeIds: ${JSON.stringify(times(11, () => id))}) { nodeId } }`, /nodeIds/)
    expect(await values(api, '{ playersAggregate { count } playersConnection { totalCount } }')).toEqual([21, 21])
  })

  it('counts every object of a response, shared ones each time', async () => {
    const fanOut = 'players { team { players { id } } }'
    expect(await values(api, team(1, fanOut))).toHaveLength(100)
    await tooMuch(team(1, `${fanOut} one: players(first: 1) { id }`), /121/)
  })

  it('limits the values of one in', async () => {
    const query = (count) => `{ teams(where: { id: { in: [${times(count, (n) => n)}] } }) { id } }`
    expect(await values(api, query(30))).toEqual([1, 2])
    await tooMuch(query(31), /31.*30/)
  })
})
