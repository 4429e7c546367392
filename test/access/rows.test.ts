import { describe, expect, it } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { statements, values } from '../support/queries.ts'

const schema = `
/// @api.allow(read, role: admin)
/// @api.allow(read, where: { id: { equals: $sub } })
model User {
  id Int @id
  name String
  owns Order[] @relation("Owner")
  brokers Order[] @relation("Broker")
  carriers Carrier[]
}
/// @api.allow(all, role: admin)
/// @api.allow(read, where: { OR: [
///   { ownerId: { equals: $sub } }
///   { broker: { id: { equals: $sub } } }
///   { shipper: { staff: { some: { id: { equals: $sub } } } } }
/// ] })
/// @api.allow(delete, where: { ownerId: { equals: $sub } })
model Order {
  id Int @id
  total Int
  /// @api.softDelete
  cancelled Boolean
  ownerId Int
  owner User @relation("Owner", fields: [ownerId], references: [id])
  brokerId Int?
  broker User? @relation("Broker", fields: [brokerId], references: [id])
  shipperId Int?
  shipper Carrier? @relation(fields: [shipperId], references: [id])
}
/// @api.allow(read, signedIn: true)
model Carrier {
  id Int @id
  staff User[]
  orders Order[]
}
model Ledger {
  id Int @id
}
/// @api.allow(read, where: { NOT: { team: { equals: $team } } })
/// @api.allow(read, role: auditor, where: { team: { in: $teams } })
model Review {
  id Int @id
  team String
}
/// @api.allow(read, where: { open: { equals: true } })
/// @api.link(twin, to: Folder, fields: [twinId])
model Folder {
  id Int @id
  open Boolean
  /// @api.fallback(parent)
  colour String?
  twinId Int?
  parentId Int?
  /// @api.tree
  parent Folder? @relation("Tree", fields: [parentId], references: [id])
  children Folder[] @relation("Tree")
}`

const seed = `insert into "User" values (1, 'owner'), (2, 'broker'), (3, 'driver'), (4, 'other');
  insert into "Carrier" values (1); insert into "_CarrierToUser" values (1, 3);
  insert into "Order" values (1, 10, false, 1, 2, null), (2, 20, false, 1, null, 1), (3, 40, false, 4, null, 1), (4, 80, true, 1, 2, null);
  insert into "Ledger" values (1); insert into "Review" values (1, 'red'), (2, 'blue');
  insert into "Folder" values (1, true, 'red', null, null), (2, false, 'secret', null, 1), (3, true, null, 2, 2), (4, true, null, 1, 3), (5, true, null, null, 1);`

