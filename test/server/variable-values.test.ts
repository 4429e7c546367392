import { describe, expect, it } from 'vitest'
import { useGateway } from '../support/index.ts'

describe('the variables of an operation that runs without an executor', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema:
      'model Note {\n  id Int @id\n  text String?\n  constructor Int?\n}\nmodel Tag {\n  id Int @id\n  text String?\n}',
    seed: `insert into "Note" values (1, 'a', 2), (2, null, 1); insert into "Tag" values (1, 'a'), (2, null)`,
    explain: false,
    extend: (builder) => void builder.queryField('own', (t) => t.int({ resolve: () => null })),
  })

  it.each([
    [{}, true],
    [{ where: null, first: null }, true],
    [{ where: { id: { in: 2 } } }, true],
    [{ where: { OR: { text: { equals: null } } } }, true],
    [{ where: { OR: [{ id: { in: [1] } }, { id: { gt: 5 } }] }, first: 2 }, true],
    [{ orderBy: { id: 'DESC' }, first: 2 }, true],
    [{ orderBy: [{ id: 'SIDEWAYS' }] }, false],
    [{ where: { id: { in: [1, null] } } }, false],
    [{ where: { missing: { equals: 1 } } }, false],
    [{ where: [] }, false],
    [{ first: 1.5 }, false],
    [{ first: '1' }, false],
  ])('are taken as graphql-js takes %j', async (variables, isValid) => {
    for (const type of ['Note', 'Tag']) {
      const list = `${type.toLowerCase()}s(where: $where, orderBy: $orderBy, first: $first) { id }`
      const ask = (own) =>
        api.run(`query ($where: ${type}Where, $orderBy: [${type}Order!], $first: Int = 1) { ${list} ${own} }`, {
          variables,
        })
      const [direct, executed] = [await ask(''), await ask('own')]
      delete executed.data?.own
      expect(direct).toEqual(executed)
      if (type === 'Tag') expect(direct.errors?.[0].extensions.code).toBe(isValid ? undefined : 'BAD_USER_INPUT')
    }
  })
})
