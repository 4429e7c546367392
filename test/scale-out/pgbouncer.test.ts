// @module-tag slow
import { spawn } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest'
import { account, freePort, serverFolder } from '../../scripts/postgres.mjs'
import { changeLog, latestCursor, transports } from '../history/support.ts'
import { eventually, startGateway, useGateway } from '../support/index.ts'

const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin']
const program = folders.map((folder) => path.join(folder, 'pgbouncer')).find((file) => fs.existsSync(file))

const schema = `${changeLog()}
/// @api.history
model Basket {
  id Int @id
  at DateTime
  /// @api.rollup(items, count: true)
  size Int @default(0)
  items Item[]
}

model Item {
  id Int @id @default(autoincrement())
  label Bytes
  basketId Int
  basket Basket @relation(fields: [basketId], references: [id])
  @@index([basketId])
}`

describe.skipIf(!program)('behind PgBouncer in transaction mode (needs pgbouncer installed)', () => {
  const bouncer = {}
  beforeAll(async () => {
    const server = new URL(inject('postgres'))
    bouncer.port = await freePort()
    bouncer.folder = serverFolder('heirloom-pgbouncer-')
    const file = (name, text) => {
      fs.writeFileSync(path.join(bouncer.folder, name), text, { mode: 0o644 })
      return path.join(bouncer.folder, name)
    }
    // Fewer server connections than the gateway has, taken in turn, so that each statement may meet another.
    const settings = `[databases]
* = host=${server.hostname} port=${server.port || 5432}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${bouncer.port}
unix_socket_dir =
auth_type = trust
auth_file = ${file('users', `"${server.username}" "${decodeURIComponent(server.password)}"\n`)}
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
`
    bouncer.process = spawn(program, [file('pgbouncer.ini', settings)], { ...account, stdio: 'ignore' })
    await eventually(async () => {
      const client = new pg.Client(Object.assign(server, { hostname: '127.0.0.1', port: bouncer.port }).href)
      await client.connect()
      await client.end()
    })
  })
  afterAll(() => {
    bouncer.process?.kill()
    fs.rmSync(bouncer.folder, { recursive: true, force: true })
  })

  describe.each(['', '?pgbouncer=true'])('with "%s" in the URL', (search) => {
    const via = (url) => Object.assign(new URL(url), { hostname: '127.0.0.1', port: bouncer.port, search }).href
    const api = useGateway({ dialect: 'postgresql', schema, via })
    const at = '2024-05-01T10:00:00.000Z'

    test('concurrent reads and writes all succeed', async () => {
      const fill = `mutation ($id: Int!) { upsertBasket(by: { id: $id }, create: { id: $id, at: "${at}", items: { create: [{ label: "AP8=" }] } },
        update: { items: { create: [{ label: "AP8=" }] } }) { size } }`
      const read = 'query ($id: Int) { basket(by: { id: $id }) { at items(first: 1) { label } } }'
      await Promise.all(
        Array.from({ length: 12 }, async (_, client) => {
          const variables = { id: client % 4 }
          for (let round = 0; round < 5; round++) {
            await api.data(fill, { variables })
            expect(await api.data(read, { variables })).toEqual({ basket: { at, items: [{ label: 'AP8=' }] } })
          }
        }),
      )
      expect((await api.data('{ baskets { size } }')).baskets).toEqual(Array(4).fill({ size: 15 }))
      expect((await api.data('{ changes { cursor } }')).changes).toHaveLength(60)
    })

    test("a subscriber receives another instance's writes, with no notification", async () => {
      const other = await startGateway({ dialect: 'postgresql', schema, db: api.db, via })
      const stream = await transports.SSE(
        await api.listen(),
        `subscription { changes(after: "${await latestCursor(api)}", first: 1) { after } }`,
      )
      await other.data(`mutation { createBasket(data: { id: 9, at: "${at}" }) { id } }`)
      await stream.ended
      expect(stream.results[0].data).toEqual({ changes: { after: { id: 9, at, size: 0 } } })
      await other.close()
    })
  })
})
