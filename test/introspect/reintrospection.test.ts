import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { formatPrisma } from '../../src/introspect/text/syntax.ts'
import { push } from '../../src/migrate/push.ts'
import { type Dialect, datasource, dialects } from '../support/index.ts'
import { block, compile, database, describeDatabase } from './support.ts'

const written = (dialect: Dialect) =>
  formatPrisma(`// Our shop.

${datasource(dialect)}
/// Someone who buys.
/// @api.allow(read,
///   signedIn: true)
model Client {
  id      String   @id @default(uuid())
  // Shown on invoices.
  called  String   @map("name") /// @api.name(title)
  /// @api.hidden
  secret  String?
  level   Level    @default(low)
  extra   Json?    @default("{\\"long\\":1,\\"a\\":[]}")
  since   DateTime @default("2020-01-02T03:04:05Z")
  changed DateTime @updatedAt
  bought  Sale[]   @relation("Purchases")
  labels  Label[]

  @@unique([called, level], name: "handle")
  @@map("customers")
}

model Sale {
  id      Int    @id @default(autoincrement())
  buyerId String @map("customer_id")
  buyer   Client @relation("Purchases", fields: [buyerId], references: [id], onDelete: Cascade)

  @@index([buyerId])
}

model Label {
  id      Int      @id @default(autoincrement())
  clients Client[]
}

model Scrap {
  id Int @id @default(autoincrement())
}

enum Level {
  /// The default.
  low  @map("LOW")
  high
}

// The end.
`)

async function pushed(dialect: Dialect, schema: string) {
  const db = await database(dialect)
  await push(parseDatabaseUrl(db.url), compile(schema))
  return db
}

describe.each(dialects)('introspecting over an existing file on %s', (dialect) => {
  const existing = written(dialect)

  test('changes nothing where the database has not changed, whatever the line ends', async () => {
    const db = await pushed(dialect, existing)
    expect(await describeDatabase(db, { existing })).toEqual({ schema: existing, notes: [] })
    const windows = `\ufeff${existing.replaceAll('\n', '\r\n')}`
    expect((await describeDatabase(db, { existing: windows })).schema).toBe(existing)
  })

  test('keeps the demo, with all its annotations', async () => {
    const demo = fs.readFileSync('prisma/schema.prisma', 'utf8').replace('"sqlite"', `"${dialect}"`)
    const { schema, notes } = await describeDatabase(await pushed(dialect, demo), { existing: demo })
    expect(notes).toEqual([])
    expect(schema).toBe(formatPrisma(demo))
  })

  test("follows the database's changes, in the user's names", async () => {
    const db = await pushed(dialect, existing)
    await db.exec(`
      DROP TABLE "Scrap";
      ALTER TABLE customers DROP COLUMN secret;
      ALTER TABLE customers ADD COLUMN title text;
      ALTER TABLE "Sale" ADD COLUMN seller_id text REFERENCES customers (id);
      CREATE TABLE wishes (customer_id text NOT NULL REFERENCES customers (id),
        sale_id integer NOT NULL REFERENCES "Sale" (id), PRIMARY KEY (customer_id, sale_id))`)
    const { schema, notes } = await describeDatabase(db, { existing })
    const client = compile(schema).types.get('Client')
    expect([...(client?.fields.keys() ?? [])].sort()).toEqual(
      'bought changed clientTitle extra id labels level sales salesBySeller since title wishes'.split(' '),
    )
    expect(client?.description).toBe('Someone who buys.')
    expect(block(schema, 'Client')).toContain('// Shown on invoices.\ncalled String @map("name") /// @api.name(title)')
    expect(notes).toEqual([
      expect.stringMatching(/^Removed Client.secret.*With it went @api.hidden/),
      expect.stringMatching(/^Removed the model Scrap/),
    ])
  })

  test('does not bring back an annotation that the user took out, and extends a hierarchy', async () => {
    const child = (name: string) => `CREATE TABLE ${name} (id integer PRIMARY KEY REFERENCES pet (id), name text);`
    const db = await database(
      dialect,
      `CREATE TABLE pet (id integer PRIMARY KEY, name text, parent_id integer REFERENCES pet (id));
       ${child('cat')} ${child('dog')} INSERT INTO pet (id) VALUES (1); INSERT INTO cat (id) VALUES (1)`,
    )
    const first = (await describeDatabase(db)).schema
    expect(first).toMatch(/@api.abstract[\s\S]*@api.tree/)
    await db.exec(child('fish'))
    const { schema, notes } = await describeDatabase(db, { existing: first.replace(/.*@api.(tree|abstract)\n/g, '') })
    expect(schema).not.toMatch(/@api.(tree|abstract)/)
    expect(block(schema, 'Fish')).toMatch(/@api.base\(Pet\)[\s\S]*fishName/)
    expect(notes).toEqual([])
  })

  test('keeps a key and a relation that only the schema declares', async () => {
    const db = await database(dialect, 'CREATE TABLE a (id bigint PRIMARY KEY); CREATE TABLE b (a_id bigint NOT NULL)')
    const own = formatPrisma(`${datasource(dialect)}
      model a {\n id BigInt @id\n b b?\n}\n
      model b {\n a_id BigInt @id\n a a @relation(fields: [a_id], references: [id])\n}\n`)
    expect(await describeDatabase(db, { existing: own })).toEqual({ schema: own, notes: [] })
  })

  test('reports an annotation that names a dropped column or table', async () => {
    const db = await database(dialect, 'CREATE TABLE a (id integer PRIMARY KEY)')
    const stale = `${datasource(dialect)}/// @api.discriminator(kind)\n/// @api.variant(B)\nmodel a {\n id Int @id\n kind String\n}\n`
    expect((await describeDatabase(db, { existing: stale })).notes.at(-1)).toMatch(/^Mend line \d+: .*kind/)
  })

  test('refuses a file that is not a schema, or is one for another database', async () => {
    const db = await database(dialect, 'CREATE TABLE a (id integer PRIMARY KEY)')
    await expect(describeDatabase(db, { existing: '// Notes\nBuy milk' })).rejects.toThrow(
      /not a Prisma schema.*line 2/,
    )
    await expect(describeDatabase(db, { existing: 'model A {\n id Int' })).rejects.toThrow('not a Prisma schema')
    await expect(describeDatabase(db, { existing: datasource('mysql') })).rejects.toThrow('is for mysql')
  })
})
