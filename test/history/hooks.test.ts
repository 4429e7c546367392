import { GraphQLError } from 'graphql'
import { beforeEach, describe, expect, test } from 'vitest'
import { advanceClocks, dialects, useGateway } from '../support/index.ts'
import { changeLog, eventsOf } from './support.ts'

const schema = `${changeLog()}
/// @api.history
model Order {
  id Int @id @default(autoincrement())
  note String
  /// @api.hidden
  channel String @default("web")
  /// @api.rollup(lines, sum: amount)
  total Int @default(0)
  lines Line[]
  tags Tag[]
}

model Line {
  id Int @id
  amount Int
  orderId Int
  order Order @relation(fields: [orderId], references: [id], onDelete: Cascade)
}

model Tag {
  name String @id
  orders Order[]
}

model Outbox {
  id Int @id @default(autoincrement())
  text String
}`

describe.each(dialects)('hooks on %s', (dialect) => {
  let calls = []
  let logged = []
  let behaviour = {}
  const hook = (name) => (event) => {
    calls.push({ name, ...event })
    return behaviour[name]?.(event)
  }
  const api = useGateway({
    dialect,
    schema,
    hooks: { beforeWrite: hook('beforeWrite'), afterWrite: hook('afterWrite'), afterCommit: hook('afterCommit') },
    log: { error: (fields, message) => logged.push([message, fields]), warn() {}, info() {} },
  })
  beforeEach(() => {
    ;[calls, logged, behaviour] = [[], [], {}]
  })
  const changesIn = (name) => calls.filter((event) => event.name === name).flatMap(({ changes }) => changes)
  const count = async (table) => Number((await api.sql(`SELECT count(*) FROM "${table}"`))[0][0])
  const create = (note) => `mutation { createOrder(data: { note: "${note}" }) { id } }`

  test('each receives the changed rows and the caller', async () => {
    const mutation =
      'mutation { createOrder(data: { note: "Rush", lines: { create: [{ id: 1, amount: 5 }] } }) { nodeId } }'
    const { nodeId } = (await api.data(mutation, { claims: { sub: 'ann' } })).createOrder
    expect([...new Set(calls.map(({ name }) => name))]).toEqual(['beforeWrite', 'afterWrite', 'afterCommit'])
    expect(calls.every(({ claims }) => claims.sub === 'ann')).toBe(true)
    expect(changesIn('beforeWrite')[0]).toMatchObject({
      action: 'CREATE',
      type: 'Order',
      nodeId: null,
      after: { note: 'Rush' },
    })
    expect(changesIn('afterWrite')).toEqual([
      {
        action: 'CREATE',
        type: 'Order',
        nodeId,
        before: null,
        after: { id: 1, note: 'Rush', channel: 'web', total: 5 },
      },
      {
        action: 'CREATE',
        type: 'Line',
        nodeId: expect.any(String),
        before: null,
        after: { id: 1, amount: 5, orderId: 1 },
      },
    ])
    expect(changesIn('afterCommit')).toEqual(changesIn('afterWrite'))
  })

  test('the links of a many-to-many and the rows of a cascade are among them', async () => {
    await api.data('mutation { updateOrder(by: { id: 1 }, data: { tags: { create: [{ name: "gift" }] } }) { id } }')
    expect(changesIn('afterCommit')).toContainEqual({
      action: 'CREATE',
      type: '_OrderToTag',
      nodeId: null,
      before: null,
      after: { A: 1, B: 'gift' },
    })
    calls = []
    await api.data('mutation { deleteOrder(by: { id: 1 }) { id } }')
    for (const name of ['beforeWrite', 'afterCommit']) {
      const told = changesIn(name).map(({ action, type }) => `${action} ${type}`)
      expect(told.sort()).toEqual(['DELETE Line', 'DELETE Order', 'DELETE _OrderToTag'])
    }
  })

  test('the first two run inside the transaction, before and after the rows are there', async () => {
    const counts = []
    const look = async ({ prisma }) => counts.push([await prisma.order.count(), await count('Order')])
    behaviour = { beforeWrite: look, afterWrite: look, afterCommit: look }
    await api.data(create('Seen'))
    expect(counts).toEqual([
      [0, 0],
      [1, 0],
      [1, 1],
    ])
  })

  test.each(['beforeWrite', 'afterWrite'])(
    '%s can refuse, which undoes its own writes and calls no afterCommit',
    async (name) => {
      behaviour[name] = async ({ prisma }) => {
        await prisma.outbox.create({ data: { text: 'sent' } })
        throw new GraphQLError('Not today.', { extensions: { code: 'FORBIDDEN' } })
      }
      const events = await eventsOf(api, async () => {
        expect(await api.run(create('Refused'))).toMatchObject({
          data: null,
          errors: [{ message: 'Not today.', extensions: { code: 'FORBIDDEN' } }],
        })
      })
      expect([events, await count('Order'), await count('Outbox'), changesIn('afterCommit')]).toEqual([[], 1, 0, []])
    },
  )

  test('afterCommit is not called after a rollback', async () => {
    const mutation = 'mutation { a: createOrder(data: { note: "x" }) { id } b: deleteOrder(by: { id: 99 }) { id } }'
    expect(await api.errorCode(mutation)).toBe('NOT_FOUND')
    expect(new Set(calls.map(({ name }) => name))).toEqual(new Set(['beforeWrite']))
  })

  test('a failure of afterCommit is logged, and the client still learns that its write is stored', async () => {
    behaviour.afterCommit = () => Promise.reject(new Error('The queue is down.'))
    expect((await api.data(create('Kept'))).createOrder.id).toBeGreaterThan(1)
    expect(logged).toMatchObject([['The afterCommit hook failed.', { error: { message: 'The queue is down.' } }]])
  })
})

describe.each(dialects)('a misbehaving hook on %s', (dialect) => {
  const schema = `${changeLog()}
/// @api.history
model Setting {
  id Int @id
  value Json
}`
  const HOUR = 3_600_000
  const redact = ({ changes }) => changes[0].after.value.keys.fill('redacted')
  const logged = []
  const api = useGateway({ dialect, schema, hooks: { beforeWrite: redact, afterWrite: redact } })
  const stuck = useGateway({
    dialect,
    schema,
    limits: { timeMs: HOUR },
    hooks: { afterCommit: () => new Promise(() => advanceClocks(HOUR)) },
    log: { error: (fields) => logged.push(fields.error.message), warn() {}, info() {} },
  })
  const create = 'mutation { createSetting(data: { id: 1, value: { keys: ["k"] } }) { value } }'
  const setting = { value: { keys: ['k'] } }

  test('changes neither the row nor its event by editing the values that it is given', async () => {
    expect(await eventsOf(api, create)).toMatchObject([{ after: setting }])
    expect(await api.data('{ settings { value } }')).toEqual({ settings: [setting] })
  })

  test('that never ends holds the response only until the time limit', async () => {
    expect(await stuck.data(create)).toEqual({ createSetting: setting })
    expect(logged).toEqual([expect.stringMatching(/time limit/)])
  })
})
