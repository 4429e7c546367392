import { describe, expect, it } from 'vitest'
import { useGateway } from '../support/index.ts'
import { expectError, fieldsOf, paginateBothWays, values } from '../support/queries.ts'

const uuids = ['0e37df36-f698-11e6-8dd4-cb9ced3df976', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11']

/** `[field, Prisma type, SQL type, two stored values in rising order, how the API shows them]` */
const columns = [
  ['uuid', 'String @db.Uuid', 'uuid', uuids, uuids],
  ['char', 'String @db.Char(4)', 'char(4)', ['ab', 'abcd'], ['ab  ', 'abcd']],
  ['varchar', 'String @db.VarChar(3)', 'varchar(3)', ['ab', 'abc'], ['ab', 'abc']],
  ['citext', 'String @db.Citext', 'citext', ['Abc', 'bcd'], ['Abc', 'bcd']],
  ['inet', 'String @db.Inet', 'inet', ['10.0.0.1', '10.0.0.2'], ['10.0.0.1', '10.0.0.2']],
  ['bits', 'String @db.VarBit(4)', 'varbit(4)', ['01', '101'], ['01', '101']],
  ['xml', 'String @db.Xml', 'xml', ['<a/>', '<b/>'], ['<a/>', '<b/>']],
  ['small', 'Int @db.SmallInt', 'smallint', ['-5', '32767'], [-5, 32767]],
  ['oid', 'Int @db.Oid', 'oid', ['5', '16'], [5, 16]],
  ['real', 'Float @db.Real', 'real', ['0.1', '16.7'], [0.1, 16.7]],
  ['money', 'Decimal @db.Money', 'money', ['-1234.5', '1000000.01'], ['-1234.5', '1000000.01']],
  [
    'exact',
    'Decimal @db.Decimal(40, 10)',
    'decimal(40, 10)',
    ['12345678901234567890.0123456788', '12345678901234567890.0123456789'],
    ['12345678901234567890.0123456788', '12345678901234567890.0123456789'],
  ],
  [
    'date',
    'DateTime @db.Date',
    'date',
    ['1999-12-31', '2024-02-29'],
    ['1999-12-31T00:00:00.000Z', '2024-02-29T00:00:00.000Z'],
  ],
  [
    'time',
    'DateTime @db.Time(6)',
    'time(6)',
    ['08:30', '23:59:59.000001'],
    ['1970-01-01T08:30:00.000Z', '1970-01-01T23:59:59.000001Z'],
  ],
  [
    'timetz',
    'DateTime @db.Timetz(3)',
    'timetz(3)',
    ['10:00+02', '09:00+00'],
    ['1970-01-01T08:00:00.000Z', '1970-01-01T09:00:00.000Z'],
  ],
  [
    'zoned',
    'DateTime @db.Timestamptz(6)',
    'timestamptz(6)',
    ['2020-06-01 12:00:00.000001+05:30', '2020-06-01 06:30:00.000002+00'],
    ['2020-06-01T06:30:00.000001Z', '2020-06-01T06:30:00.000002Z'],
  ],
  ['mood', 'Mood', '"mood type"', ['so sad', 'HAPPY'], ['SAD', 'HAPPY']],
]

const mood = 'enum Mood {\n SAD @map("so sad")\n HAPPY\n @@map("mood type")\n}'

describe("PostgreSQL's own types", () => {
  const api = useGateway({
    dialect: 'postgresql',
    schema: `${mood}
      model Sample {
        id Int @id
        ${columns.map(([name, type]) => `${name} ${type}`).join('\n')}
        text Json @db.Json
        point Unsupported("point")?
        skipped Int? @ignore
      }
      model Bag {
        id Int @id
        words String[]
        numbers BigInt[]
        prices Decimal[]
        days DateTime[]
        moods Mood[]
        uuids String[] @db.Uuid
        blobs Bytes[]
        flags Boolean[]
        documents Json[]
      }`,
    ddl: `create extension citext; create type "mood type" as enum ('HAPPY', 'so sad');
      do $$ begin execute format('alter database %I set timezone = ''Asia/Tokyo''', current_database());
        execute format('alter database %I set datestyle = ''German''', current_database()); end $$;
      create table "Sample" (id int primary key, ${columns.map(([name, , type]) => `"${name}" ${type} not null`).join(', ')},
        text json not null, point point, skipped int);
      create table "Bag" (id int primary key, words text[], numbers bigint[], prices decimal(65, 30)[], days timestamp(3)[],
        moods "mood type"[], uuids uuid[], blobs bytea[], flags boolean[], documents jsonb[]);`,
    seed: `${[1, 0].map((at) => `insert into "Sample" values (${2 - at}, ${columns.map((column) => `'${column[3][at]}'`).join(', ')}, '{"a": ${at}}');`).join('\n')}
      insert into "Bag" values (1, array['a,b', 'NULL', '"{\\', ''], '{9007199254740993}', '{1.50}', '{2020-01-01}', '{"so sad",HAPPY}', '{${uuids[0]}}',
        array['\\x00ff'::bytea], '{t,f}', array['{"a": 1}'::jsonb]), (2, '{}', '{}', '{}', '{}', '{}', '{}', '{}', '{}', '{}');
      insert into "Bag" (id) values (3);`,
  })
  const samples = (where) => values(api, `{ samples(where: { ${where} }) { id } }`)

  it.each(columns)('reads, filters, sorts, pages and groups %s', async (name, _type, _sql, _stored, shown) => {
    const [low, high] = shown.map((value) => (name === 'mood' ? value : JSON.stringify(value)))
    expect(
      await paginateBothWays(api, { field: 'samplesConnection', args: `orderBy: { ${name}: ASC }`, select: name }),
    ).toEqual(shown)
    expect([await samples(`${name}: { equals: ${low} }`), await samples(`${name}: { in: [${high}] }`)]).toEqual([
      [2],
      [1],
    ])
    expect(await values(api, `{ samplesGroups(by: [${name}]) { key { ${name} } } }`)).toEqual(shown)
    if (name === 'mood') return
    expect(await samples(`${name}: { gt: ${low} }`)).toEqual([1])
    expect(await values(api, `{ samplesAggregate { min { ${name} } max { ${name} } } }`)).toEqual(shown)
  })

  it('never cuts an operand down to its column', async () => {
    for (const where of [
      'varchar: { equals: "abcd" }',
      'char: { in: ["abcde"] }',
      'small: { gt: 100000 }',
      'inet: { equals: "nope" }',
      'text: { equals: "\\\\u0000" }',
      'date: { equals: "2024-02-29T12:00:00Z" }',
      'money: { equals: "1000000.011" }',
    ]) {
      expect(await samples(where), where).toEqual([])
    }
  })

  it('respects letter case in a citext column unless told not to', async () => {
    expect(await samples('citext: { in: ["abc"] }')).toEqual([])
    expect(await samples('citext: { equals: "abc", mode: INSENSITIVE }')).toEqual([2])
  })

  it('matches text inside types that are not text', async () => {
    expect(
      await samples(
        'uuid: { startsWith: "a0ee" }, inet: { endsWith: ".2" }, xml: { contains: "B", mode: INSENSITIVE }',
      ),
    ).toEqual([1])
    expect(await samples('text: { path: ["a"], equals: 0 }')).toEqual([2])
  })

  it('sums money and long decimals exactly', async () => {
    expect(await values(api, '{ samplesAggregate { sum { money exact small } } }')).toEqual([
      '998765.51',
      '24691357802469135780.0246913577',
      '32762',
    ])
  })

  it.each([
    'uuid: { equals: "nope" }',
    'uuid: { in: ["nope"] }',
    'real: { lt: 1e300 }',
    'text: { equals: { a: "\\u0000" } }',
  ])('refuses a malformed value in { %s }', (where) =>
    expectError(api, `{ samples(where: { ${where} }) { id } }`, 'BAD_USER_INPUT'),
  )

  it('leaves out unsupported and ignored fields', () => {
    expect(fieldsOf(api, 'Sample').filter((name) => ['point', 'skipped', 'text'].includes(name))).toEqual(['text'])
  })

  it('reads lists, and a null one as empty', async () => {
    const full = {
      words: ['a,b', 'NULL', '"{\\', ''],
      numbers: ['9007199254740993'],
      prices: ['1.5'],
      days: ['2020-01-01T00:00:00.000Z'],
      moods: ['SAD', 'HAPPY'],
      uuids: [uuids[0]],
      blobs: ['AP8='],
      flags: [true, false],
      documents: [{ a: 1 }],
    }
    const empty = Object.fromEntries(Object.keys(full).map((name) => [name, []]))
    expect(await api.data(`{ bags { ${Object.keys(full).join(' ')} } }`)).toEqual({ bags: [full, empty, empty] })
  })

  it.each([
    ['words: { has: "a,b" }', [1]],
    ['words: { has: "a" }', []],
    ['words: { hasEvery: [] }', [1, 2, 3]],
    ['words: { hasSome: [] }', []],
    ['words: { isEmpty: true }', [2, 3]],
    ['numbers: { hasSome: ["9007199254740992"] }', []],
    ['prices: { has: 1.5 }', [1]],
    ['days: { has: "2020-01-01" }', [1]],
    ['moods: { hasEvery: [HAPPY, SAD] }', [1]],
    [`uuids: { has: "${uuids[0]}" }`, [1]],
    ['blobs: { has: "AP8=" }', [1]],
    ['documents: { has: { a: 1 } }', [1]],
  ])('filters a list by { %s }, and NOT gives exactly the rest', async (where, expected) => {
    expect(await values(api, `{ bags(where: { ${where} }) { id } }`)).toEqual(expected)
    expect(await values(api, `{ bags(where: { NOT: { ${where} } }) { id } }`)).toEqual(
      [1, 2, 3].filter((id) => !expected.includes(id)),
    )
  })
})

describe('several PostgreSQL schemas', () => {
  const api = useGateway({
    dialect: 'postgresql',
    schema: `datasource db {
        provider = "postgresql"
        schemas = ["shop", "Back Office"]
      }
      model Customer {
        id String @id @db.Uuid
        level Level
        staff Employee[]
        @@map("people")
        @@schema("shop")
      }
      model Employee {
        id String @id @db.Char(3)
        customers Customer[]
        @@map("people")
        @@schema("Back Office")
      }
      enum Level {
        LOW
        HIGH
        @@schema("Back Office")
      }`,
    seed: `insert into shop.people values ('${uuids[0]}', 'HIGH'), ('${uuids[1]}', 'LOW'); insert into "Back Office".people values ('a');
      insert into shop."_CustomerToEmployee" values ('${uuids[1]}', 'a');`,
  })

  it('keeps tables of one name apart, and joins across schemas', async () => {
    expect(
      await values(api, '{ customers(where: { level: { in: [LOW] } }) { staff { id customers { id } } } }'),
    ).toEqual(['a  ', uuids[1]])
  })

  it('finds a key in any format that the database accepts', async () => {
    expect(
      await values(
        api,
        `{ customer(by: { id: "${uuids[1].toUpperCase()}" }) { id } employee(by: { id: "a" }) { id } }`,
      ),
    ).toEqual([uuids[1], 'a  '])
  })
})
