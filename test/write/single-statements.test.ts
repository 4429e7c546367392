// @module-tag slow

import net from 'node:net'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Chance, rounds, seedFor } from '../fixtures/random/values.ts'
import { times } from '../fixtures/rows.ts'
import { changeLog } from '../history/support.ts'
import { type Api, dialects, startGateway, useGateway } from '../support/index.ts'
import { count, mutate, refused } from './support.ts'

const dialect = 'postgresql'
const skip = !dialects.includes(dialect)

const schema = ({ guarded = false, logged = false }) => {
  const history = logged ? '/// @api.history' : '///'
  const allow = (rule) => (guarded ? `/// @api.allow(${rule})` : '')
  const admin = allow('all, role: admin')
  return `
  ${admin}
  ${allow('all, where: { owner: { equals: $sub } }')}
  model Shop {
    id Int @id @default(autoincrement())
    owner Int
    code String? @unique @db.VarChar(4)
    /// @api.softDelete
    closed Boolean @default(false)
    orders Order[]
  }
  ${admin}
  ${allow('all, signedIn: true')}
  ${history}
  model Address {
    id Int @id @default(autoincrement())
    city String
    parentId Int?
    parent Address? @relation("Within", fields: [parentId], references: [id], onDelete: SetNull)
    parts Address[] @relation("Within")
    orders Order[]
  }
  ${admin}
  ${allow('[read, create, delete], where: { shop: { owner: { equals: $sub } } }')}
  ${allow('update, where: { total: { lt: 5 } }')}
  ${history}
  model Order {
    id Int @id @default(autoincrement())
    /// @api.validate(min: 0)
    total Int @default(0)
    ${admin}
    note String?
    /// @api.version
    version Int
    /// @api.stamp($sub, on: [create, update])
    editor Int?
    shopId Int
    shop Shop @relation(fields: [shopId], references: [id])
    addressId Int?
    address Address? @relation(fields: [addressId], references: [id], onDelete: Restrict)
    lines Line[]
  }
  ${admin}
  ${allow('read, signedIn: true')}
  ${allow('[create, update, delete], where: { order: { total: { lt: 5 } } }')}
  ${history}
  model Line {
    id Int @id @default(autoincrement())
    quantity Int
    orderId Int
    order Order @relation(fields: [orderId], references: [id], onDelete: Cascade)
  }
  ${admin}
  ${allow('all, where: { name: { equals: "a" } }')}
  /// @api.abstract
  ${history}
  model Party {
    id Int @id @default(autoincrement())
    name String
    person Person?
  }
  /// @api.base(Party)
  model Person {
    id Int @id
    party Party @relation(fields: [id], references: [id], onDelete: Cascade)
    age Int
  }
  ${admin}
  ${allow('all, where: { text: { not: { equals: "b" } } }')}
  /// @api.history
  model Note {
    id Int @id @default(autoincrement())
    text String
  }
  ${admin}
  /// @api.check({ text: { not: { equals: "c" } } }, message: "No c.")
  model Tag {
    id Int @id
    text String
  }
  ${changeLog()}`
}

