import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, paginateBothWays, values } from '../support/queries.ts'

const keyed = (name, type) => `
model ${name} {
  id ${type} @id
  children ${name}Child[]
}
model ${name}Child {
  id Int @id
  parentId ${type}
  parent ${name} @relation(fields: [parentId], references: [id])
}`

const schema = `${keyed('Big', 'BigInt')}${keyed('Day', 'DateTime')}${keyed('Blob', 'Bytes')}${keyed('Price', 'Decimal')}${keyed('Ratio', 'Float')}
model Sample {
  id Int @id
  count Int?
  big BigInt?
  real Float?
  money Decimal?
  flag Boolean?
  data Json?
}`

const bytes = (dialect, hex) => (dialect === 'sqlite' ? `x'${hex}'` : `'\\x${hex}'`)
const long = Buffer.alloc(90, 0xfb)

/** For each key type: three stored keys, rising, and how the API shows them. */
const keys = (dialect) => ({
  Big: [
    ['-9223372036854775808', '9007199254740992', '9007199254740993'],
    ['-9223372036854775808', '9007199254740992', '9007199254740993'],
  ],
  Day: [
    ["'0987-06-05T04:03:02.100Z'", "'1969-12-31T23:59:59.999Z'", "'2024-02-29T00:00:00.000Z'"],
    ['0987-06-05T04:03:02.100Z', '1969-12-31T23:59:59.999Z', '2024-02-29T00:00:00.000Z'],
  ],
  Blob: [['', '00ff', long.toString('hex')].map((hex) => bytes(dialect, hex)), ['', 'AP8=', long.toString('base64')]],
  Price: [
    ['0.0000001', '1.50', '1e21'],
    ['0.0000001', '1.5', '1000000000000000000000'],
  ],
  Ratio: [
    ['0.1', '0.30000000000000004', '1e300'],
    [0.1, 0.30000000000000004, 1e300],
  ],
})

const seed = (dialect) =>
  Object.entries(keys(dialect))
    .flatMap(([name, [stored]]) =>
      stored.map(
        (key, id) => `insert into "${name}" values (${key}); insert into "${name}Child" values (${id}, ${key});`,
      ),
    )
    .join('\n') +
  `insert into "Sample" values (1, 2147483647, 9223372036854775807, 0.5, 0.1, true, '{"n": 9007199254740993, "d": [0.12345678901234567890123]}'),
    (2, 2147483647, 9223372036854775807, 1, 0.2, false, '7'), (3, null, null, null, null, null, null);`

