// A single insert, a batch insert and a conversion take different code paths, which must agree.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { changeLog } from '../history/support.ts'
import { dialects, nextMillisecond, useGateway } from '../support/index.ts'
import { mutate, mutationsOf, refused } from './support.ts'

const GENERATED = {
  four: ['uuid()', /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f-]{21}$/],
  seven: ['uuid(7)', /^[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f-]{21}$/],
  cuid: ['cuid()', /^c[0-9a-z]{24}$/],
  cuid2: ['cuid(2)', /^[a-z][0-9a-z]{23}$/],
  ulid: ['ulid()', /^[0-9A-Z]{26}$/],
  nano: ['nanoid()', /^[\w-]{21}$/],
  short: ['nanoid(9)', /^[\w-]{9}$/],
}

describe.each(dialects)('single and batch inserts on %s', (dialect) => {
  const onPostgres = (text) => (dialect === 'postgresql' ? text : '')

  describe('defaults', () => {
    const fields = Object.entries(GENERATED).map(
      ([name, [made]]) => `${name} String? @default(${made}) /// @api.only(Post, required: true)`,
    )
    const api = useGateway({
      dialect,
      schema: `
        /// @api.abstract
        /// @api.history
        /// @api.discriminator(kind)
        /// @api.variant(Page)
        /// @api.variant(Post)
        model Entry {
          id Int @id @default(autoincrement())
          kind String
          ${fields.join('\n')}
          sum Int? @default(dbgenerated("(1 + 2)")) /// @api.only(Post, required: true)
        }
        model Ticket {
          id Int @id
          secret String @default(uuid()) @ignore
        }
        model Stub {
          id Int @id
          word String @default("uuid") @ignore
        }
        ${changeLog()}`,
    })
    const selection = `... on Post { sum ${Object.keys(GENERATED).join(' ')} }`
    const made = [3, ...Object.values(GENERATED).map(([, shape]) => expect.stringMatching(shape))]

    test('are made alike for one row and for several, and anew for each', async () => {
      const one = await mutate(api, `createPost(data: {}) { ${selection} }`)
      const two = await mutate(api, `createPosts(data: [{}, {}]) { ${selection} }`)
      expect([...one, ...two]).toEqual([...made, ...made, ...made])
      expect(new Set([...one, ...two]).size).toBe(1 + 3 * fields.length)
    })

    test('are made for the fields that a converted row gains, and logged', async () => {
      await mutate(api, 'createPages(data: [{ id: 101 }, { id: 102 }]) { id }')
      expect(await mutate(api, `convertEntry(by: { id: 101 }, to: { Post: {} }) { ${selection} }`)).toEqual(made)
      const { post } = await api.data('{ post(by: { id: 101 }) { ulid history { after } } }')
      expect(post.history.at(-1).after).toMatchObject({ sum: 3, ulid: post.ulid })
      const given = 'convertEntry(by: { id: 102 }, to: { Post: { sum: 9, cuid: "x" } }) { ... on Post { sum cuid } }'
      expect(await mutate(api, given)).toEqual([9, 'x'])
    })

    test('of an ignored field count only where the database makes them', async () => {
      expect(mutationsOf(api)).not.toContain('createTicket')
      expect(api.warnings).toMatchObject([{ message: expect.stringMatching(/Ticket.*Prisma ignores/) }])
      expect(await mutate(api, 'createStub(data: { id: 1 }) { id }')).toEqual([1])
    })
  })

  describe('values', () => {
    const api = useGateway({
      dialect,
      schema: `
        /// @api.history
        model Row {
          id String @id @default(cuid())
          exact Decimal?
          ratio Float?
          json Json?
          at DateTime? @unique ${onPostgres('@db.Timestamptz(6)')}
          ${onPostgres('ratios Float[]\njsons Json[]\noid Int? @db.Oid')}
        }
        model Account {
          id Decimal @id
        }
        ${changeLog()}`,
    })
    const floats = [12.765289523063828, 1e17, 1.5e17, 6.02214076e23, 1e300, Number.MAX_VALUE].concat(
      fc.sample(fc.double({ min: 1, max: 100, noNaN: true }), { seed: 7, numRuns: 10 }),
    )

    test.each([
      ['exact', ['1234567890123456789', '9007199254740993', '0.1']],
      ['ratio', floats],
      ['json', [12.765289523063828, 'DbNull', 'JsonNull', JSON.parse('{"a":{"__proto__":{"b":1}}}')]],
      ...(dialect === 'postgresql'
        ? [
            ['ratios', [floats]],
            ['jsons', [[12.765289523063828, 'JsonNull']]],
          ]
        : []),
    ])('of %s are stored and logged as given, in one row or in several', async (name, samples) => {
      const selection = `${name} history { after }`
      const write = `mutation ($row: RowCreate!) {
        one: createRow(data: $row) { ${selection} } two: createRows(data: [$row, $row]) { ${selection} } }`
      for (const value of samples) {
        const { one, two } = await api.data(write, { variables: { row: { [name]: value } } })
        for (const row of [one, ...two])
          expect(JSON.stringify([row[name], row.history[0].after[name]])).toBe(JSON.stringify([value, value]))
      }
    })

    test('a large Float is read as it stood', async () => {
      await mutate(api, 'createRow(data: { id: "large", ratio: 1e17 }) { id }')
      await nextMillisecond()
      const [at] = (await mutate(api, 'updateRow(by: { id: "large" }, data: { ratio: 1 }) { history { at } }')).slice(1)
      const before = new Date(Date.parse(at) - 1).toISOString()
      expect(await api.data(`{ row(by: { id: "large" }, asOf: "${before}") { ratio } }`)).toEqual({
        row: { ratio: 1e17 },
      })
    })

    test('a long Decimal key is the key that was given', async () => {
      expect(await mutate(api, 'createAccount(data: { id: "9007199254740993" }) { id }')).toEqual(['9007199254740993'])
    })

    test('instants within one millisecond are different values of a unique key', async () => {
      for (const at of ['2024-01-01T00:00:00.123Z', '2024-01-01T00:00:00.123457Z'])
        expect(await mutate(api, `createRow(data: { at: "${at}" }) { at }`)).toEqual([at])
    })

    test.runIf(dialect === 'postgresql')('a negative Oid is refused', async () => {
      await refused(api, 'createRow(data: { oid: -1 }) { id }', 'BAD_USER_INPUT', /Row.oid holds no negative/)
    })
  })
})
