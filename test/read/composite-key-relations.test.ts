import { describe, expect, it } from 'vitest'
import { inserts } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { answer, table } from './cases.ts'

const schema = `
enum Mood {
 CALM
 ANGRY
}
/// @api.embed(home, type: Place)
/// @api.merge(stuff, of: [books, films], type: Work)
model Shelf {
  org String
  no Int
  name String
  /// @api.fallback(parent)
  homeCity String?
  /// @api.enum(Zone, values: { NORTH: 2, SOUTH: 1 })
  /// @api.fallback(parent)
  homeZone Int?
  /// @api.fallback(parent)
  fee Decimal?
  /// @api.softDelete
  gone Boolean @default(false)
  parentNo Int?
  /// @api.tree
  parent Shelf? @relation("t", fields: [org, parentNo], references: [org, no])
  children Shelf[] @relation("t")
  /// @api.through(book, as: books)
  /// @api.ordered(pos)
  slots Slot[]
  films Film[]
  /// @api.values(label)
  tags Tag[]
  /// @api.temporal(from: since, as: keeper)
  keepers Keeper[]
  @@id([org, no])
}
model Keeper {
  org String
  no Int
  since DateTime
  who String
  /// @api.softDelete
  deletedAt DateTime?
  shelf Shelf @relation(fields: [org, no], references: [org, no])
  @@id([org, no, since])
}
model Tag {
  org String
  no Int
  /// @api.enum(Label, values: { RED: "r", BLUE: "b" })
  label String
  shelf Shelf @relation(fields: [org, no], references: [org, no])
  @@id([org, no, label])
}
model Slot {
  org String
  no Int
  pos Int
  bookId Int
  /// @api.softDelete
  off Boolean @default(false)
  shelf Shelf @relation(fields: [org, no], references: [org, no])
  book Book @relation(fields: [bookId], references: [id])
  @@id([org, no, pos])
}
/// @api.implements(Work)
model Book {
  id Int @id
  title String @unique
  price Decimal
  mood Mood?
  year Int?
  at DateTime?
  ok Boolean?
  rate Float?
  meta Json?
  /// @api.softDelete
  deletedAt DateTime?
  /// @api.through(shelf, as: shelves)
  slots Slot[]
}
/// @api.implements(Work)
model Film {
  id Int @id
  /// @api.name(title)
  caption String
  price Decimal
  mood Mood?
  year Int
  org String
  no Int
  shelf Shelf @relation(fields: [org, no], references: [org, no])
}
/// @api.link(shelf, to: Shelf, fields: [org, no], inverse: notes)
/// @api.link(work, to: Work, fields: [workId], type: workType, inverse: notes)
/// @api.link(about, to: [Book, Film], fields: [workId], type: workType)
model Note {
  id Int @id
  org String?
  no Int?
  workId Int?
  workType String?
  /// @api.fallback(work)
  year Int?
}
`

