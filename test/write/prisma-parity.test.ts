// Generated mutations do not go through Prisma Client, yet must store what it would.
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate } from './support.ts'

const OLD = '2001-02-03T04:05:06.000Z'

/** Runs any call of Prisma Client, as `viaPrisma(model: "row", method: "create", args: { data: {} })`. */
function extend(builder) {
  builder.mutationField('viaPrisma', (t) =>
    t.boolean({
      args: { model: t.arg.string(), method: t.arg.string(), args: t.arg.string() },
      resolve: async (_root, { model, method, args }, { prisma }) => !!(await prisma[model][method](JSON.parse(args))),
    }),
  )
}

const prismaCall = (model: string, method: string, args: object) =>
  `viaPrisma(model: "${model}", method: "${method}", args: ${JSON.stringify(JSON.stringify(args))})`

/** Each is a field's type and attributes. */
const DEFAULTS = [
  String.raw`String @default("it's \"so\" \\ é")`,
  'String @default("")',
  'String? @default("null")',
  'Int @default(-2147483648)',
  'BigInt @default(9007199254740993)',
  'Float @default(0.1)',
  'Float @default(12.765289523063828)',
  'Decimal @default(1.50)',
  'Decimal @default(value: -0.000000000000000000012345678901)',
  'Decimal @default(12345678901234567890.123456789012345678)',
  'Decimal @default("0.12345678901234567890123")',
  'Boolean @default(true)',
  'DateTime @default("2020-02-29T23:30:00.120+02:00")',
  'Bytes @default("AP8=")',
  'Tone @default(dark)',
  'Json @default("null")',
  'Json? @default("null")',
  'Json?',
  String.raw`Json @default("\"text\"")`,
  String.raw`Json @default("{\"a\":[1,null]}")`,
  'Json @default("[]")',
  'Int @default(dbgenerated("(6 * 7)"))',
]

const POSTGRES_DEFAULTS = [
  'Json[]',
  'Json[] @default([])',
  String.raw`Json[] @default(["{\"a\":1}", "[1,2]", "null", "\"text\""])`,
  'Json @default("null") @db.Json',
  'String[]',
  'String[] @default(["a,b", "NULL"])',
  'Int[] @default([1, 2])',
  'Float[] @default([-1, 12.765289523063828])',
  'Decimal[] @default([])',
  'BigInt[] @default([9007199254740993])',
  'Decimal[] @default([1.5, 12345678901234567890.123456789])',
  'Bytes[] @default(["AP8="])',
  'DateTime[] @default(["2020-01-01T00:00:00Z"])',
  'Tone[] @default([dark, light])',
  'Decimal @default(1.255) @db.Decimal(5, 2)',
  'DateTime @default("2020-02-29T12:30:00Z") @db.Date',
  'DateTime @default("2020-02-29T12:30:00.6Z") @db.Time(0)',
  'String @default("ab") @db.Char(4)',
]