describe.each(dialects)('rules on rows on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })
  const as = (claims, query) => values(api, query, { claims })
  const admin = { role: 'admin' }
  const ordersOf = { 1: [1, 2], 2: [1], 3: [2, 3], 4: [3], 5: [] }

  it('shows a row to its owner, broker or shipper', async () => {
    for (const [sub, ids] of Object.entries(ordersOf)) expect(await as({ sub }, '{ orders { id } }')).toEqual(ids)
  })

  it('denies what no rule allows', async () => {
    expect(await as(admin, '{ ledgers { id } ledger(by: { id: 1 }) { id } ledgersAggregate { count } }')).toEqual([
      null,
      0,
    ])
    expect(await as(undefined, '{ orders { id } users { id } carriers { id } }')).toEqual([])
    expect(await as({}, '{ carriers { id } }')).toEqual([1])
  })

  it('takes a role as a string or a list, and nothing like it', async () => {
    const count = async (role) => (await as({ role }, '{ usersAggregate { count } }'))[0]
    expect(
      await Promise.all(['admin', ['x', 'admin'], 'administrator', 'Admin', [['admin']], { admin: true }].map(count)),
    ).toEqual([4, 4, 0, 0, 0, 0])
  })

  it('does not let a rule hold without its claim, under NOT either', async () => {
    expect(await as({ team: 'red' }, '{ reviews { id } }')).toEqual([2])
    for (const claims of [
      undefined,
      {},
      { team: null },
      { team: 5 },
      { team: ['red'] },
      { team: { not: '' } },
      { team: 'a\0' },
    ]) {
      expect(await as(claims, '{ reviews { id } }'), JSON.stringify(claims)).toEqual([])
    }
    for (const sub of ['1 or 1=1', '1.0', 1.5, 2 ** 32 + 1, true])
      expect(await as({ sub }, '{ orders { id } }')).toEqual([])
  })

  it('needs all the parts of one rule', async () => {
    expect(await as({ role: 'auditor', teams: ['red', 'green'] }, '{ reviews { id } }')).toEqual([1])
    expect([
      await as({ teams: ['red'] }, '{ reviews { id } }'),
      await as({ role: 'auditor' }, '{ reviews { id } }'),
    ]).toEqual([[], []])
  })

  it('keeps a child whose required parent is hidden, and agrees in counts, filters and order', async () => {
    const broker = { sub: 2 }
    expect(
      await api.data('{ orders { id owner { name } } ordersConnection { totalCount } }', { claims: broker }),
    ).toEqual({
      orders: [{ id: 1, owner: null }],
      ordersConnection: { totalCount: 1 },
    })
    expect(
      await as(
        broker,
        '{ a: orders(where: { owner: { name: { equals: "owner" } } }) { id } b: orders(where: { owner: null }) { total } }',
      ),
    ).toEqual([10])
    expect(await as({ sub: 3 }, '{ orders(orderBy: { owner: { name: ASC } }) { id } }')).toEqual([2, 3])
  })

  it('hides a row from lookups, node, relations, aggregates and groups', async () => {
    const [nodeId] = await as(admin, '{ order(by: { id: 3 }) { nodeId } }')
    const query = `{ order(by: { id: 3 }) { id } node(nodeId: "${nodeId}") { nodeId } byNode: order(by: { nodeId: "${nodeId}" }) { id }
      carriers { orders { id } staff { id } ordersAggregate { sum { total } } } ordersGroups(by: [shipperId]) { max { total } }
      none: carriers(where: { orders: { some: { total: { equals: 40 } } } }) { id } }`
    expect(await as({ sub: 1 }, query)).toEqual([null, null, null, 2, '20', 20, 10])
  })

  it('shows a deleted row only to a caller who may delete it', async () => {
    const query = '{ orders(withDeleted: true, where: { brokerId: { equals: 2 } }) { id } }'
    expect([await as({ sub: 1 }, query), await as({ sub: 2 }, query), await as(admin, query)]).toEqual([
      [1, 4],
      [1],
      [1, 4],
    ])
  })

  it('stops a tree walk, a fallback and a link at a hidden row', async () => {
    expect(await api.data('{ folders { colour twin { id } ancestors { id } descendants { id } } }')).toEqual({
      folders: [
        { colour: 'red', twin: null, ancestors: [], descendants: [{ id: 5 }] },
        { colour: null, twin: null, ancestors: [], descendants: [{ id: 4 }] },
        { colour: null, twin: { id: 1 }, ancestors: [{ id: 3 }], descendants: [] },
        { colour: 'red', twin: null, ancestors: [{ id: 1 }], descendants: [] },
      ],
    })
  })

  it("never carries one caller's claims to another through a cached plan", async () => {
    const query = '{ orders { id } users { owns { id } } }'
    const callers = [
      [admin, [1, 2, 3, 1, 2, 3]],
      [{ sub: 1 }, [1, 2, 1, 2]],
      [undefined, []],
      [{ sub: 4 }, [3, 3]],
      [{ sub: 'x' }, []],
      [{ sub: 2, role: 'guest' }, [1]],
    ]
    for (const [claims, expected] of callers) expect(await as(claims, query)).toEqual(expected)
    const requests = times(10, () => callers).flat()
    expect(await Promise.all(requests.map(([claims]) => as(claims, query)))).toEqual(
      requests.map(([, expected]) => expected),
    )
  })

  it('passes claims as parameters, at no cost in statements', async () => {
    const run = (sub) => statements(api, '{ carriers { orders { owner { name } } } }', { claims: { sub } })
    const [first, second] = [await run(3), await run(987_654)]
    expect(first).toHaveLength(2)
    expect(second.map(({ sql }) => sql)).toEqual(first.map(({ sql }) => sql))
  })
})
