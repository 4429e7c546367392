import { describe, expect, test } from 'vitest'
import { nextMillisecond, useGateway } from '../support/index.ts'
import { startReplay } from './replay.ts'

const schema = `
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
  const api = useGateway({ dialect: 'postgresql', schema })

  test('holds what the API shows, and can be pruned', async () => {
    const follow = await startReplay(api)
    const id = 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'
    await follow(`createReadings(data: [{ day: "2024-02-29" }, { id: "${id}", day: "2024-03-01", code: "ab", real: 0.5,
      hour: "1970-01-01T10:00:00Z", cost: "1.50", moods: [GLAD], counts: ["9007199254740993"], raw: { b: 1, a: 2 } }]) { id }`)
    const fields = 'id day takenAt hour code real cost moods counts raw'
    const { reading } = await api.data(`{ reading(by: { id: "${id}" }) { ${fields} history { at } } }`)
    const { history, ...then } = reading
    await nextMillisecond()
    await follow('updateReadings(where: { _all: true }, data: { moods: [SAD, GLAD], code: "x", raw: null }) { count }')
    await follow(`deleteReading(by: { id: "${id}" }) { id }`)
    const past = await api.data(`{ reading(by: { id: "${id}" }, asOf: "${history[0].at}") { ${fields} } }`)
    expect(past.reading).toEqual(then)
    expect(await api.gateway.pruneHistory(new Date(Date.now() + 1000))).toBe(5)
  })
})
