import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, values } from '../support/queries.ts'

const schema = `
model Track {
  id Int @id
  code String @unique
  disc Int
  side Int
  size BigInt?
  price Decimal?
  ratio Float?
  at DateTime?
  sound Bytes?
  live Boolean?
  mood Mood?
  data Json?
  plays Play[]
  @@unique([disc, side])
}
model Play {
  at DateTime
  size BigInt
  trackId Int
  track Track @relation(fields: [trackId], references: [id])
  @@id([trackId, at, size])
}
enum Mood {
  CALM
}`

const seed = `insert into "Track" values (1, 'a', 1, 1, 5, 1.5, 0.5, '2020-01-01T00:00:00Z', null, true, 'CALM', null);
  insert into "Play" values ('2020-01-01T00:00:00Z', 5, 1);`

describe.each(dialects)('bad input on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })

  it.each([
    ['track(by: {})', /id/],
    ['track(by: { disc: 1 })', /side/],
    ['track(by: { id: 1, code: "a" })', /key/i],
    ['track(by: { id: null })', /id|null/],
    ['track(by: { nodeId: "nonsense" })', /nodeId/],
    ['node(nodeId: "")', /nodeId/],
    ['tracks(first: -1)', /first/],
    ['tracks(skip: -1)', /skip/],
    ['tracksConnection(last: -1)', /last/],
    ['tracksConnection(first: 1, last: 1)', /first.*last/],
    ['tracksConnection(after: "nonsense")', /cursor/i],
    ['tracks(orderBy: { disc: ASC, side: ASC })', /one/i],
    ['tracks(where: { disc: { lt: null } })', /disc.*null|null.*disc/],
    ['tracks(where: { code: { in: null } })', /null/],
    ['tracks(where: { code: { contains: null } })', /null/],
    ['tracks(where: { code: { equals: "a\\u0000b" } })', /NUL|U\+0000/i],
    ['tracksGroups(by: [])', /by/],
  ])('refuses %s and says why', async (field, message) => {
    await expectError(api, `{ ${field} { __typename } }`, 'BAD_USER_INPUT', message)
  })

  it.each([
    ['size', 'BigInt', ['1.5', 'ten', '', '9223372036854775808', 1.5, true]],
    ['price', 'Decimal', ['1,5', 'NaN', 'Infinity', '', '0x10', '1e999999999', true]],
    [
      'at',
      'DateTime',
      [
        '2023-02-29',
        '2020-13-01',
        '2020-01-01T25:00:00Z',
        'yesterday',
        '01/02/2020',
        '2020-01-01T00:00:00.0000001Z',
        5,
      ],
    ],
    ['sound', 'Bytes', ['not base64!', 'A', 5]],
  ])('refuses a malformed %s, as a literal and as a variable', async (field, scalar, inputs) => {
    for (const input of inputs) {
      const query = (operand) => `{ tracks(where: { ${field}: { equals: ${operand} } }) { id } }`
      await expectError(api, query(JSON.stringify(input)), 'BAD_USER_INPUT', new RegExp(scalar))
      await expectError(api, `query ($input: ${scalar}) ${query('$input')}`, 'BAD_USER_INPUT', new RegExp(scalar), {
        variables: { input },
      })
    }
  })

  it('checks the variables of a cached plan every time', async () => {
    const query =
      'query ($first: Int, $after: String) { tracksConnection(first: $first, after: $after) { nodes { id } } }'
    const [after] = await values(api, '{ tracksConnection { pageInfo { endCursor } } }')
    expect(await values(api, query, { variables: { first: 1, after } })).toEqual([])
    await expectError(api, query, 'BAD_USER_INPUT', /first/, { variables: { first: -1, after } })
    await expectError(api, query, 'BAD_USER_INPUT', /cursor/i, { variables: { first: 1, after: 'x' } })
  })

  it('refuses bad arguments of a nested list that has no parent', () =>
    expectError(
      api,
      '{ tracks(first: 0) { plays(where: { size: { lt: null } }) { size } } }',
      'BAD_USER_INPUT',
      /null/,
    ))

  /** Noise, a real token with characters changed, and a real token with one of its values changed. */
  function corruptions(token) {
    const parts = JSON.parse(Buffer.from(token, 'base64url').toString())
    const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
    const edgeCases = fc.constantFrom(
      2 ** 31,
      1e308,
      0.5,
      '1e999',
      '\0',
      '\ud800',
      '0000-00-00',
      '9'.repeat(30),
      'Track',
      'constructor',
      null,
      [],
      {},
    )
    return fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.jsonValue().map(encode),
      fc
        .tuple(fc.nat(token.length), fc.nat(3), fc.string({ maxLength: 2 }))
        .map(([at, cut, text]) => token.slice(0, at) + text + token.slice(at + cut)),
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.nat(parts.length), fc.oneof(edgeCases, fc.jsonValue()))
          .map(([at, value]) => encode(parts.toSpliced(at, 1, value))),
      },
    )
  }

  async function expectValueOrCodedError(query, token) {
    const property = fc.asyncProperty(corruptions(token), async (input) => {
      const { errors = [] } = await api.run(query, { variables: { input } })
      expect(errors.filter((error) => error.extensions.code !== 'BAD_USER_INPUT')).toEqual([])
    })
    await fc.assert(property, { seed: 1, numRuns: 300 })
  }

  it('answers any cursor with rows or a coded error', async () => {
    const order = `orderBy: [${['code', 'size', 'price', 'ratio', 'at', 'sound', 'live', 'mood'].map((name) => `{ ${name}: ASC }`)}, { plays: { _count: ASC } }]`
    const [cursor] = await values(api, `{ tracksConnection(${order}) { pageInfo { endCursor } } }`)
    await expectValueOrCodedError(
      `query ($input: String) { tracksConnection(${order}, after: $input) { nodes { id } } }`,
      cursor,
    )
  })

  it('answers any node id with a row, null or a coded error', async () => {
    const [nodeId] = await values(api, '{ plays { nodeId } }')
    await expectValueOrCodedError(
      'query ($input: ID!) { node(nodeId: $input) { nodeId } play(by: { nodeId: $input }) { size } }',
      nodeId,
    )
  })
})
