import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('soft delete with unique keys on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model User {
        id Int @id
        profile Profile?
        /// @api.through(team, as: teams)
        /// @api.ordered(position)
        /// @api.count(max: 2)
        seats Seat[]
        /// @api.temporal(from: since, to: until, as: job)
        jobs Job[]
        /// @api.values(word)
        words Word[]
      }
      model Profile {
        id Int @id
        /// @api.softDelete
        gone Boolean
        userId Int? @unique
        user User? @relation(fields: [userId], references: [id])
      }
      model Team {
        id Int @id
        seats Seat[]
      }
      model Seat {
        userId Int
        teamId Int
        position Int
        /// @api.softDelete
        gone DateTime?
        user User @relation(fields: [userId], references: [id])
        team Team @relation(fields: [teamId], references: [id])
        @@id([userId, teamId])
        @@unique([userId, position])
      }
      model Job {
        id Int @id
        since DateTime
        until DateTime?
        /// @api.softDelete
        gone Boolean
        userId Int
        user User @relation(fields: [userId], references: [id])
      }
      model Word {
        word String
        /// @api.softDelete
        gone Boolean
        userId Int
        user User @relation(fields: [userId], references: [id])
        @@id([userId, word])
      }`,
    seed: 'insert into "User" values (1); insert into "Team" values (1), (2), (3)',
  })
  const user = (data, select = 'id') => mutate(api, `updateUser(by: { id: 1 }, data: { ${data} }) { ${select} }`)

  test('a soft-deleted row frees its one-to-one key for the next, from either side', async () => {
    await user('profile: { create: { id: 1 } }')
    expect(await user('profile: { delete: true, create: { id: 2 } }', 'profile { id }')).toEqual([2])
    await mutate(
      api,
      'deleteProfile(by: { id: 2 }) { id } createProfile(data: { id: 3, user: { connect: { id: 1 } } }) { id }',
    )
    expect(await mutate(api, 'restoreProfile(by: { id: 1 }) { userId }')).toEqual([null])
    expect(await values(api, '{ users { profile { id } } }')).toEqual([3])
  })

  test('connecting again brings back a soft-deleted join row, at the end of its list', async () => {
    const teams = (steps) => user(`teams: { ${steps} }`, 'seats { position teamId }')
    expect(await teams('connect: [{ id: 1 }, { id: 2 }]')).toEqual([0, 1, 1, 2])
    expect(await teams('disconnect: { id: 1 }')).toEqual([0, 2])
    expect(await teams('connect: { id: 1 }')).toEqual([0, 2, 1, 1])
    expect(await teams('disconnect: { id: 2 }, connect: { id: 2 }')).toEqual([0, 1, 1, 2])
    expect(await teams('set: [{ id: 3 }, { id: 1 }]')).toEqual([0, 3, 1, 1])
    expect(await count(api, 'Seat')).toBe(3)
  })

  test('a restored row must fit its count and its timeline', async () => {
    await refused(api, 'restoreSeat(by: { userId: 1, teamId: 2 }) { position }', 'RULE_VIOLATION', /at most 2/)
    const job = (id) => `create: { id: ${id}, since: "2020-01-01", until: "2021-01-01" }`
    await user(`jobs: { ${job(1)} }`)
    await user(`jobs: { delete: { id: 1 }, ${job(2)} }`)
    await refused(api, 'restoreJob(by: { id: 1 }) { id }', 'RULE_VIOLATION', /overlaps/)
  })

  test('a plain list may name a value again whose row is soft-deleted', async () => {
    expect(await user('words: ["a", "b"]', 'words')).toEqual(['a', 'b'])
    expect(await user('words: ["b", "c"]', 'words')).toEqual(['b', 'c'])
    expect(await user('words: ["a"]', 'words')).toEqual(['a'])
  })

  test('an upsert does not write over a soft-deleted row', async () => {
    await refused(
      api,
      'upsertProfile(by: { id: 2 }, create: { id: 2 }, update: {}) { id }',
      'UNIQUE_VIOLATION',
      /restore it/,
    )
  })
})
