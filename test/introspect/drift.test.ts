import { describe, expect, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { findDrift } from '../../src/migrate/drift.ts'
import { findMissingIndexes } from '../../src/migrate/missing-indexes.ts'
import { push } from '../../src/migrate/push.ts'
import { type Dialect, datasource, dialects } from '../support/index.ts'
import { compile, database, reading } from './support.ts'

const modelOf = (dialect: Dialect, schema: string) => compile(`${schema}\n${datasource(dialect)}`)
const fields = (types: string[]) => types.map((type, index) => `c${index} ${type}`).join('\n')

const SCALARS = ['String', 'Int', 'BigInt', 'Float', 'Decimal', 'Boolean', 'DateTime', 'Bytes', 'Json', 'Size']
const NATIVES = Object.entries({
  String: 'Text Char(2) VarChar(9) Bit(2) VarBit Uuid Xml Inet',
  Int: 'Integer SmallInt Oid',
  BigInt: 'BigInt',
  Float: 'Real DoublePrecision',
  Decimal: 'Decimal(9,2) Money',
  Boolean: 'Boolean',
  DateTime: 'Timestamp(0) Timestamptz(6) Date Time(3) Timetz(3)',
  Json: 'Json JsonB',
  Bytes: 'ByteA',
}).flatMap(([scalar, names]) => names.split(' ').map((name) => `${scalar} @db.${name}`))

describe.each(dialects)('drift on %s', (dialect) => {
  test('there is none after a push, whatever the types', async () => {
    const types = dialect === 'sqlite' ? SCALARS : [...SCALARS, ...SCALARS.map((type) => `${type}[]`), ...NATIVES]
    const model = modelOf(
      dialect,
      `model A {\n id Int @id\n bs B[]\n${fields(types)}\n @@map("a table")\n}
       model B {\n id Int @id\n as A[]\n}\nenum Size {\n S @map("small")\n L\n}`,
    )
    const db = await database(dialect)
    await push(parseDatabaseUrl(db.url), model)
    expect(await reading(db, (driver) => findDrift(model, driver))).toEqual({ errors: [], warnings: [] })
  })

  test('each missing table and column is named with its line, and extras are tolerated', async () => {
    const db = await database(dialect, 'CREATE TABLE a (id integer, extra text); CREATE TABLE spare (id integer)')
    const model = modelOf(
      dialect,
      'model a {\n id Int @id\n x Int @map("the x")\n y Int\n}\nmodel B {\n id Int @id\n @@map("bees")\n}',
    )
    const { errors } = await reading(db, (driver) => findDrift(model, driver))
    expect(errors.map(({ location, message }) => `${location?.line}: ${message}`)).toEqual([
      '3: The column "the x" of "a" is missing from the database; a.x needs it.',
      '4: The column "y" of "a" is missing from the database; a.y needs it.',
      '6: The table "bees" is missing from the database; B needs it.',
    ])
  })

  const cases = [
    ['Int', 'text', 'error'],
    ['Boolean', 'varchar(5)', 'error'],
    ['Bytes', 'integer', 'error'],
    ['String', 'varchar(5)', 'fine'],
    ['Int', 'smallint', 'fine'],
    ['Float', 'integer', 'warning'],
    ...(dialect === 'sqlite'
      ? [
          ['DateTime', 'text', 'fine'],
          ['Int', 'timestamp', 'fine'],
          ['DateTime', 'integer', 'fine'],
          ['Boolean', 'integer', 'fine'],
          ['Json', 'text', 'fine'],
          ['Float', '', 'fine'],
          ['String', 'integer', 'warning'],
        ]
      : [
          ['DateTime', 'text', 'error'],
          ['Int', 'timestamp', 'error'],
          ['Int', 'numeric', 'error'],
          ['String', 'text[]', 'error'],
          ['DateTime', 'time', 'error'],
          ['Int', 'bigint', 'warning'],
          ['String', 'uuid', 'warning'],
          ['DateTime', 'timestamptz', 'warning'],
        ]),
  ]

  test('a type that cannot be read is an error, and one that can is at most a warning', async () => {
    const columns = cases.map(([, declared], index) => `c${index} ${declared}`)
    const db = await database(dialect, `CREATE TABLE t (id integer, ${columns})`)
    const model = modelOf(dialect, `model t {\n id Int @id\n${fields(cases.map(([type]) => `${type}`))}\n}`)
    const { errors, warnings } = await reading(db, (driver) => findDrift(model, driver))
    const results = cases.map(([type, declared], index) => {
      const names = ({ message }: { message: string }) => message.startsWith(`t.c${index} is ${type}, but`)
      return [type, declared, errors.some(names) ? 'error' : warnings.some(names) ? 'warning' : 'fine']
    })
    expect(results).toEqual(cases)
    expect(errors[0]?.hint).toBe('Declare it as String, or migrate the column.')
  })

  test('the case of a name matters where the database says so', async () => {
    const db = await database(dialect, 'CREATE TABLE item (id integer)')
    const { errors } = await reading(db, (driver) =>
      findDrift(modelOf(dialect, 'model Item {\n ID Int @id\n}'), driver),
    )
    expect(errors).toHaveLength(dialect === 'sqlite' ? 0 : 1)
  })
})

test('on SQLite, the warning for a Decimal kept as text says what that costs', async () => {
  const db = await database('sqlite', 'CREATE TABLE t (id integer, price text)')
  const model = modelOf('sqlite', 'model t {\n id Int @id\n price Decimal\n}')
  expect(await reading(db, (driver) => findDrift(model, driver))).toMatchObject({
    errors: [],
    warnings: [{ hint: expect.stringMatching(/No index.*Migrate the column to DECIMAL/) }],
  })
})

test("on PostgreSQL, tables are sought in the URL's schema, and enum values compared", async () => {
  const db = await database(
    'postgresql',
    `CREATE SCHEMA shop; CREATE TYPE shop."Size" AS ENUM ('S', 'M'); CREATE TABLE shop.t (id int, size shop."Size")`,
  )
  const model = modelOf('postgresql', 'model t {\n id Int @id\n size Size\n}\nenum Size {\n S\n L\n}')
  expect((await reading(db, (driver) => findDrift(model, driver))).errors).toHaveLength(1)
  expect(await reading({ url: `${db.url}?schema=shop` }, (driver) => findDrift(model, driver))).toMatchObject({
    errors: [],
    warnings: [{ message: expect.stringContaining('the database lacks "L", the schema lacks "M"') }],
  })
})

describe.each(dialects)('missing indexes on %s', (dialect) => {
  const schema = (index: string) => `
    model Shelf {\n id Int @id\n places Place[]\n}
    model Book {\n id Int @id\n places Place[]\n}
    model Place {
      shelfId Int
      bookId  Int @map("book")
      shelf   Shelf @relation(fields: [shelfId], references: [id])
      book    Book  @relation(fields: [bookId], references: [id])
      @@id([shelfId, bookId])
      ${index}
    }
    /// @api.link(subject, to: [Shelf, Book], fields: [subjectId], type: kind, inverse: notes)
    model Note {\n id Int @id\n subjectId Int\n kind String\n @@index([kind, subjectId])\n}`
  const [without, declared] = [modelOf(dialect, schema('')), modelOf(dialect, schema('@@index([bookId])'))]

  test('the hint is the line to add, and adding it ends the warning', async () => {
    expect(await findMissingIndexes(without)).toMatchObject([
      { message: 'Book.places searches Place by bookId, which has no index.', hint: 'Add @@index([bookId]) to Place.' },
    ])
    expect(await findMissingIndexes(declared)).toEqual([])
  })

  test("given a database, it is the database's indexes that count", async () => {
    const db = await database(dialect)
    await push(parseDatabaseUrl(db.url), without)
    await db.exec('CREATE INDEX few ON "Place" (book) WHERE book > 5')
    expect(await reading(db, (driver) => findMissingIndexes(declared, driver))).toMatchObject([
      { hint: expect.stringContaining('the database lacks') },
    ])
    await db.exec('CREATE INDEX own ON "Place" (book)')
    expect(await reading(db, (driver) => findMissingIndexes(without, driver))).toEqual([])
  })
})
