import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { startCopy } from './replay.ts'
import { changeLog } from './support.ts'

const relations = `
/// @api.history
/// @api.embed(billing, type: Address)
model Shop {
  code String @id
  billingCity String?
  /// @api.hidden
  billingSecret String?
  /// @api.enum(State, values: { OPEN: 1, SHUT: 2 })
  state Int @default(1)
  /// @api.rollup(items, sum: price)
  worth Decimal @default(0)
  /// @api.version
  version Int @default(0)
  changedAt DateTime @updatedAt
  /// @api.ordered(position)
  items Item[]
  clerks Clerk[]
  /// @api.temporal(from: since, to: until, as: rent)
  rents Rent[]
  /// @api.values(label)
  labels Label[]
  logoId String? @unique
  /// @api.owned
  logo Logo? @relation(fields: [logoId], references: [id])
  wings Wing[]
}
/// @api.history
model Item {
  id Int @id
  price Decimal
  position Int
  /// @api.softDelete
  gone Boolean @default(false)
  shopCode String
  shop Shop @relation(fields: [shopCode], references: [code], onDelete: Cascade)
}
/// @api.history
model Clerk {
  id BigInt @id
  shopCode String?
  shop Shop? @relation(fields: [shopCode], references: [code], onDelete: SetNull)
  bossId BigInt?
  /// @api.tree
  boss Clerk? @relation("boss", fields: [bossId], references: [id], onDelete: Restrict, onUpdate: Restrict)
  staff Clerk[] @relation("boss")
}
/// @api.history
model Rent {
  shopCode String
  since DateTime
  until DateTime?
  shop Shop @relation(fields: [shopCode], references: [code], onDelete: Cascade)
  @@id([shopCode, since])
}
/// @api.history
model Label {
  id Int @id @default(autoincrement())
  label String
  shopCode String
  shop Shop @relation(fields: [shopCode], references: [code], onDelete: Cascade)
}
/// @api.history
model Logo {
  id String @id @default(uuid())
  image Bytes
  meta Json?
  shop Shop?
}
model Wing {
  id Int @id
  shopCode String
  shop Shop @relation(fields: [shopCode], references: [code], onDelete: Cascade)
  shelves Shelf[]
  doors Door[]
}
/// @api.history
model Shelf {
  /// @api.hidden
  id Int @id @default(autoincrement())
  slug String @unique
  wingId Int
  wing Wing @relation(fields: [wingId], references: [id], onDelete: Cascade)
}
/// @api.history
model Door {
  id Int @id
  wingId Int?
  wing Wing? @relation(fields: [wingId], references: [id], onDelete: SetNull)
}
/// @api.history
/// @api.link(subject, to: [Item, Door], fields: [subjectId], type: subjectType, inverse: remarks, onDelete: Cascade)
/// @api.link(shelf, to: Shelf, fields: [shelfSlug], references: [slug], onDelete: SetNull)
model Remark {
  id Int @id
  subjectId Int
  subjectType String
  shelfSlug String?
}`

const inPrisma = (dialect) => `datasource db {\n provider = "${dialect}"\n relationMode = "prisma"\n}\n`

