import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate, refused } from './support.ts'

const cases = dialects.flatMap((dialect) =>
  ['', 'deferrable initially deferred'].map((timing) => ({ dialect, timing })),
)

describe.each(cases)('a foreign key that is set directly on $dialect, constraint $timing', ({ dialect, timing }) => {
  const api = useGateway({
    dialect,
    schema: `
      model Team {
        id Int @id
        players Player[]
        coaches Coach[]
      }
      model Player {
        id Int @id
        teamId Int
        team Team @relation(fields: [teamId], references: [id])
      }
      model Coach {
        id Int @id
        teamId Int?
        team Team? @relation(fields: [teamId], references: [id])
      }`,
    ddl: `create table "Team" (id integer primary key);
      create table "Player" (id integer primary key, "teamId" integer not null references "Team" ${timing});
      create table "Coach" (id integer primary key, "teamId" integer references "Team" ${timing});
      insert into "Team" values (1)`,
  })

  test('names the one row of many whose target is missing', async () => {
    const write = 'createPlayers(data: [{ id: 1, teamId: 1 }, { id: 2, teamId: 9 }, { id: 3, teamId: 1 }]) { id }'
    const { extensions } = await refused(api, write, 'FOREIGN_KEY_VIOLATION', /no such Team/)
    expect(extensions).toMatchObject({ type: 'Player', field: 'teamId', inputPath: 'data[1].teamId' })
  })

  test('may lead to a row that a later part of the input creates', async () => {
    const write = 'createCoaches(data: [{ id: 1, teamId: 2 }, { id: 2, team: { create: { id: 2 } } }]) { team { id } }'
    expect(await mutate(api, write)).toEqual([2, 2])
  })
})

describe.each(dialects)('a foreign key that the database lacks on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Team {
        id Int @id
        players Player[]
        club Club?
      }
      /// @api.base(Team)
      model Club {
        id Int @id
        team Team @relation(fields: [id], references: [id])
      }
      model Player {
        id Int @id
        teamId Int
        team Team @relation(fields: [teamId], references: [id])
      }`,
    ddl: `create table "Team" (id integer primary key);
      create table "Club" (id integer primary key);
      create table "Player" (id integer primary key, "teamId" integer not null)`,
  })

  test('cannot be set to nothing', async () => {
    await refused(api, 'createPlayer(data: { id: 1, teamId: 9 }) { id }', 'FOREIGN_KEY_VIOLATION', /no such Team/)
  })

  test('follows a key that changes', async () => {
    await mutate(api, 'createClub(data: { id: 1, players: { create: { id: 2 } } }) { id }')
    const write = 'updateTeam(by: { id: 1 }, data: { id: 5 }) { __typename players { teamId } }'
    expect(await mutate(api, write)).toEqual(['Club', 5])
  })
})
