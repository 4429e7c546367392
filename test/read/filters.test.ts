import { describe, expect, it } from 'vitest'
import { inserts } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'

const texts = ['a_b', 'axb', '50%', 'back\\slash', 'ÉCOLE', 'école', 'Привет', 'A*[b]?', '', null]
const documents = [
  { size: 2, name: 'Ab_c', tags: ['x', 1], deep: { 'a.b"c': true } },
  { size: 10, name: 'abxc', tags: [] },
  { size: '2', name: null, tags: ['1', { k: 1 }] },
  { size: 2.5, tags: 'x' },
  'plain',
  null,
]

describe.each(dialects)('filters on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: 'model Word {\n id Int @id\n text String?\n}\nmodel Doc {\n id Int @id\n data Json?\n}',
    seed: inserts({
      Word: texts.map((text, id) => ({ id, text })),
      Doc: [...documents.map((data, index) => ({ id: index + 1, data: JSON.stringify(data) })), { id: 7, data: null }],
    }),
  })
  const words = (where) =>
    values(api, 'query ($where: WordWhere) { words(where: $where) { text } }', { variables: { where } })
  const without = (...left) => texts.filter((text) => !left.includes(text))

  it.each([
    [{ contains: 'a_b' }, ['a_b']],
    [{ contains: '%' }, ['50%']],
    [{ endsWith: '_b', mode: 'INSENSITIVE' }, ['a_b']],
    [{ equals: 'A_B', mode: 'INSENSITIVE' }, ['a_b']],
    [{ contains: '\\' }, ['back\\slash']],
    [{ startsWith: 'A*[' }, ['A*[b]?']],
    [{ startsWith: 'a' }, ['a_b', 'axb']],
    [{ contains: 'École' }, []],
    [{ contains: 'École', mode: 'INSENSITIVE' }, ['ÉCOLE', 'école']],
    [{ in: ['пРИВЕТ'], mode: 'INSENSITIVE' }, ['Привет']],
    [{ endsWith: '' }, without(null)],
    [{ equals: '' }, ['']],
    [{ equals: null }, [null]],
    [null, [null]],
    [{ not: null }, without(null)],
    [{ not: 'axb' }, without('axb')],
    [{ in: [] }, []],
    [{ notIn: [] }, texts],
    [{ notIn: ['axb', ''] }, without('axb', '')],
    [{}, texts],
  ])('matches text against %j, and NOT gives exactly the rest', async (text, expected) => {
    expect(await words({ text })).toEqual(expected)
    expect(await words({ NOT: { text } })).toEqual(without(...expected))
  })

  it('takes an empty AND as true and an empty OR as false', async () => {
    expect([await words({ AND: [] }), await words({ OR: [] }), await words({ OR: [{}] })]).toEqual([texts, [], texts])
  })

  it('ignores a condition whose variable is not given', async () => {
    const query = 'query ($text: String) { words(where: { text: { equals: $text }, id: { lt: 2 } }) { id } }'
    const ask = (variables) => values(api, query, { variables })
    expect([await ask({}), await ask({ text: null }), await ask({ text: 'axb' }), await ask({})]).toEqual([
      [0, 1],
      [],
      [1],
      [0, 1],
    ])
  })

  it.each([
    ['path: ["size"], equals: 2', [1]],
    ['path: ["size"], equals: 2.0', [1]],
    ['path: ["size"], equals: "2"', [3]],
    ['path: ["size"], gt: 2', [2, 4]],
    ['path: ["size"], in: [10, "2"]', [2, 3]],
    ['path: ["name"], contains: "b_"', [1]],
    ['path: ["name"], startsWith: "a"', [2]],
    ['path: ["name"], isNull: false', [1, 2]],
    ['path: ["name"], equals: null', [3, 4, 5, 6, 7]],
    ['path: ["tags"], has: "x"', [1]],
    ['path: ["tags"], has: 1', [1]],
    ['path: ["tags"], has: { k: 1 }', [3]],
    ['path: ["tags"], hasEvery: [1, "x"]', [1]],
    ['path: ["tags"], hasSome: ["1", "x"]', [1, 3]],
    ['path: ["tags"], equals: []', [2]],
    ['path: ["tags", "0"], equals: "x"', [1]],
    ['path: ["deep", "a.b\\"c"], equals: true', [1]],
    ['path: ["deep", "a.b\\"c"], equals: 1', []],
    ['equals: { tags: [], name: "abxc", size: 10 }', [2]],
    ['equals: "plain"', [5]],
    ['isNull: true', [6, 7]],
  ])('matches Json against { %s }, and NOT gives exactly the rest', async (filter, expected) => {
    expect(await values(api, `{ docs(where: { data: { ${filter} } }) { id } }`)).toEqual(expected)
    expect(await values(api, `{ docs(where: { NOT: { data: { ${filter} } } }) { id } }`)).toEqual(
      [1, 2, 3, 4, 5, 6, 7].filter((id) => !expected.includes(id)),
    )
  })

  it('takes variables inside a Json literal', async () => {
    const query = 'query ($k: Json) { docs(where: { data: { path: ["tags"], has: { k: $k } } }) { id } }'
    expect([
      await values(api, query, { variables: { k: 1 } }),
      await values(api, query, { variables: { k: 2 } }),
    ]).toEqual([[3], []])
  })

  it('gives Json back as it is', async () => {
    expect((await api.data('{ docs { data } }')).docs.map((doc) => doc.data)).toEqual([...documents, null])
  })
})