describe.skipIf(skip)('round trips to PostgreSQL', () => {
  const proxy = net.createServer()
  let api: Api
  let trips = 0

  beforeAll(async () => {
    await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve))
    const via = (url) => {
      const target = new URL(url)
      const { port, hostname } = target
      proxy.on('connection', (client) => {
        const server = net.connect(Number(port), hostname)
        let isWaiting = false
        client.on('data', () => {
          if (!isWaiting) trips++
          isWaiting = true
        })
        server.on('data', () => (isWaiting = false))
        for (const socket of [client, server]) socket.on('error', () => {})
        client.pipe(server).pipe(client)
      })
      target.host = `127.0.0.1:${(proxy.address() as net.AddressInfo).port}`
      return target.href
    }
    const seed = `insert into "Shop"(id, owner) values (1, 1)`
    api = await startGateway({ dialect, schema: schema({ guarded: true }), seed, via })
  })
  afterAll(async () => {
    await api?.close()
    proxy.close()
  })

  const graph =
    '{ shopId: 1, address: { create: { city: "a" } }, lines: { create: [{ quantity: 1 }, { quantity: 2 }] } }'
  test.each([
    [1, 'createAddress(data: { city: "a" }) { id city }'],
    [1, 'createAddresses(data: [{ city: "a" }, { city: "b" }]) { id }'],
    [1, 'updateAddress(by: { id: 1 }, data: { city: "c" }) { id city }'],
    [1, 'deleteAddress(by: { id: 2 }) { city }'],
    [1, 'createPerson(data: { name: "a", age: 1 }) { name age }'],
    [1, `createOrder(data: ${graph}) { id }`],
    [2, 'createOrder(data: { shop: { connect: { id: 1 } } }) { id shop { owner } }'],
    [2, 'updateAddress(by: { id: 1 }, data: { city: "d" }) { id parent { city } }'],
    [2, 'createNote(data: { text: "a" }) { id }'],
    [2, 'updateNote(by: { id: 1 }, data: { text: "c" }) { text }'],
    [2, 'deleteNote(by: { id: 1 }) { text }'],
    [3, `createOrder(data: ${graph}) { id address { city } lines { quantity } }`],
  ])('are %i for %s', async (expected, field) => {
    trips = 0
    await mutate(api, field, { claims: { sub: 1 } })
    expect(trips).toBe(expected)
  })
})

describe.skipIf(skip)('a write that commits by itself', () => {
  const api = useGateway({
    dialect,
    limits: { responseBytes: 100_000 },
    schema: `model Row {
      id Int @id
      text String?
      ratio Float @default(dbgenerated("'NaN'::float8"))
    }`,
  })

  test('stores nothing if its result cannot be read', () =>
    refused(api, 'createRow(data: { id: 1 }) { ratio }', 'INVALID_ROW'))

  test('stores nothing if its result is too large', async () => {
    await api.exec(`insert into "Row" values (2, repeat('x', 200000), 0)`)
    await refused(api, 'updateRow(by: { id: 2 }, data: { ratio: 1 }) { text }', 'LIMIT_EXCEEDED')
  })

  test('stores a row once under a trigger that was added after the start', async () => {
    await api.exec(`create table "Moved" () inherits ("Row");
      create function move() returns trigger language plpgsql as $$ begin insert into "Moved" values (new.*); return null; end $$;
      create trigger move before insert on "Row" for each row execute function move()`)
    expect(await mutate(api, 'createRow(data: { id: 3 }) { id }')).toEqual([3])
    expect(await count(api, 'Moved')).toBe(1)
  })
})

