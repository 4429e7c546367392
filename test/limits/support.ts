import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { datasource } from '../support/gateway.ts'
import { scratch, serve, startGateway } from '../support/index.ts'

const schema = `
model Team {
  id Int @id
  motto String?
  players Player[]
}
model Player {
  id Int @id
  score Int @default(0)
  teamId Int?
  team Team? @relation(fields: [teamId], references: [id])
  @@index([teamId])
}
model Tick {
  id Int @id
  flag Int?
}`

export const series = (count) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${count})`

// Team 1 has as many players as a list may hold, and a motto of a megabyte. One more player has no team.
const seed = `
  insert into "Team" values (1, '${'m'.repeat(2 ** 20)}');
  insert into "Player" ${series(10_000)} select i, 0, 1 from n;
  insert into "Player" values (10001, 0, null);`

/** On a slow machine, the time limit must not come before the one that is tested. It has its tests in test/faults. */
export const LONG_TIMEOUT = { timeout: 300_000 }

/** The built command with the default limits on size and a heap of 512 MB. After each test it must still answer. */
export function useCappedServer(dialect) {
  const server = {} as Awaited<ReturnType<typeof serve>> & { db; refusal }
  beforeAll(async () => {
    const { db, gateway } = await startGateway({ dialect, schema, seed })
    await gateway.close()
    const cwd = scratch({
      'prisma/schema.prisma': datasource(dialect) + schema,
      'heirloom.config.ts': `export default { limits: { timeMs: ${LONG_TIMEOUT.timeout} } }`,
    })
    Object.assign(server, { db }, await serve(['--db', db.url], { cwd, flags: ['--max-old-space-size=512'] }))
  })
  afterEach(async () => {
    const answer = await server.run('{ team(by: { id: 1 }) { id } }').catch(() => server.output.stderr)
    expect(answer).toEqual({ data: { team: { id: 1 } } })
  })
  afterAll(async () => {
    await server.stop?.('SIGKILL')
    await server.db?.drop()
  })
  /** Gives the message of the LIMIT_EXCEEDED that the operation must get. */
  server.refusal = async (query, variables) => {
    const { message, extensions } = await server.error(query, { variables })
    expect(extensions?.code, message).toBe('LIMIT_EXCEEDED')
    return message
  }
  return server
}

export const aliases = (count, field) => Array.from({ length: count }, (_, n) => `a${n}: ${field}`).join(' ')
