import { beforeEach, describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { values } from '../support/queries.ts'
import { mutate } from '../write/support.ts'
import { useTwoGateways } from './support.ts'

describe('write rules under concurrent writes from two gateways', () => {
  const { api, overlap, sendConcurrently } = useTwoGateways(`
    /// @api.check({ OR: [{ open: { equals: false } }, { group: { active: { equals: true } } }] })
    /// @api.oneOf(cover, of: [photo, video], optional: true)
    model Poll {
      id Int @id
      open Boolean @default(false)
      groupId Int?
      group Group? @relation(fields: [groupId], references: [id])
      /// @api.rollup(options, sum: votes)
      votes Int @default(0)
      /// @api.count(min: 1, max: 3)
      options Option[]
      photo Photo?
      video Video?
    }
    model Option {
      id Int @id
      votes Int @default(1)
      pollId Int
      poll Poll @relation(fields: [pollId], references: [id], onDelete: Cascade)
    }
    model Photo {
      pollId Int @id
      poll Poll @relation(fields: [pollId], references: [id], onDelete: Cascade)
    }
    model Video {
      pollId Int @id
      poll Poll @relation(fields: [pollId], references: [id], onDelete: Cascade)
    }
    model Group {
      id Int @id
      active Boolean @default(true)
      /// @api.rollup(polls, sum: votes)
      votes Int @default(0)
      /// @api.rollup(topics, sum: weight)
      weight Int @default(0)
      polls Poll[]
      topics Topic[]
      parentId Int?
      /// @api.tree
      parent Group? @relation("Tree", fields: [parentId], references: [id])
      children Group[] @relation("Tree")
      /// @api.ordered(position)
      tasks Task[]
      /// @api.temporal(from: since, to: until, as: chair)
      terms Term[]
    }
    model Topic {
      id Int @id
      weight Int
      groups Group[]
    }
    model Task {
      id Int @id
      position Int
      groupId Int
      group Group @relation(fields: [groupId], references: [id], onDelete: Cascade)
      @@unique([groupId, position])
    }
    model Term {
      id Int @id
      since DateTime
      until DateTime?
      groupId Int
      group Group @relation(fields: [groupId], references: [id], onDelete: Cascade)
    }`)
  const ONE_REFUSED = ['stored', 'RULE_VIOLATION']
  const change = (type, id, data) => `update${type}(by: { id: ${id} }, data: { ${data} }) { id }`
  const remove = (type, id) => `delete${type}(by: { id: ${id} }) { id }`
  const option = (id) => `createOption(data: { id: ${id}, pollId: 1 }) { id }`

  beforeEach(async () => {
    await api.exec('truncate "Group", "Topic" cascade')
    await mutate(
      api,
      `createGroups(data: [{ id: 1 }, { id: 2 }, { id: 3, parentId: 1 }, { id: 4, parentId: 2 }]) { id }
      createPoll(data: { id: 1, groupId: 1, options: { create: [{ id: 1 }, { id: 2 }] } }) { id }`,
    )
  })

  const pairs = {
    'a maximum count': [option(3), change('Poll', 1, 'options: { create: { id: 4 } }')],
    'a minimum count': [remove('Option', 1), change('Poll', 1, 'options: { delete: { id: 2 } }')],
    'a check on a related row': [change('Poll', 1, 'open: true'), change('Group', 1, 'active: false')],
    'a check on a row that is new to the relation': [
      change('Poll', 1, 'open: true, groupId: 2'),
      change('Group', 2, 'active: false'),
    ],
    oneOf: ['createPhoto(data: { pollId: 1 }) { pollId }', change('Poll', 1, 'video: { create: {} }')],
    'a tree': [change('Group', 1, 'parentId: 4'), change('Group', 3, 'children: { connect: { id: 2 } }')],
    'periods that must not overlap': [
      'createTerm(data: { id: 1, groupId: 1, since: "2020-01-01", until: "2022-01-01" }) { id }',
      change('Group', 1, 'terms: { create: { id: 2, since: "2021-01-01", until: "2023-01-01" } }'),
    ],
  }
  describe.each(Object.entries(pairs))('%s', (_, [one, other]) => {
    test('holds when each of two writes alone is valid', async () => {
      expect(await overlap(one, other)).toEqual(ONE_REFUSED)
    })
    test('holds the other way round', async () => {
      expect(await overlap(other, one)).toEqual(ONE_REFUSED)
    })
  })

  test('a maximum count allows exactly as many of ten inserts as fit', async () => {
    expect(await sendConcurrently(times(10, (n) => option(10 + n)))).toEqual({ stored: 1, RULE_VIOLATION: 9 })
    expect(await sendConcurrently([1, 2].map((id) => remove('Option', id)))).toEqual({ stored: 2 })
    expect(await values(api, '{ polls { votes optionsAggregate { count } } }')).toEqual([1, 1])
  })

  test('a rollup, and the rollup above it, count every concurrent change', async () => {
    const totals = () => values(api, '{ polls { votes } groups(first: 2) { votes } }')
    const vote = (id) => change('Option', id, '_increment: { votes: 1 }')
    expect(await overlap(vote(1), option(3), change('Poll', 1, 'groupId: 2'))).toEqual(times(3, () => 'stored'))
    expect(await totals()).toEqual([4, 0, 4])
    const nested = (id) =>
      change('Poll', 1, `options: { update: { by: { id: ${id} }, data: { _increment: { votes: 1 } } } }`)
    expect(await sendConcurrently(times(18, (n) => (n % 2 ? vote : nested)(1 + (n % 3))))).toEqual({ stored: 18 })
    expect(await totals()).toEqual([22, 0, 22])
  })

  test('a rollup over a join sees a change to a row that is being linked', async () => {
    await mutate(api, 'createTopic(data: { id: 1, weight: 1 }) { id }')
    const link = (id) => change('Group', id, 'topics: { connect: { id: 1 } }')
    expect(await overlap(link(1), change('Topic', 1, 'weight: 5'))).toEqual(['stored', 'stored'])
    expect(await values(api, '{ groups(first: 2) { weight } }')).toEqual([5, 0])
    expect(await overlap(change('Topic', 1, 'weight: 7'), link(2))).toEqual(['stored', 'stored'])
    expect(await values(api, '{ groups(first: 2) { weight } }')).toEqual([7, 7])
  })

  test('positions stay consecutive under concurrent inserts, moves and deletes', async () => {
    const task = (id) => `createTask(data: { id: ${id}, groupId: 1 }) { id }`
    const positions = (id) => values(api, `{ group(by: { id: ${id} }) { tasks { position } } }`)
    expect(await overlap(task(1), task(2))).toEqual(['stored', 'stored'])
    expect(await sendConcurrently(times(18, (n) => task(2 + n)))).toEqual({ stored: 18 })
    const writes = [
      (id) => remove('Task', id),
      (id) => change('Task', id, 'position: 0'),
      (id) => change('Task', id, 'groupId: 2'),
      (id) => change('Group', 1, `tasks: { move: { by: { id: ${id} }, to: 3 } }`),
    ]
    expect(await sendConcurrently(times(20, (id) => writes[id % 4](id)))).toEqual({ stored: 20 })
    expect([await positions(1), await positions(2)]).toEqual([times(10, (n) => n - 1), times(5, (n) => n - 1)])
  })

  test('of two new periods, the later closes the earlier', async () => {
    const term = (id) => `createTerm(data: { id: ${id}, groupId: 1, since: "202${id}-01-01" }) { id }`
    expect(await overlap(term(1), term(2))).toEqual(['stored', 'stored'])
    expect(await values(api, '{ terms { until } }')).toEqual(['2022-01-01T00:00:00.000Z', null])
  })
})
