import { describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from './support.ts'

const schema = (dialect) => `
  enum Size {
    small @map("S")
    large
  }
  model Sample {
    id BigInt @id @default(autoincrement())
    text String? @map("it's; --")
    big BigInt?
    exact Decimal?
    ratio Float?
    flag Boolean?
    at DateTime? ${dialect === 'postgresql' ? '@db.Timestamptz(6)' : ''}
    blob Bytes?
    json Json?
    size Size?
  }
  model Defaults {
    id String @id @default(uuid())
    n Int
    text String @default("it's")
    big BigInt @default(9007199254740993)
    exact Decimal @default(1.5)
    flag Boolean @default(true)
    at DateTime @default("2020-01-02T03:04:05Z")
    json Json @default("{\\"a\\":1}")
    size Size @default(small)
  }
  model Form {
    id Int @id @default(autoincrement())
    /// @api.validate(min: 1, max: 5)
    stars Int?
    /// @api.validate(minLength: 2, maxLength: 3, pattern: "^\\\\p{L}+$")
    code String?
    /// @api.validate(format: email)
    email String?
    /// @api.validate(format: url)
    site String?
    /// @api.validate(min: "2020-01-01")
    day DateTime?
    counter Int?
  }`

const sample = {
  text: `'"\\ ; -- 𝄞`,
  big: '-9007199254740993',
  exact: '12345678901.2345',
  ratio: 0.1 + 0.2,
  flag: false,
  at: '2024-05-01T10:00:00.123Z',
  blob: 'AAH/',
  json: { b: [1, null, 'x'], a: { $type: 'y' } },
  size: 'small',
}
const all = Object.keys(sample).join(' ')

describe.each(dialects)('written values on %s', (dialect) => {
  const api = useGateway({ dialect, schema })
  const create = async (data) =>
    (
      await api.data(`mutation ($data: [SampleCreate!]!) { createSamples(data: $data) { ${all} } }`, {
        variables: { data },
      })
    ).createSamples

  test.each([1, 60])('%i new rows keep every value exactly', async (size) => {
    for (const row of [
      sample,
      { ...sample, json: [1] },
      { ...sample, json: 'text', at: '2024-05-01T10:00:00.123456Z', ratio: 1e300 },
    ]) {
      expect(await create(times(size, () => row))).toEqual(times(size, () => row))
    }
  })

  test('an update sets every value exactly, null clears it, and leaving it out keeps it', async () => {
    const [id] = await mutate(api, 'createSample(data: {}) { id }')
    const update = async (data) =>
      (
        await api.data(`mutation ($data: SampleUpdate!) { updateSample(by: { id: ${id} }, data: $data) { ${all} } }`, {
          variables: { data },
        })
      ).updateSample
    const nulls = Object.fromEntries(Object.keys(sample).map((name) => [name, null]))
    expect(await update(sample)).toEqual(sample)
    expect(await update({ _increment: { big: '-1', exact: '0.0001' } })).toEqual({
      ...sample,
      big: '-9007199254740994',
      exact: '12345678901.2346',
    })
    expect(await update(nulls)).toEqual(nulls)
  })

  test('a number in Json keeps all its digits', async () => {
    const response = await api.request(
      'mutation { createSample(data: { json: { n: 12345678901234567890.5 } }) { json } }',
    )
    expect(await response.text()).toContain('{"n":12345678901234567890.5}')
  })

  test('defaults are the same however the rows are inserted', async () => {
    const select = '{ text big exact flag at json size }'
    const expected = ["it's", '9007199254740993', '1.5', true, '2020-01-02T03:04:05.000Z', 1, 'small']
    expect(await mutate(api, `createDefaults(data: { n: 1 }) ${select}`)).toEqual(expected)
    expect(
      await mutate(api, `createDefaultsList(data: [${times(60, (n) => `{ id: "k${n}", n: ${n} }`)}]) ${select}`),
    ).toEqual(times(60, () => expected).flat())
    const [id, json] = await mutate(api, 'createDefaults(data: { n: 1, json: { n: 9007199254740993 } }) { id json }')
    expect([id, typeof json]).toEqual([expect.stringMatching(/^[0-9a-f-]{36}$/), 'number'])
    expect(String((await api.sql(`select cast(json as text) from "Defaults" where id = '${id}'`))[0])).toContain(
      '9007199254740993',
    )
  })

  test('a value that breaks a rule or does not fit names its path', async () => {
    const bad = {
      'stars: 0': /at least 1/,
      'stars: 6': /at most 5/,
      'code: "a"': /at least 2/,
      'code: "abcd"': /at most 3/,
      'code: "a1"': /must match/,
      'email: "a@b"': /email/,
      'site: "javascript:x"': /URL/,
      'day: "2019-12-31"': /at least/,
      'email: "a\\u0000@b.c"': /NUL/,
    }
    for (const [field, message] of Object.entries(bad)) {
      const { extensions } = await refused(
        api,
        `createForms(data: [{}, { ${field} }]) { id }`,
        'BAD_USER_INPUT',
        message,
      )
      const name = field.split(':')[0]
      expect(extensions).toMatchObject({ type: 'Form', field: name, inputPath: `data[1].${name}` })
    }
    await mutate(
      api,
      'createForm(data: { id: 1, stars: 5, code: "éß", email: "a@b.c", site: "https://a.b", day: "2020-01-01", counter: 2147483647 }) { id }',
    )
    await refused(
      api,
      'updateForm(by: { id: 1 }, data: { _increment: { stars: 1 } }) { id }',
      'BAD_USER_INPUT',
      /at most 5/,
    )
    await refused(
      api,
      'updateForm(by: { id: 1 }, data: { _increment: { counter: 1 } }) { id }',
      'BAD_USER_INPUT',
      /Form.counter/,
    )
  })

  test('a Decimal of 30 digits is kept or refused, never rounded', async () => {
    const write = 'createSample(data: { exact: "12345678901234567890.0123456789" }) { exact }'
    if (dialect === 'sqlite') await refused(api, write, 'BAD_USER_INPUT', /SQLite cannot hold/)
    else expect(await mutate(api, write)).toEqual(['12345678901234567890.0123456789'])
  })
})

describe('PostgreSQL’s native types', () => {
  const api = useGateway({
    dialect: 'postgresql',
    schema: `
      enum Mood {
        up @map("u p")
        down
      }
      model Native {
        id Int @id @default(autoincrement())
        short String? @db.VarChar(3)
        uuid String? @db.Uuid
        ip String? @db.Inet
        small Int? @db.SmallInt
        price Decimal? @db.Decimal(4, 2)
        cash Decimal? @db.Money
        real Float? @db.Real
        day DateTime? @db.Date
        time DateTime? @db.Time(0)
        at DateTime?
        doc Json? @db.Json
        words String[]
        moods Mood[]
        days DateTime[]
      }`,
    seed: 'alter table "Native" add check (small <> 13)',
  })
  const row = {
    short: 'a𝄞c',
    uuid: '0c7d8f81-d7b1-4cf0-9c0a-4cd8b6b50087',
    ip: '10.0.0.1',
    small: -32768,
    price: '99.99',
    cash: '1234.5',
    real: 0.1,
    day: '2020-02-29T00:00:00.000Z',
    time: '1970-01-01T23:59:59.000Z',
    doc: { b: 1, a: 2 },
    words: ['a"b', 'c\\', 'NULL', ''],
    moods: ['up', 'down'],
    days: ['2020-01-01T00:00:00.000Z'],
  }
  const select = `{ ${Object.keys(row).join(' ')} }`

  test('keep their values through inserts and updates', async () => {
    for (const size of [1, 60]) {
      const data = times(size, () => row)
      expect(
        (
          await api.data(`mutation ($data: [NativeCreate!]!) { rows: createNatives(data: $data) ${select} }`, {
            variables: { data },
          })
        ).rows,
      ).toEqual(data)
    }
    const [id] = await mutate(api, 'createNative(data: {}) { id }')
    expect(
      (
        await api.data(
          `mutation ($row: NativeUpdate!) { row: updateNative(by: { id: ${id} }, data: $row) ${select} }`,
          { variables: { row } },
        )
      ).row,
    ).toEqual(row)
  })

  test.each([
    'short: "abcd"',
    'uuid: "x"',
    'small: 32768',
    'price: 100',
    'price: 0.001',
    'cash: 0.001',
    'real: 0.123456789',
    'day: "2020-01-01T01:00"',
    'time: "1970-01-01T00:00:00.5"',
    'at: "2020-01-01T00:00:00.0001"',
    'doc: "\\u0000"',
  ])('refuse %s, which the column would not keep', async (field) => {
    await refused(
      api,
      `createNative(data: { ${field} }) { id }`,
      'BAD_USER_INPUT',
      new RegExp(`Native.${field.split(':')[0]}`),
    )
  })

  test('what only the database can refuse is traced to its row', async () => {
    const error = await refused(
      api,
      'createNatives(data: [{ small: 1 }, { small: 2 }, { small: 13 }]) { id }',
      'RULE_VIOLATION',
    )
    expect(error.extensions.inputPath).toBe('data[2]')
    await refused(api, 'createNative(data: { ip: "nowhere" }) { id }', 'BAD_USER_INPUT', /does not fit its column/)
  })
})

describe('dates that SQLite holds in other formats', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: `
      model Day {
        date DateTime @id
        note String?
        shifts Shift[]
      }
      model Shift {
        id Int @id
        date DateTime
        day Day @relation(fields: [date], references: [date])
      }`,
    seed: `insert into "Day" (date) values ('2020-01-01 00:00:00'), (1577923200000)`,
  })

  test('serve as keys, and are not stored a second time', async () => {
    for (const [id, date] of [
      [1, '2020-01-01'],
      [2, '2020-01-02'],
    ]) {
      expect(
        await mutate(
          api,
          `updateDay(by: { date: "${date}" }, data: { note: "n", shifts: { create: { id: ${id} } } }) { note shifts { id } }`,
        ),
      ).toEqual(['n', id])
      await refused(api, `createDay(data: { date: "${date}" }) { note }`, 'UNIQUE_VIOLATION', /date/)
    }
    await mutate(api, 'deleteShift(by: { id: 1 }) { id } deleteDay(by: { date: "2020-01-01" }) { note }')
    expect(await values(api, '{ days { date } }')).toEqual(['2020-01-02T00:00:00.000Z'])
  })
})