describe.each(dialects)('compared with Prisma Client on %s', (dialect) => {
  // SQLite cannot drop a column's default.
  const kinds = dialect === 'sqlite' ? ['has them too'] : ['has them too', 'lacks them']
  describe.each(kinds)('defaults, where the database %s', (kind) => {
    const declared = [...DEFAULTS, ...(dialect === 'postgresql' ? POSTGRES_DEFAULTS : [])]
    const columns = declared.map((_, index) => `c${index}`)
    const dropped = columns.filter((_, index) => kind === 'lacks them' && !declared[index].includes('dbgenerated'))
    const api = useGateway({
      seed: dropped.map((name) => `ALTER TABLE "Row" ALTER ${name} DROP DEFAULT;`).join(''),
      dialect,
      extend,
      schema: `
        enum Tone {
          light
          dark @map("DARK")
        }
        model Row {
          id Int @id
          ${declared.map((field, index) => `${columns[index]} ${field}`).join('\n')}
        }`,
    })

    test('are the same, in one row or in several', async () => {
      await mutate(api, prismaCall('row', 'create', { data: { id: 1 }, select: { id: true } }))
      await mutate(api, 'createRow(data: { id: 2 }) { id } createRows(data: [{ id: 3 }, { id: 4 }]) { id }')
      const asText = columns.map((name) => (dialect === 'sqlite' ? `quote(${name})` : `${name}::text`))
      const [byPrisma, ...byHeirloom] = (await api.sql(`SELECT ${asText} FROM "Row" ORDER BY id`)).map((row) =>
        row.map((cell, index) => `${declared[index]}: ${cell}`),
      )
      expect(byHeirloom).toEqual([byPrisma, byPrisma, byPrisma])
    })
  })

  describe('@updatedAt and now()', () => {
    const api = useGateway({
      dialect,
      extend,
      schema: `
        model Note {
          id Int @id
          text String?
          made DateTime @default(now())
          changed DateTime @updatedAt
          seen DateTime? @updatedAt
        }`,
    })
    const state = async (id: number) => {
      const { note } = await api.data(`{ note(by: { id: ${id} }) { made changed seen } }`)
      return Object.values(note).map((at) => (at === null || at === OLD ? at : 'now'))
    }

    test('are one instant in a new row', async () => {
      await mutate(api, `${prismaCall('note', 'create', { data: { id: 1 } })} createNote(data: { id: 2 }) { id }`)
      const { notes } = await api.data('{ notes { made changed seen } }')
      expect(notes.map((note) => new Set(Object.values(note)).size)).toEqual([1, 1])
    })

    let next = 10
    test.each([
      ['a change', 'text: "new"', { text: 'new' }],
      ['the value that it had', 'text: "old"', { text: 'old' }],
      ['no field', '', {}],
    ])('move alike in an update that gives %s', async (_, input, data) => {
      const ids = [next++, next++, next++, next++]
      const old = { text: 'old', made: OLD, changed: OLD, seen: OLD }
      await mutate(api, prismaCall('note', 'createMany', { data: ids.map((id) => ({ id, ...old })) }))
      await mutate(api, prismaCall('note', 'update', { where: { id: ids[0] }, data }))
      await mutate(api, prismaCall('note', 'updateMany', { where: { id: ids[1] }, data }))
      await mutate(api, `updateNote(by: { id: ${ids[2]} }, data: { ${input} }) { id }`)
      await mutate(api, `updateNotes(where: { id: { equals: ${ids[3]} } }, data: { ${input} }) { count }`)
      const states = await Promise.all(ids.map(state))
      expect(states.slice(2)).toEqual(states.slice(0, 2))
    })
  })

  describe.each(['foreignKeys', 'prisma'])('relationMode = "%s"', (mode) => {
    const cases = [
      ['Cascade', ''],
      ['SetNull', ''],
      ['Restrict', ''],
      // Prisma Client has no such actions of its own.
      ...(mode === 'foreignKeys'
        ? [
            ['NoAction', ''],
            ['SetDefault', '@default(0)'],
            ['SetDefault', '@default(dbgenerated("(1 - 1)"))'],
          ]
        : []),
    ].map(([action, fallback], index) => ({ action, fallback, index }))
    const models = cases.map(
      ({ action, fallback, index }) => `
        model Parent${index} {
          id Int @id
          children Child${index}[]
        }
        model Child${index} {
          id Int @id
          changed DateTime @updatedAt
          parentId Int? ${fallback}
          parent Parent${index}? @relation(fields: [parentId], references: [id], onDelete: ${action}, onUpdate: ${action})
          @@index([parentId])
        }`,
    )
    const api = useGateway({
      dialect,
      extend,
      schema: `datasource db {\n provider = "${dialect}"\n relationMode = "${mode}"\n }\n${models.join('')}`,
    })

    /** Whether the mutation succeeds on a parent with one child, and what is then stored. */
    async function outcome(index: number, mutation: string) {
      await api.exec(`DELETE FROM "Child${index}"; DELETE FROM "Parent${index}";
        INSERT INTO "Parent${index}" VALUES (0), (1); INSERT INTO "Child${index}" VALUES (1, '${OLD}', 1)`)
      const { errors } = await api.run(`mutation { ${mutation} }`)
      const { child } = await api.data(`{ child: child${index}(by: { id: 1 }) { parentId changed } }`)
      return {
        isRefused: !!errors,
        parents: await api.sql(`SELECT id FROM "Parent${index}" ORDER BY id`),
        child: child && { parentId: child.parentId, isTouched: child.changed !== OLD },
      }
    }

    test.each(cases)('$action $fallback does the same on a delete', async ({ index }) => {
      const expected = await outcome(index, prismaCall(`parent${index}`, 'delete', { where: { id: 1 } }))
      expect(await outcome(index, `deleteParent${index}(by: { id: 1 }) { id }`)).toEqual(expected)
    })

    test.each(cases)('$action $fallback does the same on a new key', async ({ index }) => {
      const expected = await outcome(
        index,
        prismaCall(`parent${index}`, 'update', { where: { id: 1 }, data: { id: 2 } }),
      )
      expect(await outcome(index, `updateParent${index}(by: { id: 1 }, data: { id: 2 }) { id }`)).toEqual(expected)
    })

    test('a nested connect does the same to the child', async () => {
      const data = { children: { connect: [{ id: 1 }] } }
      const expected = await outcome(1, prismaCall('parent1', 'update', { where: { id: 0 }, data }))
      const update = 'updateParent1(by: { id: 0 }, data: { children: { connect: [{ id: 1 }] } }) { id }'
      expect(await outcome(1, update)).toEqual(expected)
    })

    // The one difference: the caller changed the child, just as with a connect.
    test("a nested disconnect moves the child's @updatedAt, which Prisma Client leaves", async () => {
      const data = { children: { disconnect: [{ id: 1 }] } }
      const byPrisma = await outcome(1, prismaCall('parent1', 'update', { where: { id: 1 }, data }))
      expect(byPrisma.child).toEqual({ parentId: null, isTouched: false })
      const update = 'updateParent1(by: { id: 1 }, data: { children: { disconnect: [{ id: 1 }] } }) { id }'
      expect(await outcome(1, update)).toEqual({ ...byPrisma, child: { parentId: null, isTouched: true } })
    })
  })
})