const isCompound = ({ sql }) => /^WITH .*\w+ AS \((INSERT|UPDATE|DELETE)/.test(sql)

/** Keys are given, since a failed statement uses up generated ones. */
function randomMutation(chance, versions) {
  const id = () => chance.pick([1, 2, 3, 4, 5, 6])
  const text = () => `"${chance.pick(['a', 'a', 'b', 'c', 'longer'])}"`
  const number = () => chance.pick([-1, 0, 1, 2, 3, 7])
  const some = (...parts) => parts.filter(() => chance.percent(50)).join(' ')
  const link = (name) => chance.pick([`${name}Id: ${id()}`, `${name}: { connect: { id: ${id()} } }`])
  const lines = () => times(chance.pick([1, 2]), () => `{ id: ${id()} quantity: ${number()} }`)
  const types = {
    Shop: { data: () => `owner: ${chance.pick([1, 1, 2])} ${some(`code: ${text()}`)}`, more: 'code orders { id }' },
    Address: { data: () => `city: ${text()} ${some(link('parent'))}`, more: 'parent { city } parts { id }' },
    Order: {
      data: () => `${link('shop')} ${some(`total: ${number()}`, chance.percent(30) ? `note: ${text()}` : '')}`,
      nested: () => some(`address: { create: { id: ${id()} city: "n" } }`, `lines: { create: [${lines()}] }`),
      own: 'total note version editor',
      more: 'shop { owner } address { city } lines { quantity order { total } }',
    },
    Line: { data: () => `quantity: ${number()} ${link('order')}`, more: 'order { total shop { id } }' },
    Person: { data: () => `name: ${text()} age: ${number()}`, own: 'name age', more: '__typename' },
    Tag: { data: () => `text: ${text()}`, more: 'text' },
    Note: { data: () => `text: ${text()}`, own: 'text', more: 'history { action }' },
  }
  const type = chance.pick(Object.keys(types))
  const { data, nested = () => '', own = '', more } = types[type]
  const row = (extra = '') => `{ id: ${id()} ${data()} ${extra} }`
  const key = id()
  const version = type === 'Order' ? `version: ${chance.percent(85) ? (versions.get(key) ?? 1) : 9}` : ''
  const plural = { Address: 'Addresses', Person: 'People' }[type] ?? `${type}s`
  const field = chance.pick([
    `create${type}(data: ${row(nested())})`,
    `create${type}(data: ${row(nested())})`,
    `create${plural}(data: [${row()}, ${row()}])`,
    `update${type}(by: { id: ${key} } ${version} data: { ${data()} })`,
    `update${type}(by: { id: ${key} } ${version} data: { ${data()} })`,
    ...(type === 'Shop' && chance.percent(80) ? [] : [`delete${type}(by: { id: ${key} } ${version})`]),
  ])
  return `${field} { id ${own} ${some(more)} }`
}

describe.skipIf(skip).each([{}, { guarded: true }, { guarded: true, logged: true }])(
  'single statements with %j',
  (options) => {
    const direct = useGateway({ dialect, schema: schema(options) })
    // A resolver of the user's own in the operation keeps every field to the unit of work.
    const reference = useGateway({
      dialect,
      schema: schema(options),
      extend: (builder) => void builder.mutationField('nothing', (t) => t.int({ resolve: () => null })),
    })
    const tables = (api) =>
      Promise.all(
        api.model.tables.map(({ dbName }) =>
          api.sql(
            `select ${dbName === 'ChangeLog' ? 'type, key, action, actor, before, after' : '*'} from "${dbName}" order by id`,
          ),
        ),
      )

    test('answer and store what the unit of work does', async () => {
      const chance = new Chance(seedFor(`single statements ${JSON.stringify(options)}`))
      const outcomes = { single: 0, refused: 0 }
      for (let round = 0; round < rounds(200); round++) {
        const versions = new Map((await direct.sql('select id, version from "Order"')).map((row) => row.map(Number)))
        const fields = times(chance.percent(85) ? 1 : 2, (n) => `f${n}: ${randomMutation(chance, versions)}`).join('\n')
        const claims = chance.pick([{ role: 'admin', sub: 3 }, { sub: 1 }, { sub: 1 }, { sub: 2 }])
        const [got, expected] = await Promise.all([
          direct.run(`mutation { ${fields} }`, { claims }),
          reference.run(`mutation { ${fields} nothing }`, { claims }),
        ])
        delete expected.data?.nothing
        expect(got.errors?.[0].extensions.code, fields).not.toBe('GRAPHQL_VALIDATION_FAILED')
        expect([got.data, got.errors?.[0]], fields).toEqual([expected.data, expected.errors?.[0]])
        expect(expected.extensions.sql.filter(isCompound)).toEqual([])
        if (got.errors) outcomes.refused++
        else if (got.extensions.sql.some(isCompound)) outcomes.single++
        if (round % 20 === 19) expect(await tables(direct), fields).toEqual(await tables(reference))
      }
      expect(outcomes.single).toBeGreaterThan(20)
      expect(outcomes.refused).toBeGreaterThan(20)
    })
  },
)