describe.each(
  dialects.flatMap((dialect) => [
    [dialect, 'foreign keys'],
    [dialect, 'no foreign keys'],
  ]),
)('a copy kept from the feed on %s, with %s', (dialect, mode) => {
  const schema = (mode === 'foreign keys' ? '' : inPrisma(dialect)) + relations + changeLog()
  const api = useGateway({ dialect, schema })

  test('equals the tables after each kind of write', async () => {
    const follow = await startCopy(api, { without: ['labels'] })
    const shop = async (data, code = 'a') => {
      const { version } = (await api.data(`{ shop(by: { code: "${code}" }) { version } }`)).shop
      return follow(`updateShop(by: { code: "${code}" }, version: ${version}, data: { ${data} }) { code }`)
    }
    const created = await follow(`createShop(data: {
        code: "a", billing: { city: "Oslo" }, labels: ["x", "y"], logo: { create: { image: "AAEC", meta: { a: [1, null] } } }
        items: { create: [{ id: 1, price: "1.5" }, { id: 2, price: 2 }, { id: 3, price: 4 }] }
        clerks: { create: [{ id: "9007199254740993", staff: { create: [{ id: 2 }] } }] }
        rents: { create: [{ since: "2020-01-01" }] }
        wings: { create: [{ id: 1, shelves: { create: [{ slug: "s" }, { slug: "t" }] }, doors: { create: [{ id: 1 }] } }] }
      }) { code }`)
    expect(created).toHaveLength(13)
    await follow(`createRemarks(data: [
        { id: 1, subjectId: 1, subjectType: "Item" }, { id: 2, subjectId: 1, subjectType: "Door", shelfSlug: "s" }]) { id }`)
    await shop('state: SHUT, billing: { city: null }, labels: ["y", "z"]')
    await shop('items: { move: [{ by: { id: 3 }, to: 0 }] }')
    await shop('logo: { create: { image: "" } }')
    await shop('rents: { create: [{ since: "2021-01-01" }] }')
    await follow('updateRent(by: { shopCode: "a", since: "2021-01-01" }, data: { since: "2022-01-01" }) { since }')
    await follow('deleteItem(by: { id: 3 }) { id }')
    await follow('updateItems(where: { _all: true }, data: { _increment: { price: 1 } }) { count }')
    await follow('a: restoreItem(by: { id: 3 }) { id } b: deleteItem(by: { id: 2 }) { id }')
    await follow('updateShelf(by: { slug: "t" }, data: { slug: "u" }) { slug }')
    await follow('upsertDoor(by: { id: 2 }, create: { id: 2, wingId: 1 }, update: {}) { id }')
    await shop('code: "b"')
    await shop('items: { replace: [{ id: 7, price: 1 }] }', 'b')
    await follow('deleteShops(where: { _all: true }) { count }')
    await follow('deleteDoors(where: { _all: true }) { count }')
  })

  test('equals the tables after writes that race', async () => {
    const follow = await startCopy(api, { without: ['labels'] })
    const writes = [
      (a) => `createShop(data: { code: "s${a}", wings: { create: [{ id: ${a} }] } }) { code }`,
      (a, b) => `createShop(data: { code: "s${a}", items: { create: [{ id: ${b}, price: 1 }] } }) { code }`,
      (a, b) => `createItem(data: { id: ${b}, price: 2, position: 0, shopCode: "s${a}" }) { id }`,
      (a, b) => `updateItem(by: { id: ${b} }, data: { shopCode: "s${a}" }) { history { action } }`,
      (a) => `updateItems(where: { shopCode: { equals: "s${a}" } }, data: { _increment: { price: 1 } }) { count }`,
      (_, b) => `deleteItem(by: { id: ${b} }) { id }`,
      (_, b) => `restoreItem(by: { id: ${b} }) { id }`,
      (a, b) => `upsertDoor(by: { id: ${b} }, create: { id: ${b}, wingId: ${a} }, update: { wingId: ${a} }) { id }`,
      (a, b) => `upsertClerk(by: { id: ${b} }, create: { id: ${b} }, update: { shopCode: "s${a}" }) { id }`,
      (a, b) => `createShelf(data: { slug: "${b}", wingId: ${a} }) { slug }`,
      (a, b) => `createRemark(data: { id: ${a}${b}, subjectType: "Item", subjectId: ${b} }) { id }`,
      (a) => `updateShops(where: { code: { equals: "s${a}" } }, data: { code: "s${3 - a}" }) { count }`,
      (a) => `deleteShops(where: { code: { equals: "s${a}" } }) { count }`,
    ]
    const write = fc
      .tuple(fc.constantFrom(...writes), fc.constantFrom(1, 2), fc.constantFrom(1, 2, 3, 4))
      .map(([make, a, b]) => `mutation { ${make(a, b)} }`)
    const clients = fc.sample(fc.array(write, { minLength: 20, maxLength: 20 }), { seed: 7, numRuns: 5 })
    const codes = new Set()
    async function client(mutations) {
      for (const mutation of mutations) codes.add((await api.run(mutation)).errors?.[0].extensions.code)
    }
    expect((await follow(() => Promise.all(clients.map(client)))).length).toBeGreaterThan(20)
    expect([undefined, 'NOT_FOUND', 'UNIQUE_VIOLATION', 'FOREIGN_KEY_VIOLATION']).toEqual(
      expect.arrayContaining([...codes]),
    )
  })
})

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
    const follow = await startCopy(api)
    await follow(
      'createAlbum(data: { id: 1, pages: { create: [{ text: "a" }, { text: "b" }, { text: "c" }] } }) { id }',
    )
    const pages = (write) => follow(`updateAlbum(by: { id: 1 }, data: { pages: { ${write} } }) { id }`)
    await pages('move: [{ by: { albumId: 1, position: 2 }, to: 0 }]')
    await pages('create: [{ text: "d", position: 0 }]')
    await pages('delete: [{ albumId: 1, position: 1 }]')
  })

  test('do not come back if they were soft-deleted', async () => {
    const follow = await startCopy(api)
    await follow('createAlbum(data: { id: 2, marks: { create: [{ name: "a" }, { name: "b" }] } }) { id }')
    await follow('deleteMark(by: { albumId: 2, name: "a" }) { name }')
    await follow('updateAlbum(by: { id: 2 }, data: { id: 3 }) { id }')
    await follow('restoreMark(by: { albumId: 3, name: "a" }) { name }')
  })
})

