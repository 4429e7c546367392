import { describe, expect, test } from 'vitest'
import { dialects, startGateway, useGateway } from '../support/index.ts'
import { changeLog, eventsOf, latestCursor } from './support.ts'

const schema = `${changeLog()}
/// @api.history
/// @api.embed(address, type: Address)
model Shop {
  id Int @id
  /// @api.name(title)
  name String
  /// @api.hidden
  secret String @default("hush")
  addressCity String?
  addressZip Int?
  /// @api.enum(State, values: { OPEN: 1, SHUT: 2 })
  state Int @default(1)
  /// @api.rollup(items, count: true)
  stocked Int @default(0)
  /// @api.ordered(position)
  items Item[]
  visits Visit[]
}

/// @api.history
model Item {
  shopId Int
  code String
  position Int
  /// @api.softDelete
  gone Boolean @default(false)
  shop Shop @relation(fields: [shopId], references: [id], onDelete: Cascade)
  @@id([shopId, code])
}

/// @api.history
model Sample {
  at DateTime @id
  large BigInt
  price Decimal
  bytes Bytes
  data Json?
  history String?
}

model Visit {
  id Int @id
  shopId Int
  shop Shop @relation(fields: [shopId], references: [id], onDelete: Cascade)
}`

const shop = (id, more) => ({ id, title: 'Corner', address: null, state: 'OPEN', stocked: 0, ...more })
const create = (id, more = '') => `mutation { createShop(data: { id: ${id}, title: "Corner" ${more} }) { id } }`
const brief = (events) =>
  events.map(({ action, type, before, after }) => `${action} ${type} ${(after ?? before).code ?? ''}`.trim())