const seed = inserts({
  Shelf: table('org no name homeCity homeZone fee gone parentNo', [
    ['a', 1, 'root', 'Oslo', 2, 1.1, false, null],
    ['a', 2, 'mid', null, null, null, false, 1],
    ['a', 3, 'leaf', null, 1, null, false, 2],
    ['b', 1, 'other', null, null, null, false, null],
    ['b', 2, 'dead', 'Rome', 1, 5, true, 1],
    ['b', 3, 'orphan', null, null, null, false, 2],
  ]),
  Book: table('id title price mood year at ok rate meta deletedAt', [
    [1, 'Äb', 0.1, 'CALM', 2000, '2020-01-01T00:00:00.000Z', true, 1.5, '{"a":{"b":"Hello"},"n":2,"l":[1,2]}', null],
    [2, 'b_c', 0.2, 'ANGRY', null, null, false, null, '{"a":{"b":"x"},"n":10,"l":[]}', null],
    [3, 'del', 9, null, 1990, null, null, null, null, '2020-01-01T00:00:00.000Z'],
    [4, 'zed', 10, null, 2010, '2021-01-01T00:00:00.000Z', null, 2.5, '"str"', null],
  ]),
  Film: table('id caption price mood year org no', [
    [1, 'f1', 0.7, 'CALM', 2000, 'a', 1],
    [2, 'f2', 3, null, 1980, 'a', 2],
  ]),
  Slot: table('org no pos bookId off', [
    ['a', 1, 0, 2, false],
    ['a', 1, 1, 1, false],
    ['a', 1, 2, 3, false],
    ['a', 1, 3, 2, false],
    ['a', 1, 4, 4, true],
    ['b', 2, 0, 1, false],
  ]),
  Tag: table('org no label', [
    ['a', 1, 'r'],
    ['a', 1, 'b'],
    ['a', 2, 'r'],
  ]),
  Keeper: table('org no since who deletedAt', [
    ['a', 1, '2000-01-01T00:00:00.000Z', 'ann', null],
    ['a', 1, '2010-01-01T00:00:00.000Z', 'bob', null],
    ['a', 1, '2015-01-01T00:00:00.000Z', 'del', '2016-01-01T00:00:00.000Z'],
    ['a', 2, '2999-01-01T00:00:00.000Z', 'fut', null],
  ]),
  Note: table('id org no workId workType year', [
    [1, 'a', 3, 1, 'Book', null],
    [2, 'b', 2, 1, 'Film', 7],
    [3, 'z', 9, 3, 'Book', null],
    [4, null, null, 2, 'Film', null],
  ]),
})