const parties = `
model Club {
  id Int @id
  members Party[]
}
model Party {
  id Int @id
  name String
  /// @api.enum(State, values: { NEW: 1, OLD: 2 })
  /// @api.enum(FirmState, values: { LISTED: 1, WOUND_UP: 2 }, only: Firm, as: firmState)
  state Int @default(1)
  clubId Int?
  club Club? @relation(fields: [clubId], references: [id], onDelete: Cascade)
  person Person?
  firm Firm?
}
/// @api.base(Party)
model Person {
  id Int @id
  party Party @relation(fields: [id], references: [id], onDelete: Cascade)
}
/// @api.history
/// @api.base(Party)
model Firm {
  firmId Int @id
  party Party @relation(fields: [firmId], references: [id], onDelete: Cascade)
  vat String?
}`

describe.each(dialects)('history on one subtype on %s', (dialect) => {
  const api = useGateway({ dialect, schema: parties + changeLog() })

  test('follows a row only while it is of that type', async () => {
    const follow = await startCopy(api)
    const convert = (to) => follow(`convertParty(by: { id: 1 }, to: { ${to} }) { id }`)
    const renameAll = (name) => follow(`updateParties(where: { _all: true }, data: { name: "${name}" }) { count }`)
    expect(await follow('createPerson(data: { id: 1, name: "a", club: { create: { id: 1 } } }) { id }')).toEqual([])
    expect(await convert('Firm: { vat: "1" }')).toEqual(['CREATE Firm'])
    expect(await follow('updateFirm(by: { id: 1 }, data: { firmState: WOUND_UP }) { id }')).toEqual(['UPDATE Firm'])
    expect(await renameAll('b')).toEqual(['UPDATE Firm'])
    expect(await convert('PlainParty: {}')).toEqual(['DELETE Firm'])
    expect(await renameAll('c')).toEqual([])
    await convert('Firm: {}')
    expect(await follow('deleteClub(by: { id: 1 }) { id }')).toEqual(['DELETE Firm'])
  })
})

const elsewhere = `
datasource db {
  provider = "postgresql"
  schemas = ["public", "audit trail"]
}
enum Mood {
  GLAD @map("glad")
  SAD
  @@schema("public")
}
/// @api.history
model Reading {
  id String @id @default(dbgenerated("gen_random_uuid()")) @db.Uuid
  day DateTime @db.Date
  takenAt DateTime @default(dbgenerated("clock_timestamp()")) @db.Timestamptz(6)
  hour DateTime? @db.Time(0)
  code String? @db.Char(4)
  real Float? @db.Real
  cost Decimal? @db.Money
  moods Mood[]
  counts BigInt[]
  raw Json? @db.Json
  @@schema("public")
}
/// @api.changeLog
model Audit {
  id BigInt @id @default(autoincrement()) @map("No.")
  type String @db.VarChar(50)
  key String @map("row key") @db.VarChar(200)
  action String @db.VarChar(10)
  at DateTime @db.Timestamptz(6)
  actor String? @db.VarChar(100)
  before Json? @map("old") @db.Json
  after Json? @map("new")
  noted DateTime @default(now())
  @@index([key, id])
  @@map("the log")
  @@schema("audit trail")
}`

describe('a mapped log in another schema, of columns with native types', () => {
  const api = useGateway({ dialect: 'postgresql', schema: elsewhere })

  test('holds what the API shows, and can be pruned', async () => {
    const follow = await startCopy(api)
    const id = 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'
    await follow(`createReadings(data: [{ day: "2024-02-29" }, { id: "${id}", day: "2024-03-01", code: "ab", real: 0.5,
      hour: "1970-01-01T10:00:00Z", cost: "1.50", moods: [GLAD], counts: ["9007199254740993"], raw: { b: 1, a: 2 } }]) { id }`)
    const fields = 'id day takenAt hour code real cost moods counts raw'
    const { reading } = await api.data(`{ reading(by: { id: "${id}" }) { ${fields} history { at } } }`)
    const { history, ...then } = reading
    await sleep(2)
    await follow('updateReadings(where: { _all: true }, data: { moods: [SAD, GLAD], code: "x", raw: null }) { count }')
    await follow(`deleteReading(by: { id: "${id}" }) { id }`)
    const past = await api.data(`{ reading(by: { id: "${id}" }, asOf: "${history[0].at}") { ${fields} } }`)
    expect(past.reading).toEqual(then)
    expect(await api.gateway.pruneHistory(new Date(Date.now() + 1000))).toBe(5)
  })
})