describe.each(dialects)('change events on %s', (dialect) => {
  const api = useGateway({ dialect, schema, limits: { listRows: 500 } })

  test('a row is created, changed and deleted', async () => {
    const started = Date.now()
    const events = await eventsOf(
      api,
      async () => {
        await api.data(create(1), { claims: { sub: 'ann' } })
        await api.data('mutation { updateShop(by: { id: 1 }, data: { state: SHUT, address: { city: "Ely" } }) { id } }')
        await api.data('mutation { deleteShop(by: { id: 1 }) { id } }', { claims: { sub: 7 } })
      },
      { fields: 'action type actor before after at nodeId node { nodeId }' },
    )
    const shut = shop(1, { state: 'SHUT', address: { city: 'Ely', zip: null } })
    expect(events.map(({ at, nodeId, ...event }) => event)).toEqual([
      { action: 'CREATE', type: 'Shop', actor: 'ann', before: null, after: shop(1), node: null },
      { action: 'UPDATE', type: 'Shop', actor: null, before: shop(1), after: shut, node: null },
      { action: 'DELETE', type: 'Shop', actor: '7', before: shut, after: null, node: null },
    ])
    expect(new Set(events.map(({ nodeId }) => nodeId)).size).toBe(1)
    for (const { at } of events) expect(Date.parse(at)).toBeGreaterThanOrEqual(started)
  })

  test('an event leads to the row as it is now', async () => {
    const events = await eventsOf(api, create(2, 'visits: { create: [{ id: 1 }] }'), {
      fields: 'nodeId node { nodeId ... on Shop { visits { id } } }',
    })
    const { nodeId } = (await api.data('{ shop(by: { id: 2 }) { nodeId } }')).shop
    expect(events).toEqual([{ nodeId, node: { nodeId, visits: [{ id: 1 }] } }])
  })

  test('a hidden field stays out of the log itself, and the log out of the API', async () => {
    await api.data(create(3))
    expect(JSON.stringify(await api.sql('SELECT * FROM "ChangeLog"'))).not.toContain('hush')
    expect(Object.keys(api.gateway.schema.getTypeMap()).join()).not.toContain('ChangeLog')
  })

  test('values are exact', async () => {
    const after = await latestCursor(api)
    const data =
      '{ at: "2024-01-02T03:04:05.678Z", large: "9007199254740993", price: "0.1", bytes: "AP8=", data: { n: 12345678901234567890, s: "\'); --" } }'
    await api.data(`mutation { createSample(data: ${data}) { at } }`)
    const text = await (await api.request(`{ changes(after: "${after}") { after } }`)).text()
    expect(text).toContain('"at":"2024-01-02T03:04:05.678Z","large":"9007199254740993","price":"0.1","bytes":"AP8="')
    expect(text).toContain('"n":12345678901234567890')
    expect(text).toContain(`"s":"'); --"`)
  })

  test("a field of the user's named history keeps its name", async () => {
    expect((await api.data('{ samples { history history_ { action } } }')).samples).toEqual([
      { history: null, history_: [{ action: 'CREATE' }] },
    ])
  })

  test('nested, bulk, cascading and derived changes are all there', async () => {
    const created = await eventsOf(api, create(4, 'items: { create: [{ code: "a" }, { code: "b" }] }'))
    expect(brief(created)).toEqual(['CREATE Shop', 'CREATE Item a', 'CREATE Item b'])
    expect(created[0].after.stocked).toBe(2)

    const move =
      'mutation { updateShop(by: { id: 4 }, data: { items: { move: [{ by: { shopId: 4, code: "b" }, to: 0 }] } }) { id } }'
    const moved = await eventsOf(api, move, { types: ['Item'] })
    expect(moved.map(({ before, after }) => [after.code, before.position, after.position]).sort()).toEqual([
      ['a', 0, 1],
      ['b', 1, 0],
    ])
    const bulk = await eventsOf(
      api,
      'mutation { updateShops(where: { id: { in: [3, 4] } }, data: { title: "New" }) { count } }',
    )
    expect(bulk.map(({ after }) => [after.id, after.title])).toEqual([
      [3, 'New'],
      [4, 'New'],
    ])
    const deleted = await eventsOf(api, 'mutation { deleteShop(by: { id: 4 }) { id } }')
    expect(brief(deleted).sort()).toEqual(['DELETE Item a', 'DELETE Item b', 'DELETE Shop'])
  })

  test('a row with a new key is deleted and created, and so are those whose keys follow it', async () => {
    await api.data(create(5, 'items: { create: [{ code: "a" }] }'))
    const events = await eventsOf(api, 'mutation { updateShop(by: { id: 5 }, data: { id: 6 }) { id } }')
    const keys = events.map(
      ({ action, type, before, after }) => `${action} ${type} ${(after ?? before).shopId ?? (after ?? before).id}`,
    )
    expect(keys.sort()).toEqual(['CREATE Item 6', 'CREATE Shop 6', 'DELETE Item 5', 'DELETE Shop 5'])
  })

  test('a soft delete is a DELETE, and the row has no events until its RESTORE', async () => {
    await api.data(create(7, 'items: { create: [{ code: "a" }] }'))
    const by = 'by: { shopId: 7, code: "a" }'
    const events = await eventsOf(
      api,
      async () => {
        await api.data(`mutation { deleteItem(${by}) { code } }`)
        await api.data('mutation { createItem(data: { shopId: 7, code: "b" }) { code } }')
        await api.data(`mutation { restoreItem(${by}) { code } }`)
      },
      { types: ['Item'] },
    )
    expect(brief(events)).toEqual(['DELETE Item a', 'CREATE Item b', 'RESTORE Item a'])
    expect(events[0].after).toBeNull()
  })

  test('a failed operation, an update that changes nothing and a type with no history leave no event', async () => {
    const events = await eventsOf(api, async () => {
      const twice =
        'mutation { a: createShop(data: { id: 8, title: "x" }) { history { action } } b: createShop(data: { id: 8, title: "x" }) { id } }'
      expect(await api.errorCode(twice)).toBe('UNIQUE_VIOLATION')
      await api.data('mutation { updateShop(by: { id: 2 }, data: { title: "Corner" }) { id } }')
      await api.data('mutation { createVisit(data: { id: 2, shopId: 2 }) { id } }')
    })
    expect(events).toEqual([])
  })

  test("a mutation's result has its own events, and each is logged once", async () => {
    const events = await eventsOf(api, async () => {
      const result = await api.data(`mutation {
        a: createShop(data: { id: 9, title: "x" }) { history { action } again: history { action } }
        b: updateShop(by: { id: 9 }, data: { title: "y" }) { history { action } }
        c: updateShop(by: { id: 9 }, data: { title: "z" }) { id }
      }`)
      expect(result.a).toEqual({ history: [{ action: 'CREATE' }], again: [{ action: 'CREATE' }] })
      expect(result.b.history).toEqual([{ action: 'CREATE' }, { action: 'UPDATE' }])
    })
    expect(events.map(({ after }) => after.title)).toEqual(['x', 'y', 'z'])
  })

  test("a row's history pages, and starts anew when its key is used again", async () => {
    const page = async (args) =>
      (await api.data(`{ shop(by: { id: 9 }) { history${args} { cursor after } } }`)).shop.history
    const [first] = await page('(first: 1)')
    expect((await page(`(after: "${first.cursor}")`)).map(({ after }) => after.title)).toEqual(['y', 'z'])
    await api.data('mutation { deleteShop(by: { id: 9 }) { id } }')
    await api.data(create(9))
    expect((await page('')).map(({ after }) => after.title)).toEqual(['Corner'])
  })

  test('a client that keeps its last cursor receives each event once', async () => {
    const all = (await api.data('{ changes { cursor } }')).changes
    const paged = []
    for (let page = [{}]; page.length > 0; paged.push(...page)) {
      const variables = { after: paged.at(-1)?.cursor }
      page = (await api.data('query ($after: String) { changes(after: $after, first: 4) { cursor } }', { variables }))
        .changes
    }
    expect(paged).toEqual(all)
    expect(all.length).toBeGreaterThan(20)
    expect(all.at(-1).cursor).toBe(await latestCursor(api))
  })

  test('the statements of a write, of the feed and of histories do not grow with the rows', async () => {
    const counts = []
    for (const [start, length] of [
      [1000, 60],
      [2000, 400],
    ]) {
      const after = await latestCursor(api)
      const data = Array.from({ length }, (_, n) => ({ id: start + n, title: 'Bulk' }))
      const results = [
        await api.run('mutation ($data: [ShopCreate!]!) { createShops(data: $data) { id } }', { variables: { data } }),
        await api.run(`{ changes(after: "${after}") { node { nodeId } } }`),
        await api.run(`{ shops(where: { id: { gte: ${start} } }) { history { action } } }`),
      ]
      expect(results[1].data.changes).toHaveLength(length)
      expect(results[2].data.shops).toEqual(data.map(() => ({ history: [{ action: 'CREATE' }] })))
      counts.push(results.map(({ extensions }) => extensions.sql.length))
    }
    expect(counts[1]).toEqual(counts[0])
  })

  test('more events than a list may hold are refused, not cut short', async () => {
    await api.data('mutation { deleteShops(where: { id: { gte: 1000 } }) { count } }')
    expect(await api.errorCode('{ changes { cursor } }')).toBe('LIMIT_EXCEEDED')
    expect(await api.errorCode('{ changes(first: 501) { cursor } }')).toBe('LIMIT_EXCEEDED')
    expect((await api.data('{ changes(first: 500) { cursor } }')).changes).toHaveLength(500)
  })

  test.each([
    ['after: "nonsense"', /not a change event's cursor/],
    [`after: "${Buffer.from('["change","99999999"]').toString('base64url')}"`, /of another log/],
    ['first: -1', /negative/],
    ['types: ["Visit"]', /no type with a history. Those are: .*Shop/],
  ])('changes(%s) is refused', async (args, message) => {
    expect(await api.error(`{ changes(${args}) { cursor } }`)).toMatchObject({
      message: expect.stringMatching(message),
      extensions: { code: 'BAD_USER_INPUT' },
    })
  })

  test('the log opens under a prefix, after a rename, and with a field more and a field less', async () => {
    const after = await latestCursor(api)
    await api.data(create(10))
    await api.exec('ALTER TABLE "Shop" ADD COLUMN "rank" INTEGER NOT NULL DEFAULT 5')
    const changed = schema
      .replace('model Shop {', '/// @api.name(Store)\nmodel Shop {\n rank Int @default(5)')
      .replace('addressZip Int?', '')
    const later = await startGateway({ dialect, schema: changed, db: api.db, prefix: 'Old' })
    try {
      const { oldChanges } = await later.data(
        `{ oldChanges(after: "${after}", types: ["OldStore"]) { type after at node { __typename } } }`,
      )
      expect(oldChanges).toEqual([
        { type: 'OldStore', after: shop(10), at: expect.any(String), node: { __typename: 'OldStore' } },
      ])
      await api.data('mutation { updateShop(by: { id: 10 }, data: { title: "Later" }) { id } }')
      const past = await later.data(`{ oldStore(by: { id: 10 }, asOf: "${oldChanges[0].at}") { title rank } }`)
      expect(past.oldStore).toEqual({ title: 'Corner', rank: 5 })
    } finally {
      await later.close()
    }
  })
})