describe.each(dialects)('scalars on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })

  describe.each(Object.entries(keys(dialect)))('the key of %s', (name, [, shown]) => {
    const one = name.toLowerCase()

    it('is exact in a list, nested and in a cursor', async () => {
      expect(await values(api, `{ ${one}s { id children { id parent { id } } } }`)).toEqual(
        shown.flatMap((key, id) => [key, id, key]),
      )
      expect(await paginateBothWays(api, { field: `${one}sConnection`, select: 'id' })).toEqual(shown)
    })

    it('finds the same rows in a batch as one by one', async () => {
      const lookups = shown.map((key, index) => `k${index}: ${one}(by: { id: ${JSON.stringify(key)} }) { id }`)
      expect(await values(api, `{ ${lookups.join(' ')} }`)).toEqual(shown)
      const ids = (await values(api, `{ ${one}s { nodeId } }`)).reverse()
      expect(await values(api, `{ nodes(nodeIds: ${JSON.stringify(ids)}) { ... on ${name} { id } } }`)).toEqual(
        shown.toReversed(),
      )
      expect(
        await values(api, `{ ${one}s(where: { id: { in: ${JSON.stringify([shown[0], shown[2]])} } }) { id } }`),
      ).toEqual([shown[0], shown[2]])
    })

    it('is exact as the key of a group', async () => {
      expect(await values(api, `{ ${one}ChildrenGroups(by: [parentId]) { key { parentId } } }`)).toEqual(shown)
    })
  })

  it('accepts every format of an input', async () => {
    const days = [
      '2024-02-29',
      '2024-02-29 00:00:00',
      '2024-02-29T00:00',
      '2024-02-29T05:30:00+05:30',
      '2024-02-28T23:00:00.000000-01:00',
    ]
    for (const day of days)
      expect(await values(api, `{ day(by: { id: "${day}" }) { id } }`), day).toEqual(['2024-02-29T00:00:00.000Z'])
    for (const price of ['1.5', '"1.500"', '"15e-1"'])
      expect(await values(api, `{ price(by: { id: ${price} }) { id } }`)).toEqual(['1.5'])
    expect(await values(api, '{ bigs(where: { id: { lt: 5 } }) { id } }')).toEqual(['-9223372036854775808'])
  })

  it('refuses a BigInt variable that JavaScript may have rounded', async () => {
    const query = 'query ($id: BigInt) { big(by: { id: $id }) { id } }'
    const { errors } = await api.gateway.execute({ query, variables: { id: 2 ** 53 + 2 } })
    expect(errors).toMatchObject([{ message: expect.stringMatching(/BigInt/), extensions: { code: 'BAD_USER_INPUT' } }])
  })

  it('sums exactly, past the size of the column', async () => {
    expect(
      await api.data('{ samplesAggregate { sum { count big real money } avg { count real money } max { big } } }'),
    ).toEqual({
      samplesAggregate: {
        sum: { count: '4294967294', big: '18446744073709551614', real: 1.5, money: '0.3' },
        avg: { count: 2147483647, real: 0.75, money: '0.15' },
        max: { big: '9223372036854775807' },
      },
    })
  })

  it('gives 0 for a sum of nothing, and null for the rest', async () => {
    const query =
      '{ samplesAggregate(where: { id: { gt: 2 } }) { count sum { count real money } avg { money } min { big } } }'
    expect(await values(api, query)).toEqual([1, '0', 0, '0', null, null])
  })

  it('compares an exact sum in having', async () => {
    expect(
      await values(api, '{ samplesGroups(by: [count], having: { sum: { money: { equals: "0.3" } } }) { count } }'),
    ).toEqual([2])
  })

  it('refuses a group key that it was not asked to group by', () =>
    expectError(
      api,
      '{ samplesGroups(by: [flag], orderBy: { key: { count: ASC } }) { count } }',
      'BAD_USER_INPUT',
      /count/,
    ))

  it('reads, sorts and filters booleans', async () => {
    expect(
      await values(
        api,
        '{ samples(orderBy: { flag: ASC }) { flag } b: samples(where: { flag: { not: true } }) { id } }',
      ),
    ).toEqual([false, true, null, 2, 3])
  })

  it('sends the numbers inside Json with all their digits', async () => {
    const response = await api.gateway.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: '{ samples { data } }' }),
    })
    const text = await response.text()
    for (const part of ['"n":9007199254740993', '[0.12345678901234567890123]', '"data":7']) expect(text).toContain(part)
  })

  it('tells big numbers inside Json apart', async () => {
    const matching = (n) => values(api, `{ samples(where: { data: { path: ["n"], equals: ${n} } }) { id } }`)
    expect([await matching('9007199254740993'), await matching('9007199254740992')]).toEqual([[1], []])
  })
})

describe('values as SQLite stores them', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: keyed('Day', 'DateTime') + keyed('Price', 'Decimal'),
    seed: `insert into "Day" values ('2021-01-01 12:00:00'), (1609459200000), ('2021-01-01T06:00:00.000Z'), ('2021-01-01T20:00:00.000+02:00');
      insert into "DayChild" select rowid, id from "Day"; insert into "Price" values (0.1);`,
  })
  const hours = ['00', '06', '12', '18'].map((hour) => `2021-01-01T${hour}:00:00.000Z`)

  it('reads, sorts and pages dates of every format as instants', async () => {
    expect(await paginateBothWays(api, { field: 'daysConnection', select: 'id' })).toEqual(hours)
    expect(await values(api, '{ daysAggregate { min { id } max { id } } }')).toEqual([hours[0], hours[3]])
  })

  it('filters them as instants', async () => {
    expect(await values(api, `{ days(where: { id: { gt: "${hours[0]}", lte: "${hours[2]}" } }) { id } }`)).toEqual(
      hours.slice(1, 3),
    )
    expect(await values(api, `{ days(where: { id: { in: ${JSON.stringify(hours)} } }) { id } }`)).toEqual(hours)
  })

  it('uses them as keys', async () => {
    for (const hour of hours) {
      expect(await values(api, `{ day(by: { id: "${hour}" }) { children { parent { id } } } }`)).toEqual([hour])
    }
  })

  it('never takes a longer Decimal for the stored one', async () => {
    const { data, errors } = await api.run('{ price(by: { id: "0.10000000000000000001" }) { id } }')
    expect(errors?.map((error) => error.extensions.code)).toEqual(['BAD_USER_INPUT'])
    expect(data?.price ?? null).toBeNull()
  })
})
