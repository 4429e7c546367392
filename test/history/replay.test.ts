import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { startReplay } from './replay.ts'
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
)('a copy rebuilt from the change feed on %s, with %s', (dialect, mode) => {
  const schema = (mode === 'foreign keys' ? '' : inPrisma(dialect)) + relations + changeLog()
  const api = useGateway({ dialect, schema })

  test('equals the tables after each kind of write', async () => {
    const follow = await startReplay(api, { without: ['labels'] })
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

  test('equals the tables after concurrent writes', async () => {
    const follow = await startReplay(api, { without: ['labels'] })
    // Which of the random writes succeed depends on their order. These all do, and they compete for one item and shop.
    await follow('createShop(data: { code: "shared", items: { create: [{ id: 9, price: 0 }] } }) { code }')
    const increment = 'mutation { updateItem(by: { id: 9 }, data: { _increment: { price: 1 } }) { id } }'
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
      for (const [index, mutation] of mutations.entries()) {
        codes.add((await api.run(mutation)).errors?.[0].extensions.code)
        if (index % 4 === 0) await api.data(increment)
      }
    }
    const events = await follow(() => Promise.all(clients.map(client)))
    expect(await api.data('{ shop(by: { code: "shared" }) { worth } }')).toEqual({ shop: { worth: '25' } })
    for (const event of ['UPDATE Item', 'UPDATE Shop'])
      expect(events.filter((other) => other === event).length).toBeGreaterThanOrEqual(25)
    // In any order, the first random write that creates a shop has nothing to conflict with.
    expect(events).toContain('CREATE Shop')
    expect([undefined, 'NOT_FOUND', 'UNIQUE_VIOLATION', 'FOREIGN_KEY_VIOLATION']).toEqual(
      expect.arrayContaining([...codes]),
    )
  })
})