describe.each(dialects)('relations combined over a composite key on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })

  it.each([
    [
      '{ shelves { name home { city zone } fee } }',
      'root Oslo NORTH 1.1 mid Oslo NORTH 1.1 leaf Oslo SOUTH 1.1 other null null orphan null null',
    ],
    ['{ shelves(where: { home: { zone: { equals: NORTH } } }) { name } }', 'root mid'],
    ['{ shelves(where: { home: { _exists: false } }) { name } }', 'other orphan'],
    ['{ shelves(where: { home: { city: { isNull: true } } }) { name } }', 'other orphan'],
    ['{ shelves(where: { home: { city: { equals: null } } }) { name } }', 'other orphan'],
    [
      { field: 'shelvesConnection', args: 'orderBy: { home: { zone: DESC } }', select: 'name' },
      'other orphan leaf root mid',
    ],
    [
      { field: 'shelvesConnection', args: 'orderBy: { descendants: { _count: DESC } }', select: 'name' },
      'root mid leaf other orphan',
    ],
    [
      { field: 'shelvesConnection', args: 'orderBy: { stuff: { _count: ASC } }', select: 'name' },
      'leaf other orphan mid root',
    ],
    [
      { field: 'shelvesConnection', args: 'orderBy: { keeper: { who: DESC } }', select: 'name' },
      'mid leaf other orphan root',
    ],
    [
      { field: 'shelvesConnection', args: 'orderBy: { parent: { fee: DESC } }', select: 'name' },
      'root other orphan mid leaf',
    ],
    ['{ shelves(orderBy: { tags: { _count: ASC } }) { name } }', 'leaf other orphan mid root'],
    ['{ shelvesAggregate { count sum { fee no } avg { fee } max { home { city } } } }', '5 3.3 10 1.1 Oslo'],
    ['{ shelvesGroups(by: [home_zone]) { key { home { zone } } count } }', 'NORTH 2 SOUTH 1 null 2'],
    ['{ shelvesGroups(by: org, withDeleted: true) { key { org } count } }', 'a 3 b 3'],
    ['{ shelves { ancestors { name } } }', 'root mid root'],
    ['{ shelves { descendantsAggregate { count sum { fee } } } }', '2 2.2 1 1.1 0 0 0 0 0 0'],
    ['{ shelf(by: { org: "b", no: 1 }) { descendants(withDeleted: true) { name } } }', 'dead orphan'],
    [{ parent: 'shelf(by: { org: "a", no: 3 })', field: 'ancestorsConnection', select: 'name' }, 'mid root'],
    ['{ shelf(by: { org: "b", no: 3 }) { parent { name } p: parent(withDeleted: true) { name } } }', 'null dead'],
    [
      '{ shelves(first: 1) { books { id } booksAggregate { count sum { price } } booksConnection { totalCount edges { link { pos } } } } }',
      '2 1 2 3 0.5 3 0 1 3',
    ],
    ['{ shelves(first: 1) { books(withDeleted: true) { id } } }', '2 1 3 2 4'],
    [
      {
        parent: 'shelf(by: { org: "a", no: 1 })',
        field: 'booksConnection',
        args: 'orderBy: { price: DESC }',
        select: 'id',
      },
      '2 2 1',
    ],
    ['{ shelves(first: 2) { stuff { title } stuffAggregate { count sum { price } } } }', 'Äb b_c b_c f1 4 1.2 f2 1 3'],
    [
      {
        parent: 'shelf(by: { org: "a", no: 1 })',
        field: 'stuffConnection',
        args: 'orderBy: { year: DESC }',
        select: 'title',
      },
      'b_c b_c Äb f1',
    ],
    ['{ shelves(first: 1) { stuff(withDeleted: true, where: { year: { lt: 2000 } }) { title } } }', 'del'],
    ['{ shelves(first: 1) { stuff(skip: 1, first: 2, orderBy: { price: DESC }) { title } } }', 'b_c b_c'],
    ['{ shelves(where: { stuff: { every: { _type: [Film] } , some: {} } }) { name } }', 'mid'],
    ['{ shelves(first: 3) { tags } }', 'BLUE RED RED'],
    ['{ shelves(where: { tags: { hasEvery: [RED, BLUE] } }) { name } }', 'root'],
    [
      '{ shelves(first: 2) { keeper { who } k: keeper(at: "2005-01-01") { who } n: keeper(at: null) { who } } }',
      'bob ann bob null null null',
    ],
    ['{ shelves(first: 1) { keeper(withDeleted: true) { who } } }', 'del'],
    [
      '{ notes { shelf { name ancestors { name } } work { title } about { __typename } year } }',
      'leaf mid root Äb Book 2000 null f1 Film 7 null null null null null f2 Film 1980',
    ],
    ['{ notes(where: { shelf: { ancestors: { some: { name: { equals: "root" } } } } }) { id } }', '1'],
    ['{ shelves(where: { descendants: { some: { notes: { some: {} } } } }) { name } }', 'root mid'],
    [{ field: 'notesConnection', args: 'orderBy: { work: { title: DESC } }', select: 'id' }, '3 1 4 2'],
    [{ field: 'notesConnection', args: 'orderBy: { year: ASC }', select: 'id' }, '2 4 1 3'],
    ['{ notes(where: { about: { _type: Film } }) { id } }', '2 4'],
    ['{ notes(where: { about: { _exists: false } }) { id } }', '3'],
    ['{ notes(where: { work: { _as: { Book: {} } } }) { id } }', '1'],
    ['{ notes(where: { shelf: { _exists: true } }) { id } }', '1'],
    ['{ notes { work(withDeleted: true) { title } } }', 'Äb f1 del f2'],
    ['{ works { title notes { id } notesAggregate { count } } }', 'Äb 1 1 b_c 0 zed 0 f1 2 1 f2 4 1'],
    ['{ works(where: { notes: { some: {} } }, orderBy: { notes: { _count: DESC } }) { title } }', 'Äb f1 f2'],
    [
      '{ worksGroups(by: [mood]) { key { mood } count sum { price year } avg { year } min { title } } }',
      'CALM 2 0.8 4000 2000 f1 ANGRY 1 0.2 0 null b_c null 2 13 3990 1995 f2',
    ],
    [
      '{ worksGroups(by: [mood, year], having: { sum: { price: { equals: "0.8" } } }) { key { mood year } } }',
      'CALM 2000',
    ],
    [
      '{ worksGroups(by: [mood], having: { OR: [{ count: { lt: 2 } }, { avg: { year: { lt: 1999 } } }] }, orderBy: [{ count: DESC }, { key: { mood: DESC } }]) { count } }',
      '2 1',
    ],
    ['{ worksGroups(by: [mood], having: { sum: { year: { gt: 3995 } } }) { count } }', '2'],
  ])('answers %j', async (asked, expected) => {
    expect(await answer(api, asked)).toBe(expected)
  })
})
