import { beforeEach, describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

const schema = `
  /// @api.allow(read)
  /// @api.allow(all, where: { owner: { equals: $sub } })
  model Board {
    id Int @id
    owner String
    /// @api.allow(read, role: admin)
    /// @api.allow(update)
    /// @api.validate(min: 0)
    budget Int @default(4711)
    /// @api.rollup(cards, count: true)
    size Int @default(0)
    /// @api.ordered(position)
    cards Card[]
    logs Log[]
    /// @api.owned
    cover Cover?
    /// @api.owned
    pins Pin[]
  }
  /// @api.allow([read, create])
  /// @api.allow(update, role: editor, where: { board: { owner: { equals: $sub } } })
  /// @api.allow(delete, role: admin)
  model Card {
    id Int @id
    position Int
    /// @api.version
    version Int @default(0)
    /// @api.softDelete
    gone Boolean @default(false)
    boardId Int
    board Board @relation(fields: [boardId], references: [id], onDelete: Cascade)
  }
  model Log {
    id Int @id
    boardId Int?
    board Board? @relation(fields: [boardId], references: [id], onDelete: SetNull)
  }
  /// @api.allow([read, create])
  model Cover {
    id Int @id
    boardId Int @unique
    board Board @relation(fields: [boardId], references: [id])
  }
  /// @api.allow([read, create])
  model Pin {
    id Int @id
    /// @api.allow(create)
    /// @api.allow(read, role: admin)
    boardId Int
    board Board @relation(fields: [boardId], references: [id])
  }
  /// @api.abstract
  /// @api.discriminator(kind)
  /// @api.variant(Draft)
  /// @api.variant(Notice)
  /// @api.allow(read, only: Draft)
  /// @api.allow(all, only: Draft, where: { author: { equals: $sub } })
  /// @api.allow(read, only: Notice)
  /// @api.allow(create, only: Notice, role: editor, where: { author: { equals: $sub } })
  model Text {
    id Int @id
    kind String
    author String
    /// @api.allow(read)
    /// @api.allow([create, update], role: admin)
    pinned Boolean @default(false)
  }
  /// @api.allow(all, where: { owner: { equals: $sub } })
  model Folder {
    id Int @id
    owner String
    parentId Int?
    /// @api.tree
    parent Folder? @relation("Tree", fields: [parentId], references: [id])
    /// @api.count(max: 1)
    children Folder[] @relation("Tree")
  }`

const SEED = `
  delete from "Log"; delete from "Cover"; delete from "Pin"; delete from "Board"; delete from "Text"; delete from "Folder";
  insert into "Board" (id, owner, size) values (1, 'ann', 2), (2, 'bob', 0);
  insert into "Card" (id, position, "boardId", gone) values (1, 0, 1, false), (2, 1, 1, false), (3, 2, 1, true);
  insert into "Log" values (1, 1); insert into "Cover" values (1, 1); insert into "Pin" values (1, 1);
  insert into "Text" (id, kind, author) values (1, 'Draft', 'ann');
  insert into "Folder" values (1, 'ann', null), (2, 'bob', 1), (3, 'ann', 2), (4, 'ann', null);`

describe.each(dialects)('access rules combined with other annotations on %s', (dialect) => {
  const api = useGateway({ dialect, schema })
  const as = (sub, ...role) => ({ claims: { sub, role } })
  const board = (data, select = 'id') => `updateBoard(by: { id: 1 }, data: { ${data} }) { ${select} }`
  beforeEach(() => api.exec(SEED))

  test('restore and withDeleted need the delete rule', async () => {
    const restore = 'restoreCard(by: { id: 3 }) { position }'
    const all = '{ cards(withDeleted: true) { id } }'
    expect([await values(api, all, as('ann', 'editor')), await values(api, all, as('x', 'admin'))]).toEqual([
      [1, 2],
      [1, 2, 3],
    ])
    await refused(api, restore, 'FORBIDDEN', /delete this Card/, as('ann', 'editor'))
    await refused(api, board('cards: { delete: { id: 1 } }'), 'FORBIDDEN', /delete this Card/, as('ann', 'editor'))
    expect(await mutate(api, restore, as('x', 'admin'))).toEqual([2])
  })

  test('moving a row is an update of it, by move and by set', async () => {
    for (const steps of ['move: { by: { id: 2 }, to: 0 }', 'set: [{ id: 2 }, { id: 1 }]']) {
      await api.exec(SEED)
      await refused(api, board(`cards: { ${steps} }`), 'FORBIDDEN', /update this Card/, as('ann'))
      expect(await mutate(api, board(`cards: { ${steps} }`, 'cards { id }'), as('ann', 'editor'))).toEqual([2, 1])
    }
    expect(await mutate(api, board('cards: { set: [{ id: 2 }, { id: 1 }] }', 'cards { id }'), as('ann'))).toEqual([
      2, 1,
    ])
  })

  test('an update rule over a relation holds before and after the row moves', async () => {
    const move = 'updateCard(by: { id: 1 }, version: 0, data: { boardId: 2 }) { id }'
    for (const sub of ['ann', 'bob']) await refused(api, move, 'FORBIDDEN', /update this Card/, as(sub, 'editor'))
  })

  test('a caller who may not write a row cannot probe its version', async () => {
    for (const version of [0, 7]) {
      const nested = board(`cards: { update: { by: { id: 1 }, version: ${version}, data: {} } }`)
      await refused(api, nested, 'FORBIDDEN', /Card/, as('ann'))
    }
  })

  test('an increment that fails does not show a value that the caller may not read', async () => {
    const { message } = await refused(
      api,
      board('_increment: { budget: -10000 }'),
      'BAD_USER_INPUT',
      /Board.budget/,
      as('ann'),
    )
    expect(message).not.toMatch(/\d/)
  })

  test('rollups and the positions of other rows follow without a rule', async () => {
    const create = 'createCard(data: { id: 4, boardId: 1, position: 0 }) { board { size cards { id } } }'
    expect(await mutate(api, create, as('bob'))).toEqual([3, 4, 1, 2])
  })

  test('cascades and owned deletes follow without a rule', async () => {
    await mutate(api, board('cover: { create: { id: 2 } }'), as('ann'))
    expect(await api.sql('select id from "Cover"')).toEqual([[2]])
    await mutate(api, 'deleteBoard(by: { id: 1 }) { id }', as('ann'))
    expect(await Promise.all(['Card', 'Cover', 'Pin'].map((table) => count(api, table)))).toEqual([0, 0, 0])
    expect(await api.sql('select * from "Log"')).toEqual([[1, null]])
  })

  test('an owned row is displaced only by one who may change its owner', async () => {
    const displace = 'createCover(data: { id: 2, board: { connect: { id: 1 } } }) { id }'
    await refused(api, displace, 'FORBIDDEN', /update this Board/, as('bob'))
    expect(await mutate(api, displace, as('ann'))).toEqual([2])
  })

  test('replace finds the rows of a list whose foreign key the caller may not read', async () => {
    expect(await mutate(api, board('pins: { replace: { id: 2 } }', 'pins { id }'), as('ann'))).toEqual([2])
  })

  test('convert needs delete on the old type and create on the new', async () => {
    const convert = (to) => `convertText(by: { id: 1 }, to: { ${to} }) { __typename }`
    await refused(api, convert('Notice: {}'), 'FORBIDDEN', /create this Notice/, as('ann'))
    await refused(api, convert('Notice: { author: "bob" }'), 'FORBIDDEN', /delete this Draft/, as('bob', 'editor'))
    await refused(api, convert('Notice: { author: "bob" }'), 'FORBIDDEN', /create this Notice/, as('ann', 'editor'))
    await refused(api, convert('Notice: { pinned: true }'), 'FORBIDDEN', /pinned/, as('ann', 'editor'))
    expect(await mutate(api, convert('Notice: {}'), as('ann', 'editor'))).toEqual(['Notice'])
    await refused(api, convert('Draft: {}'), 'FORBIDDEN', /delete this Notice/, as('ann', 'editor'))
  })

  test('a tree and a count hold through rows that the caller cannot see', async () => {
    const move = (id, parent) => `updateFolder(by: { id: ${id} }, data: { parentId: ${parent} }) { id }`
    await refused(api, move(1, 3), 'RULE_VIOLATION', /own ancestor/, as('ann'))
    await refused(api, move(4, 1), 'RULE_VIOLATION', /^One Folder must have, in children, at most 1 row/, as('ann'))
  })
})
